package grep

import (
	"cmp"
	"iter"
	"math/bits"
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/strand/strand/cmd/strand/internal/prose"
	"github.com/strand/strand/edit"
	"github.com/strand/strand/internal/symbol"
	"github.com/strand/strand/internal/view"
	"github.com/strand/strand/multi"
)

// A nearEngine finds the stretches of a line that are within a few edits of a pattern.
//
// An edit.Searcher ends a match where it likes. So for whole words or lines it
// only picks the lines, in which each stretch with the right ends is then tried.
//
// Patterns and lines are compared composed, so that an accent costs the same
// edits however it is stored.
type nearEngine struct {
	search   *Search
	opts     edit.Options
	searcher *edit.Searcher
	keys     []key // by length
}

// A key is a pattern as it is compared.
type key struct {
	text    []byte
	length  int    // in characters
	letters uint64 // see lettersOf
	pattern int
}

// NewNear returns the engine that finds s.Patterns within opts.Limit edits.
func NewNear(s *Search, opts edit.Options) (Engine, error) {
	if err := checkSize(s.Patterns, nearPatterns); err != nil {
		return nil, err
	}
	composed := make([]string, len(s.Patterns.Listed))
	for i, pattern := range s.Patterns.Listed {
		composed[i] = s.Input.Compose(pattern)
	}
	searcher, err := edit.NewSearcher(composed, opts)
	if err != nil {
		return nil, err
	}
	e := &nearEngine{search: s, opts: opts, searcher: searcher}
	for i, pattern := range composed {
		folded := e.appendFolded(nil, pattern)
		e.keys = append(e.keys, key{text: folded, length: utf8.RuneCount(folded), letters: lettersOf(folded), pattern: i})
	}
	slices.SortStableFunc(e.keys, func(a, b key) int { return a.length - b.length })
	return e, nil
}

func (e *nearEngine) All(text []byte) iter.Seq[multi.Match] {
	return func(yield func(multi.Match) bool) {
		var stored []byte
		var back *prose.Map // nil if the line is stored composed
		offset, more := 0, true
		shift := func(m edit.Match) bool {
			if back != nil {
				m.Start, m.End = wholeCharacters(stored, back.Offset(m.Start), back.Offset(m.End))
			}
			more = yield(multi.Match{Pattern: m.Pattern, Start: offset + m.Start, End: offset + m.End})
			return more
		}
		for start, end := range e.likelyLines(text) {
			offset = start
			body := e.search.Input.TrimLineEnd(text[start:end])
			if stored, back = body, nil; e.search.Input.MayCompose(body) {
				body, back = prose.Even(body)
			}
			switch {
			case !e.search.WholeLines && !e.search.WholeWords:
				e.searcher.All(body)(shift)
			case e.searcher.Contains(body):
				e.whole(body, shift)
			}
			if !more {
				return
			}
		}
	}
}

// likelyLines yields the start and the end of each line that may hold a match. One
// call of the searcher rules out a stretch of lines for far less than a call for each.
func (e *nearEngine) likelyLines(text []byte) iter.Seq2[int, int] {
	const stretch = 4096
	return func(yield func(start, end int) bool) {
		for done := 0; done < len(text); {
			end := e.search.lineEnd(text, min(done+stretch, len(text)))
			// A decomposed accent could hide a match, so its stretch is always tried.
			if lines := text[done:end]; !e.search.Input.MayCompose(lines) && !e.searcher.Contains(lines) {
				done = end
			}
			for done < end {
				start := done
				if done = e.search.lineEnd(text, start); !yield(start, done) {
					return
				}
			}
		}
	}
}

// wholeCharacters widens a span of line to at least one whole character. A match
// can end between two accents that the line has in another order, or as one.
func wholeCharacters(line []byte, start, end int) (int, int) {
	start = min(start, end-1)
	for start > 0 && !utf8.RuneStart(line[start]) {
		start--
	}
	for end < len(line) && !utf8.RuneStart(line[end]) {
		end++
	}
	return start, end
}

// whole yields the matches that are whole words of line, or all of it. Of two
// that overlap the nearer wins, so that a match takes in no needless punctuation.
func (e *nearEngine) whole(line []byte, yield func(edit.Match) bool) {
	var best edit.Match
	var folded []byte
	afterWord := false
	for start, r := range view.String(line) {
		if best.End > 0 && start >= best.End {
			if !yield(best) {
				return
			}
			best = edit.Match{}
		}
		if start == 0 || !afterWord && !e.search.WholeLines {
			var m edit.Match
			if m, folded = e.nearestAt(line, start, folded); m.End > 0 && (best.End == 0 || m.Distance < best.Distance) {
				best = m
			}
		}
		afterWord = symbol.IsWord(r)
	}
	if best.End > 0 {
		yield(best)
	}
}

// nearestAt returns the nearest match at start, whose End is 0 if there is none,
// and its scratch memory.
func (e *nearEngine) nearestAt(line []byte, start int, folded []byte) (best edit.Match, _ []byte) {
	limit, longest := e.opts.Limit, e.keys[len(e.keys)-1].length+e.opts.Limit
	folded = folded[:0]
	for end, length := start, 1; end < len(line) && length <= longest; length++ {
		_, size := utf8.DecodeRune(line[end:])
		folded = e.appendFolded(folded, view.String(line[end:end+size]))
		end += size
		if next, _ := utf8.DecodeRune(line[end:]); end < len(line) && (symbol.IsWord(next) || e.search.WholeLines) {
			continue
		}
		first, _ := slices.BinarySearchFunc(e.keys, length-limit, func(k key, n int) int { return cmp.Compare(k.length, n) })
		letters := lettersOf(folded)
		for _, k := range e.keys[first:] {
			if k.length > length+limit {
				break
			}
			if max(bits.OnesCount64(k.letters&^letters), bits.OnesCount64(letters&^k.letters)) > limit {
				continue
			}
			d, ok := edit.Within(view.String(k.text), view.String(folded), limit)
			if ok && (best.End == 0 || d < best.Distance) {
				best, limit = edit.Match{Pattern: k.pattern, Start: start, End: end, Distance: d}, d
			}
		}
	}
	return best, folded
}

// lettersOf returns a set with a bit for each character of text. An edit adds at
// most one bit and takes at most one away, which rules out most keys cheaply.
func lettersOf(text []byte) (set uint64) {
	for _, r := range string(text) {
		set |= 1 << (uint32(r) % 64)
	}
	return set
}

// distance returns the edits from a listed pattern to the text that matched it.
func (e *nearEngine) distance(pattern, text string) int {
	compared := func(s string) string { return string(e.appendFolded(nil, e.search.Input.Compose(s))) }
	return edit.Distance(compared(pattern), compared(text))
}

// appendFolded appends text, with each character in its least case if case is ignored.
func (e *nearEngine) appendFolded(dst []byte, text string) []byte {
	if e.opts.Fold == edit.FoldNone {
		return append(dst, text...)
	}
	for i, r := range text {
		if _, size := utf8.DecodeRuneInString(text[i:]); r == utf8.RuneError {
			dst = append(dst, text[i:i+size]...)
			continue
		}
		least := r
		for other := unicode.SimpleFold(r); other != r; other = unicode.SimpleFold(other) {
			least = min(least, other)
		}
		dst = utf8.AppendRune(dst, least)
	}
	return dst
}
