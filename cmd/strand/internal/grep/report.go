package grep

import (
	"bytes"
	"errors"
	"io"
	"math"
	"os"
	"strconv"

	"github.com/strand/strand/cmd/strand/internal/memory"
	"github.com/strand/strand/cmd/strand/internal/walk"
	"github.com/strand/strand/internal/input"
	"github.com/strand/strand/multi"
)

// A reporter searches one file after another, and writes their transcripts.
type reporter struct {
	*Search
	out     *output
	helpers *crew
	own     block   // for the blocks that no helper scans
	tally   []int64 // by listed pattern; nil until there is a match
	transcript
	progress
}

// progress is the state of the file being searched.
type progress struct {
	turn            int64
	name, shownName string // the second is set when it is first needed
	showName        bool
	inFolder        bool
	binary          bool
	warned          bool
	numberWidth     int
	room            int // selected lines until MaxCount
	selected        int
	matches         int64
	next            place // of the next block
	selectedTo      int64 // the end of the last selected line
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

func (p place) after(line []byte) place {
	return place{offset: p.offset + int64(len(line)), line: p.line + 1}
}

// tell passes a message on, after the output that came before it.
func (r *reporter) tell(listener func(error), err error) {
	if listener != nil {
		r.messages = append(r.messages, message{after: len(r.text), listener: listener, err: err})
	}
}

func (r *reporter) about(err error) error { return input.FileError(r.name, err) }

// file reports on one file.
func (r *reporter) file(j job) {
	r.progress = progress{
		turn: j.turn, name: input.Name(j.Path), inFolder: j.InFolder,
		showName: r.Names == NamesAlways || r.Names == NamesInFolders && j.InFolder,
		room:     r.quota(), next: place{line: 1}, printedTo: -1, behind: r.behind[:0],
	}
	err := j.Err
	switch {
	case err != nil:
	case j.Path == input.Stdin:
		err = r.stdin()
	case j.Regular && !r.Records && r.small(j.Path):
	default:
		_, err = r.read(j.Path, r.helpers)
	}
	switch {
	case err == nil:
		r.summarize()
	case errors.Is(err, walk.ErrLoop):
		r.tell(r.Input.Warn, err)
	default:
		r.tell(r.Fail, err) // a count or a name would pass for the answer about the whole file
	}
	r.matched = r.selected > 0
	r.out.finish(r.turn, &r.transcript)
}

// small reports on a file that is one plain block, and returns false for any other.
func (r *reporter) small(path string) bool {
	b := &r.own
	b.reset()
	text, ok := input.ReadSmall(path, &r.Input, b.buf, r.OutFile)
	if ok {
		b.text, b.err = text, io.EOF
		r.alignTo(int64(len(text)), true)
		r.scan(b)
		r.block(b)
	}
	return ok
}

// stdin is read for standard input. Like grep, it leaves what follows the last
// of MaxCount lines to the next reader, if the input is a plain file.
func (r *reporter) stdin() error {
	if r.out.printNow(r.turn, &r.transcript, nil); r.out.hasEnded.Load() { // it may be named twice
		return nil
	}
	if r.Label != nil {
		r.name = *r.Label
	}
	helpers := r.helpers
	if r.MaxCount != NoLimit {
		helpers = nil // which would read on
	}
	start, seekErr := os.Stdin.Seek(0, io.SeekCurrent)
	plain, err := r.read(input.Stdin, helpers)
	if err != nil {
		return r.about(err)
	}
	if plain && seekErr == nil && r.selected == r.MaxCount && r.needsLines() && !r.Records && !r.binary {
		if _, err := os.Stdin.Seek(start+r.selectedTo, io.SeekStart); err != nil {
			return r.about(err)
		}
	}
	return nil
}

// read reports the blocks of a file until it has seen enough, and returns the
// error that kept it from that. The file is plain if its offsets are those of a
// regular file's bytes.
func (r *reporter) read(path string, helpers *crew) (plain bool, err error) {
	src, err := r.open(path)
	if err != nil {
		return false, err
	}
	defer src.close()
	size, plain := src.reader.Size()
	r.next.offset = src.reader.Start()
	r.alignTo(size, plain)
	for {
		b := src.next(&r.own, helpers)
		r.block(b)
		b.release()
		switch {
		case r.room == 0 && r.afterLeft == 0, errors.Is(b.err, io.EOF), r.out.hasEnded.Load():
			return plain, nil
		case b.err != nil:
			return plain, b.err
		case len(r.behind) > input.BlockSize && int64(len(r.behind)) > memory.Share(8):
			limit := input.Limit{Name: "leading context", Max: memory.Share(8), ByMemory: true}
			return plain, r.about(&input.LimitError{Limit: limit})
		}
		r.out.offer(r.turn, &r.transcript)
	}
}

// alignTo makes numbers as wide as the largest that a file could need.
func (r *reporter) alignTo(size int64, known bool) {
	if !r.AlignTabs {
		return
	}
	if !known {
		size = math.MaxInt64
	} else if r.LineNumbers {
		size++
	}
	r.numberWidth = len(strconv.FormatInt(size, 10))
}

var errBinaryMatches = errors.New("binary file matches")

func (r *reporter) block(b *block) {
	r.binary = r.binary || b.binary
	r.warnOf(b)
	taken := min(b.selected, r.room)
	r.selected += taken
	switch {
	case r.binary && r.Binary == SkipBinary:
		r.room, r.afterLeft, r.selected, r.matches = 0, 0, 0, 0
	case r.binary && r.notesBinary():
		if r.afterLeft = 0; taken > 0 {
			r.tell(r.Note, r.about(errBinaryMatches))
			r.room, r.hasGroup = 0, true
		}
	case !r.needsText(b):
		r.room -= taken
	case r.Records:
		r.records(b)
	default:
		r.runs(b)
	}
	r.next = place{offset: r.next.offset + int64(b.size), line: r.next.line + int64(b.lines)}
}

// warnOf passes on the doubts about how b was read.
func (r *reporter) warnOf(b *block) {
	// Nobody expects the binary files in a folder to be text.
	expectsText := !r.binary || !r.inFolder && r.Binary != SkipBinary
	for _, warning := range b.warnings {
		packed, isPacked := errors.AsType[*input.PackedError](warning)
		switch {
		case isPacked && r.Binary == SkipBinary:
		case isPacked && r.inFolder:
			name := r.name
			r.tell(func(error) { r.out.packed.Add(name, packed) }, nil)
		case r.inFolder && b.notUTF8 && errors.Is(warning, input.ErrEndsInCR): // a short binary file
		case expectsText || errors.Is(warning, input.ErrUnmarkedUTF16):
			r.tell(r.Input.Warn, warning)
		}
		r.warned = true
	}
	if b.notUTF8 && r.Patterns.NeedsUTF8 && !r.warned && expectsText {
		r.tell(r.Input.Warn, r.about(input.ErrTextNotUTF8))
		r.warned = true
	}
	if b.wrapped {
		r.tell(r.Input.Warn, r.about(errWrapped))
	}
}

// runs reports the selected lines of b, and the context around them.
func (r *reporter) runs(b *block) {
	at, done := r.next, 0
	matches, hasMatches := b.matches, r.needsMatches() && !b.crowded
	verbatim := b.selected <= r.room && r.printsVerbatim() && (!r.Input.TrimsCR() || bytes.IndexByte(b.text, '\r') < 0)
	for _, run := range b.runs {
		if r.room == 0 {
			break
		}
		at = r.pass(b.text[done:run.start], at)
		r.startGroup(at)
		if done = run.start; verbatim {
			r.printVerbatim(b.text[run.start:run.end])
			at.offset, done = at.offset+int64(run.end-run.start), run.end
		}
		for ; done < run.end && r.room > 0; r.room-- {
			l := line{text: b.text[done:r.lineEnd(b.text, done)], place: at, selected: true}
			if hasMatches {
				l.matches, matches = r.cutMatches(matches, done, l.text)
			}
			r.printLine(&l)
			at, done = at.after(l.text), done+len(l.text)
		}
		r.printedTo, r.selectedTo = at.offset, at.offset
		if r.hasContext() {
			r.afterLeft = max(r.After, 0)
		}
	}
	if verbatim {
		r.room -= b.selected
	}
	if r.hasContext() {
		r.pass(b.text[done:], at)
	}
}

// cutMatches splits off the matches in the line that is at start, and makes them relative to it.
func (s *Search) cutMatches(matches []multi.Match, start int, line []byte) (inLine, rest []multi.Match) {
	n, end := 0, start+len(line)
	if line[len(line)-1] != s.Input.LineEnd() {
		end++ // an empty match may lie where the line end would
	}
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
		n := r.lineEnd(text, 0)
		r.printLine(&line{text: text[:n], place: at})
		at, text = at.after(text[:n]), text[n:]
		r.printedTo = at.offset
	}
	if r.Before > 0 && r.hasContext() {
		r.keepBehind(text)
	}
	at.offset += int64(len(text))
	if r.numbersLines() {
		at.line += int64(r.countLineEnds(text))
	}
	return at
}

// keepBehind adds the lines of text to r.behind, of which the last r.Before stay.
func (r *reporter) keepBehind(text []byte) {
	start := len(text)
	for n := 0; n < r.Before && start > 0; n++ {
		start = r.lineStart(text, 0, start-1)
		r.behindLines++
	}
	for ; r.behindLines > r.Before; r.behindLines-- {
		r.behind = r.behind[r.lineEnd(r.behind, 0):]
	}
	r.behind = append(r.behind, text[start:]...)
}

// startGroup prints what goes before the selected line at a place.
func (r *reporter) startGroup(at place) {
	if !r.hasContext() {
		return
	}
	at = place{offset: at.offset - int64(len(r.behind)), line: at.line - int64(r.behindLines)}
	if r.printedTo < 0 {
		r.opensGroup, r.hasGroup = true, true
	} else if at.offset != r.printedTo {
		r.text = r.appendGroupSeparator(r.text)
	}
	for rest := r.behind; len(rest) > 0; {
		n := r.lineEnd(rest, 0)
		r.printLine(&line{text: rest[:n], place: at})
		at, rest = at.after(rest[:n]), rest[n:]
	}
	r.behind, r.behindLines = r.behind[:0], 0
}
