package matcher

import (
	"io"
	"iter"

	"github.com/strand/strand/multi"
)

// Renumber gives matches the indexes that [input.Options.WithTwins] returned.
func Renumber(matches iter.Seq[multi.Match], indexes []int) iter.Seq[multi.Match] {
	if indexes == nil {
		return matches
	}
	return func(yield func(multi.Match) bool) {
		var last multi.Match
		for match := range matches {
			// Twins can be equal once their width is folded.
			if match.Pattern = indexes[match.Pattern]; match != last && !yield(match) {
				return
			}
			last = match
		}
	}
}

// renumbered is the Streamer of a list that has an empty pattern, or one with twins.
// Find and Scan, which say only where a match is, need no change.
type renumbered struct {
	Streamer
	indexes []int
}

func (r renumbered) All(text []byte) iter.Seq[multi.Match] {
	return Renumber(r.Streamer.All(text), r.indexes)
}

func (r renumbered) CopyFunc(w io.Writer, text io.Reader, with func([]byte, multi.Match, []byte) []byte) (int, error) {
	return r.Streamer.CopyFunc(w, text, func(dst []byte, match multi.Match, matched []byte) []byte {
		match.Pattern = r.indexes[match.Pattern]
		return with(dst, match, matched)
	})
}
