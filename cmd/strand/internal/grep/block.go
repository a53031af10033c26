package grep

import (
	"bytes"
	"iter"
	"unicode/utf8"

	"github.com/strand/strand/internal/input"
	"github.com/strand/strand/internal/symbol"
	"github.com/strand/strand/internal/wellformed"
	"github.com/strand/strand/multi"
)

// A block is some whole lines of a file, and what a scan found in them.
type block struct {
	*buffers                 // nil once a helper has them back
	home     chan<- *buffers // of that helper
	scanned  chan struct{}   // closed by the helper once the fields below are set

	index    int     // in the file
	err      error   // ends the file after these lines
	warnings []error // that reading it gave
	size     int
	lines    int  // only if they are numbered
	selected int  // lines
	binary   bool // it has a NUL, and that matters
	notUTF8  bool // and that matters
	wrapped  bool // it starts a FASTA file, and that matters
	crowded  bool // there were too many matches to keep
}

type buffers struct {
	buf     []byte
	text    []byte
	runs    []span // of selected lines, with their line ends
	matches []multi.Match
	records []record
	names   []byte // of the records
}

type span struct{ start, end int }

func newBuffers() *buffers { return &buffers{buf: make([]byte, input.BlockSize)} }

// emptied returns the memory of b, or new memory if b is nil, ready for another block.
func (b *buffers) emptied() *buffers {
	if b == nil {
		return newBuffers()
	}
	b.text, b.runs, b.matches, b.records, b.names = nil, b.runs[:0], b.matches[:0], b.records[:0], b.names[:0]
	return b
}

// release gives a helper its buffers back.
func (b *block) release() {
	if b.home != nil && b.buffers != nil {
		b.home <- b.emptied()
		b.buffers = nil
	}
}

// keptMatches bounds a block's list of matches, since one line can hold a billion.
const keptMatches = 1 << 16

// scan finds the selected lines of b.
func (s *Search) scan(b *block) {
	if b.size = len(b.text); b.size == 0 {
		return
	}
	if s.Records {
		s.selectRecords(b)
		return
	}
	s.selectLines(b)
	// Most files are one block and have no match, and then need no further pass.
	mayPrint := b.selected > 0 || b.index > 0 || b.err == nil || s.hasContext()
	if mayPrint && s.numbersLines() {
		b.lines = s.countLineEnds(b.text)
	}
	b.wrapped = b.index == 0 && s.missesWrapped(b.text)
	b.notUTF8 = s.Patterns.NeedsUTF8 && !wellformed.UTF8(b.text)
	if b.notUTF8 || b.warnings != nil || mayPrint && (s.notesBinary() || s.Binary == SkipBinary) {
		b.binary = !s.Input.NULEnds && bytes.IndexByte(b.text, 0) >= 0
	}
}

func (s *Search) selectLines(b *block) {
	// Counting needs no spans, nor the search for each line's start that they cost.
	text, keepRuns, stopAtFirst := b.text, s.needsLines(), s.firstIsEnough() && !s.Invert
	done := 0
	s.matchingLines(b, func(hit, end int) bool {
		b.selected++
		if keepRuns {
			start := s.lineStart(text, done, hit)
			if s.Invert {
				b.addRun(done, start)
			} else {
				b.addRun(start, end)
			}
		}
		done = end
		return !stopAtFirst
	})
	if s.Invert {
		b.selected = s.countLines(text) - b.selected
		b.addRun(done, len(text))
	}
}

func (b *block) addRun(start, end int) {
	if n := len(b.runs); n > 0 && b.runs[n-1].end == start {
		b.runs[n-1].end = end
	} else if start < end {
		b.runs = append(b.runs, span{start: start, end: end})
	}
}

// needsText reports whether the reporter will look at more of b than its counts.
func (s *Search) needsText(b *block) bool {
	return s.hasContext() || b.selected > 0 && s.needsLines()
}

// matchingLines yields, for each line of b with a match, an offset in it and its
// end. If the matches will be needed, it keeps them in b.
func (s *Search) matchingLines(b *block, yield func(hit, end int) bool) {
	text, done := b.text, 0
	if s.Patterns.HasEmpty {
		b.crowded = true
		for done < len(text) {
			start := done
			if done = s.lineEnd(text, start); s.lineMatches(text[start:done]) && !yield(start, done) {
				return
			}
		}
		return
	}
	if s.needsMatches() {
		for m := range s.all(text) {
			if m.Start >= done {
				if done = s.lineEnd(text, m.Start); !yield(m.Start, done) {
					return
				}
			}
			if b.matches = append(b.matches, m); len(b.matches) == keptMatches {
				b.crowded = true
				break
			}
		}
		if !b.crowded {
			return
		}
	}
	if finder, ok := s.Engine.(Finder); ok && !s.WholeLines {
		for done < len(text) {
			m, ok := finder.Find(text[done:])
			if !ok {
				return
			}
			hit := done + m.Start
			if done = s.lineEnd(text, hit); !yield(hit, done) {
				return
			}
		}
		return
	}
	s.firstMatches(text, done, yield)
}

// firstMatches is matchingLines from an offset on, for an engine that has only All.
func (s *Search) firstMatches(text []byte, done int, yield func(hit, end int) bool) {
	// Starting afresh costs about as much as passing over this many matches, or bytes.
	const fewMatches, fewBytes = 8, 16 << 10
	for again := true; again && done < len(text); {
		from, passed := done, 0
		again = false
		for m := range s.all(text[from:]) {
			hit := from + m.Start
			if passed++; hit >= done {
				if done, passed = s.lineEnd(text, hit), 0; !yield(hit, done) {
					return
				}
			}
			if again = passed == fewMatches || done-hit > fewBytes; again {
				break
			}
		}
	}
}

// lineMatches is for a list with the empty pattern.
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
		lineEnd := s.Input.LineEnd()
		for m := range s.Engine.All(text) {
			if m.Start > 0 && text[m.Start-1] != lineEnd {
				continue
			}
			rest := text[m.End:min(m.End+2, len(text))]
			if (len(rest) == 0 || rest[0] == lineEnd || len(s.Input.TrimLineEnd(rest)) == 0) && !yield(m) {
				return
			}
		}
	}
}
