package grep

import (
	"bytes"
	"iter"
	"unicode/utf8"

	"github.com/strand/strand/internal/symbol"
	"github.com/strand/strand/internal/wellformed"
	"github.com/strand/strand/multi"
)

// A block is some whole lines of a file, and what a scan found in them.
type block struct {
	*buffers // nil once the text is not needed
	owner    *purse
	scanned  chan struct{} // closed once the fields below are set

	err      error   // ends the file after these lines
	warnings []error // that reading it gave
	size     int
	lines    int  // only if they are numbered
	selected int  // lines
	binary   bool // it has a NUL, and that matters
	notUTF8  bool // and that matters
	crowded  bool // there were too many matches to keep
}

type buffers struct {
	buf     []byte
	text    []byte
	runs    []span // of selected lines, with their line ends
	matches []multi.Match
}

type span struct{ start, end int }

// keptMatches bounds a block's list of matches, since one line can hold a billion.
const keptMatches = 1 << 16

var newline = []byte{'\n'}

// scan finds the selected lines of b.
func (s *Search) scan(b *block) {
	text := b.text
	b.size = len(text)
	if s.printsText() && (s.LineNumbers || s.JSON) {
		b.lines = bytes.Count(text, newline)
	}
	b.notUTF8 = s.Patterns.NeedsUTF8 && !wellformed.UTF8(text)
	if b.notUTF8 || b.warnings != nil || s.hidesBinary() {
		b.binary = bytes.IndexByte(text, 0) >= 0
	}

	// Counting needs no spans, nor the search for each line's start that they cost.
	keepRuns := s.printsText() || s.Report == Tally
	done := 0
	for hit, end := range s.matchingLines(b) {
		b.selected++
		if keepRuns {
			start := lineStart(text, done, hit)
			if s.Invert {
				b.addRun(done, start)
			} else {
				b.addRun(start, end)
			}
		}
		if done = end; s.firstIsEnough() && !s.Invert {
			return
		}
	}
	if s.Invert {
		b.selected = countLines(text) - b.selected
		b.addRun(done, len(text))
	}
}

func (b *block) addRun(start, end int) {
	if n := len(b.runs); n > 0 && b.runs[n-1].end == start {
		b.runs[n-1].end = end
	} else if start < end {
		b.runs = append(b.runs, span{start, end})
	}
}

func (s *Search) hidesBinary() bool { return s.printsText() && !s.Text && !s.JSON }

// needsText reports whether the reporter will look at more of b than its counts.
func (s *Search) needsText(b *block) bool {
	return s.hasContext() || b.selected > 0 && (s.printsText() || s.Report == Tally)
}

// matchingLines yields, for each line of b with a match, an offset in it and its
// end. If the matches will be needed, it keeps them in b.
func (s *Search) matchingLines(b *block) iter.Seq2[int, int] {
	text, keep := b.text, s.needsMatches()
	if s.Patterns.HasEmpty {
		b.crowded = true
		return s.linesOneByOne(text)
	}
	return func(yield func(hit, end int) bool) {
		// Starting afresh costs about as much as passing over a few matches.
		const patience = 8
		for end := 0; end < len(text); {
			from, passed := end, 0
			for m := range s.all(text[from:]) {
				m.Start, m.End = m.Start+from, m.End+from
				if keep {
					b.matches = append(b.matches, m)
					b.crowded = len(b.matches) >= keptMatches
					keep = !b.crowded
				}
				if m.Start >= end {
					end, passed = lineEnd(text, m.Start), 0
					if !yield(m.Start, end) {
						return
					}
				} else if passed++; passed >= patience && !keep {
					break
				}
			}
			if passed < patience || keep {
				return
			}
		}
	}
}

// linesOneByOne is matchingLines for a list with the empty pattern.
func (s *Search) linesOneByOne(text []byte) iter.Seq2[int, int] {
	return func(yield func(hit, end int) bool) {
		start := 0
		for line := range bytes.Lines(text) {
			if s.lineMatches(line) && !yield(start, start+len(line)) {
				return
			}
			start += len(line)
		}
	}
}

func (s *Search) lineMatches(line []byte) bool {
	body := s.Input.TrimLineEnd(line)
	if len(body) == 0 || !s.WholeLines && (!s.WholeWords || hasWordlessGap(body)) {
		return true
	}
	for range s.all(line) {
		return true
	}
	return false
}

// hasWordlessGap reports whether the empty pattern is a whole word somewhere in line.
func hasWordlessGap(line []byte) bool {
	afterWord := false
	for _, r := range string(line) {
		if !afterWord && !symbol.IsWord(r) {
			return true
		}
		afterWord = symbol.IsWord(r)
	}
	return !afterWord
}

// isWholeWord reports whether no word character touches text[start:end].
func isWholeWord(text []byte, start, end int) bool {
	before, _ := utf8.DecodeLastRune(text[:start])
	after, _ := utf8.DecodeRune(text[end:])
	return !symbol.IsWord(before) && !symbol.IsWord(after)
}

// all yields the matches that count in text, which is whole lines.
func (s *Search) all(text []byte) iter.Seq[multi.Match] {
	if !s.WholeLines {
		return s.Engine.All(text)
	}
	// If a line is a pattern, that is the longest match at the line's start.
	return func(yield func(multi.Match) bool) {
		for m := range s.Engine.All(text) {
			rest := text[m.End:min(m.End+2, len(text))]
			atEnd := len(rest) == 0 || rest[0] == '\n' || len(s.Input.TrimLineEnd(rest)) == 0
			if atEnd && (m.Start == 0 || text[m.Start-1] == '\n') && !yield(m) {
				return
			}
		}
	}
}

// lineStart returns the start of the line that holds text[at], which is from or later.
func lineStart(text []byte, from, at int) int {
	return from + bytes.LastIndexByte(text[from:at], '\n') + 1
}

// lineEnd returns the start of the line after the one that holds text[at].
func lineEnd(text []byte, at int) int {
	if i := bytes.IndexByte(text[at:], '\n'); i >= 0 {
		return at + i + 1
	}
	return len(text)
}

func countLines(text []byte) int {
	n := bytes.Count(text, newline)
	if len(text) > 0 && text[len(text)-1] != '\n' {
		n++
	}
	return n
}
