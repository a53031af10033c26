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

	// These are the state of the scan.
	done       int // the end of the last line with a match
	record     int // the index of the record that holds it
	keepsRuns  bool
	stopsEarly bool // at the first such line
}

type buffers struct {
	buf     []byte
	text    []byte
	runs    []span // of selected lines, with their line ends
	matches []multi.Match
	records []record
	names   []byte // of the records
	memo    *memo  // nil until it may pay; it outlasts the text
}

type span struct{ start, end int }

func newBuffers() *buffers { return &buffers{buf: make([]byte, input.BlockSize)} }

// reset readies a reporter's own block for more text.
func (b *block) reset() {
	if b.buffers == nil {
		b.buffers = newBuffers()
	}
	*b = block{buffers: b.emptied()}
}

func (b *buffers) emptied() *buffers {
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
	b.notUTF8 = (s.Patterns.NeedsUTF8 || b.warnings != nil) && !wellformed.UTF8(b.text)
	if b.notUTF8 || b.warnings != nil || mayPrint && (s.notesBinary() || s.Binary == SkipBinary) {
		b.binary = !s.Input.NULEnds && bytes.IndexByte(b.text, 0) >= 0
	}
}

func (s *Search) selectLines(b *block) {
	if s.markLines(b); s.Invert {
		b.selected = s.countLines(b.text) - b.selected
		b.addRun(b.done, len(b.text))
	}
}

// mark takes note of the line with a match at an offset, moves b.done to its end,
// and reports whether to go on.
func (s *Search) mark(b *block, hit int) bool {
	done := b.done
	b.done = s.lineEnd(b.text, hit)
	switch {
	case s.Records:
		b.markRecord(hit)
	case !b.keepsRuns: // counting needs no search for the line's start
		b.selected++
	case s.Invert:
		b.selected++
		b.addRun(done, s.lineStart(b.text, done, hit))
	default:
		b.selected++
		b.addRun(s.lineStart(b.text, done, hit), b.done)
	}
	return !b.stopsEarly && b.done < len(b.text)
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

// markLines marks each line of b that has a match.
func (s *Search) markLines(b *block) {
	b.keepsRuns, b.stopsEarly = s.needsLines(), s.firstIsEnough() && !s.Invert
	if s.Patterns.HasEmpty {
		b.crowded = true
		for start := 0; start < len(b.text); {
			end := s.lineEnd(b.text, start)
			if s.lineMatches(b.text[start:end]) && !s.mark(b, start) {
				return
			}
			start = end
		}
		return
	}
	if s.needsMatches() {
		if s.markAndKeep(b); !b.crowded {
			return
		}
	}
	if finder, ok := s.Engine.(Finder); ok && !s.WholeLines {
		s.markByFind(b, finder)
	} else {
		s.markByAll(b)
	}
}

// markByFind goes on from b.done, with a call for each matching line.
func (s *Search) markByFind(b *block, finder Finder) {
	const manyLines = 64 // that match in a block, before a memo is worth its memory
	for b.done < len(b.text) {
		rest, hit := b.text[b.done:], -1
		if b.memo != nil {
			hit = b.memo.find(rest)
		} else if s.memoUnit != noMemo && b.selected >= manyLines {
			b.memo = newMemo(s.memoUnit, s.Input.LineEnd())
		}
		if hit < 0 {
			m, ok := finder.Find(rest)
			if !ok {
				return
			}
			if hit = m.Start; b.memo != nil {
				b.memo.add(rest[m.Start:m.End])
			}
		}
		if !s.mark(b, b.done+hit) {
			return
		}
	}
}

// markAndKeep also keeps the matches, and stops if they crowd the block.
func (s *Search) markAndKeep(b *block) {
	for m := range s.all(b.text) {
		if m.Start >= b.done && b.done < len(b.text) { // an empty match may lie at the very end
			s.mark(b, m.Start)
		}
		if b.matches = append(b.matches, m); len(b.matches) == keptMatches {
			b.crowded = true
			return
		}
	}
}

// markByAll goes on from b.done, with an engine that has only All.
func (s *Search) markByAll(b *block) {
	// Starting afresh costs about as much as passing over this many matches, or bytes.
	const fewMatches, fewBytes = 8, 16 << 10
	for again := true; again && b.done < len(b.text); {
		from, passed := b.done, 0
		again = false
		for m := range s.all(b.text[from:]) {
			hit := from + m.Start
			if passed++; hit >= b.done {
				if passed = 0; !s.mark(b, hit) {
					return
				}
			}
			if again = passed == fewMatches || b.done-hit > fewBytes; again {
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
