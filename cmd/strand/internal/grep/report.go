package grep

import (
	"bytes"
	"errors"
	"io/fs"
	"time"

	"github.com/strand/strand/internal/input"
	"github.com/strand/strand/multi"
)

// A reporter takes scanned blocks in order and prints what they hold.
type reporter struct {
	*Search
	err         error            // of writing
	flushDue    <-chan time.Time // nil unless output is waiting
	selectedAny bool
	printedAny  bool    // a group of lines, so the next one needs a "--"
	tally       []int64 // by listed pattern
	progress
}

// progress is the state of the file being printed.
type progress struct {
	name, shownName string
	showName        bool
	binary          bool
	room            int // selected lines until MaxCount
	selected        int
	next            place // of the next block
	printedTo       int64 // the end of the last line printed, or -1
	afterLeft       int   // lines of trailing context still due
	behind          []byte
	behindLines     int // in behind: the last unprinted lines, which may become leading context
}

// A place is where a line starts.
type place struct {
	offset int64
	line   int64
}

func (p place) after(line []byte) place { return place{p.offset + int64(len(line)), p.line + 1} }

func newReporter(s *Search) *reporter {
	r := &reporter{Search: s}
	if s.Report == Tally {
		r.tally = make([]int64, len(s.Patterns.Listed))
	}
	return r
}

// holdBack is how long output may wait for more. A write for every block would
// slow a fast search, and none until the buffer is full would stall a slow pipe.
const holdBack = 10 * time.Millisecond

// receive takes the next value from c, and meanwhile flushes output that is due.
func receive[T any](r *reporter, c <-chan T) (v T, ok bool) {
	if r.flushDue == nil && r.Out.Buffered() > 0 {
		r.flushDue = time.After(holdBack)
	}
	for r.err == nil {
		select {
		case v, ok = <-c:
			return v, ok
		case <-r.flushDue:
			r.flush()
		}
	}
	return v, false
}

func (r *reporter) flush() { r.err, r.flushDue = r.Out.Flush(), nil }

// tell passes a message on, after the output that came before it.
func (r *reporter) tell(listener func(error), err error) {
	if r.flush(); listener != nil {
		listener(err)
	}
}

func (r *reporter) about(err error) error { return &fs.PathError{Op: "read", Path: r.name, Err: err} }

// file reports on one file.
func (r *reporter) file(j *job) {
	close(j.inFront)
	name := input.Name(j.Path)
	r.progress = progress{
		name: name, shownName: r.DisplayName(name),
		showName: r.Names == NamesAlways || r.Names == NamesInFolders && j.InFolder,
		room:     r.quota(), printedTo: -1, behind: r.behind[:0],
	}
	if err := r.blocks(j); err != nil {
		// A count or a name would pass for the answer about the whole file.
		r.tell(r.Fail, err)
	} else if r.err == nil {
		r.summarize()
	}
	r.selectedAny = r.selectedAny || r.selected > 0
}

// blocks reports the blocks of j until it has seen enough, and returns the
// error that kept it from that.
func (r *reporter) blocks(j *job) error {
	warned := false
	for first := true; ; first = false {
		b, ok := receive(r, j.blocks)
		if ok {
			receive(r, b.scanned)
		}
		if r.err != nil {
			return nil
		}
		if !ok {
			return j.Err
		}
		if first {
			r.next = place{j.start, 1}
		}
		r.binary = r.binary || b.binary
		// Nobody expects the binary files in a folder to be text.
		expectsText := !r.binary || !j.InFolder
		for _, warning := range b.warnings {
			if expectsText || errors.Is(warning, input.ErrUnmarkedUTF16) {
				r.tell(r.Input.Warn, warning)
				warned = true
			}
		}
		if b.notUTF8 && !warned && expectsText {
			r.tell(r.Input.Warn, r.about(input.ErrTextNotUTF8))
			warned = true
		}
		r.block(b)
		b.release()
		if satisfied := r.room == 0 && r.afterLeft == 0; satisfied || b.err != nil {
			j.enough.Store(true)
			go discard(j.blocks)
			if satisfied {
				return nil
			}
			return b.err
		}
	}
}

// discard frees the blocks that were read in vain.
func discard(blocks <-chan *block) {
	for b := range blocks {
		<-b.scanned
		b.release()
	}
}

var errBinaryMatches = errors.New("binary file matches")

func (r *reporter) block(b *block) {
	taken := min(b.selected, r.room)
	r.selected += taken
	switch {
	case r.binary && r.hidesBinary():
		if r.afterLeft = 0; taken > 0 {
			r.tell(r.Note, r.about(errBinaryMatches))
			r.room, r.printedAny = 0, true
		}
	case b.buffers != nil:
		r.runs(b)
	default:
		r.room -= taken
	}
	r.next = place{r.next.offset + int64(b.size), r.next.line + int64(b.lines)}
}

// runs reports the selected lines of b, and the context around them.
func (r *reporter) runs(b *block) {
	at, done := r.next, 0
	matches := b.matches
	for _, run := range b.runs {
		if r.room == 0 {
			break
		}
		at = r.pass(b.text[done:run.start], at)
		r.startGroup(at)
		for done = run.start; done < run.end && r.room > 0; r.room-- {
			l := line{text: b.text[done:lineEnd(b.text, done)], place: at, selected: true}
			if r.needsMatches() && !b.crowded {
				l.matches, matches = cutMatches(matches, done, done+len(l.text))
			}
			r.printLine(l)
			at, done = at.after(l.text), done+len(l.text)
		}
		r.printedTo = at.offset
		if r.hasContext() {
			r.afterLeft = max(r.After, 0)
		}
	}
	if r.hasContext() {
		r.pass(b.text[done:], at)
	}
}

// cutMatches splits off the matches in the line [start, end), and makes them relative to it.
func cutMatches(matches []multi.Match, start, end int) (inLine, rest []multi.Match) {
	n := 0
	for ; n < len(matches) && matches[n].Start < end; n++ {
		matches[n].Start -= start
		matches[n].End -= start
	}
	return matches[:n], matches[n:]
}

// pass goes over lines that are not selected, and returns the place after them.
// It prints those that are trailing context, and keeps those that may be leading.
func (r *reporter) pass(text []byte, at place) place {
	for ; r.afterLeft > 0 && len(text) > 0; r.afterLeft-- {
		n := lineEnd(text, 0)
		r.printLine(line{text: text[:n], place: at})
		at, text = at.after(text[:n]), text[n:]
		r.printedTo = at.offset
	}
	if r.hasContext() && r.Before > 0 {
		r.keepBehind(text)
	}
	at.offset += int64(len(text))
	if r.LineNumbers || r.JSON {
		at.line += int64(bytes.Count(text, newline))
	}
	return at
}

// keepBehind adds the lines of text to r.behind, of which the last r.Before stay.
func (r *reporter) keepBehind(text []byte) {
	start := len(text)
	for n := 0; n < r.Before && start > 0; n++ {
		start = lineStart(text, 0, start-1)
		r.behindLines++
	}
	for ; r.behindLines > r.Before; r.behindLines-- {
		r.behind = r.behind[lineEnd(r.behind, 0):]
	}
	r.behind = append(r.behind, text[start:]...)
}

// startGroup prints what goes before the selected line at a place.
func (r *reporter) startGroup(at place) {
	if !r.hasContext() {
		return
	}
	at = place{at.offset - int64(len(r.behind)), at.line - int64(r.behindLines)}
	if r.printedAny && at.offset != r.printedTo {
		r.printGroupSeparator()
	}
	for text := range bytes.Lines(r.behind) {
		r.printLine(line{text: text, place: at})
		at = at.after(text)
	}
	r.behind, r.behindLines, r.printedAny = r.behind[:0], 0, true
}
