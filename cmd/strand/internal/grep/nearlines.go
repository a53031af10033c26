package grep

// K edits leave one of K+1 pieces of a pattern untouched. An exact search for the
// pieces passes over the lines that have none far faster than an edit.Searcher can.

import (
	"iter"
	"unicode/utf8"

	"github.com/strand/strand/edit"
	"github.com/strand/strand/multi"
)

// matcherOfPieces returns nil if the pieces are too short to rule out many lines.
func matcherOfPieces(patterns []string, opts edit.Options) (*multi.Matcher, error) {
	const shortest = 3 // characters
	var pieces []string
	for _, rest := range patterns {
		length := utf8.RuneCountInString(rest) / (opts.Limit + 1)
		if length < shortest {
			return nil, nil
		}
		for range opts.Limit {
			end := 0
			for range length {
				_, size := utf8.DecodeRuneInString(rest[end:])
				end += size
			}
			pieces, rest = append(pieces, rest[:end]), rest[end:]
		}
		pieces = append(pieces, rest)
	}
	return multi.New(pieces, multi.Options{Fold: multi.Fold(opts.Fold)})
}

// likelyLines yields the start and the end of each line that may hold a match.
func (e *nearEngine) likelyLines(text []byte) iter.Seq2[int, int] {
	// One decomposed accent could hide a piece, so its whole stretch is tried.
	const stretch = 4096
	return func(yield func(start, end int) bool) {
		done := 0
		yieldLineOf := func(at int) bool {
			start := e.search.lineStart(text, done, at)
			done = e.search.lineEnd(text, at)
			return yield(start, done)
		}
		for done < len(text) {
			from, end := done, e.search.lineEnd(text, min(done+stretch, len(text)))
			if e.pieces != nil && !e.search.Input.MayCompose(text[from:end]) {
				for piece := range e.pieces.All(text[from:end]) {
					if from+piece.Start >= done && !yieldLineOf(from+piece.Start) {
						return
					}
				}
				done = end
			}
			for done < end {
				if !yieldLineOf(done) {
					return
				}
			}
		}
	}
}
