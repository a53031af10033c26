package input

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/strand/strand/internal/view"
)

// ListOptions says how lists are read, beyond what holds for every file.
type ListOptions struct {
	CSV     bool     // as a spreadsheet saved it, whatever its name
	Columns []string // names or numbers from 1, of the cells to take; implies CSV
	Header  bool     // the first row is no entry; implied by a column's name
	Trim    bool     // drop the white space around each cell
}

// A List is a file of patterns, pairs or words, one a row.
type List struct {
	// Entries holds the rows, or the old sides of pairs. Spaces are kept. Empty
	// rows are left out, unless the list was read raw.
	Entries []string
	With    []string // the new sides of pairs

	name   string
	text   string
	opts   Options
	pairs  bool
	lines  []int32 // of each entry; nil where they can be counted in text
	doubts doubts
}

// ReadList reads the list at path. Unless opts.Raw, a list that is not UTF-8
// once decoded is an error that says what to do, and opts.Warn hears once of
// whatever else suggests that the list is not read as it was meant.
func ReadList(path string, opts Options) (*List, error) { return readList(path, opts, false) }

// ReadPairs is ReadList for a list whose rows each hold an old and a new side.
func ReadPairs(path string, opts Options) (*List, error) { return readList(path, opts, true) }

func readList(path string, opts Options, pairs bool) (*List, error) {
	quiet := opts
	quiet.Warn = nil // what is a doubt in a text is an error here
	r, err := Open(path, quiet)
	if err != nil {
		return nil, err
	}
	defer r.Close()
	l, err := r.list(pairs)
	if err == nil && len(l.doubts.messages) > 0 && opts.Warn != nil && !opts.Raw {
		opts.Warn(r.named(errors.New(strings.Join(l.doubts.messages, "; "))))
	}
	return l, err
}

// The memory that a command takes for a list, with its matcher or trie.
const (
	memoryPerListByte = 8
	memoryPerEntry    = 160
)

func (r *Reader) list(pairs bool) (*List, error) {
	text, err := r.listText()
	if err != nil {
		return nil, err
	}
	lines := strings.Count(text, "\n")
	if text != "" && text[len(text)-1] != '\n' {
		lines++
	}
	limit := listEntries
	if lines > smallInput/memoryPerEntry {
		limit = r.opts.withinMemory(limit, memoryPerEntry+int64(len(text)/lines)*memoryPerListByte)
	}
	if int64(lines) > limit.Max {
		return nil, r.named(&LimitError{limit})
	}
	l := &List{Entries: make([]string, 0, lines), name: r.name, text: text, opts: r.opts, pairs: pairs}
	if err := l.checkText(r.decoder.loss()); err != nil {
		return nil, err
	}
	if separators := l.separators(); separators != "" {
		err = l.readSheet(separators)
	} else {
		err = l.readLines()
	}
	if err != nil {
		return nil, err
	}
	return l, nil
}

// listText returns the whole text, with an LF in each line end.
func (r *Reader) listText() (string, error) {
	if r.unread != nil {
		return "", r.named(fmt.Errorf("%s data is not a list; unpack it or, from a spreadsheet, save it as CSV", r.unread.Format))
	}
	limit := listSize
	if size, known := r.Size(); !known || size > smallInput {
		limit = r.opts.withinMemory(limit, memoryPerListByte)
	}
	text, err := r.AppendAll(nil, limit)
	if err != nil || r.opts.Raw {
		return view.String(text), err
	}
	if encoding := guessUnmarkedList(text); encoding != "" {
		return "", r.named(unmarked(encoding))
	}
	if !bytes.Contains(text, []byte("\n")) {
		// Spreadsheets on the Mac still end lines with CR alone.
		text = bytes.ReplaceAll(text, []byte("\r"), []byte("\n"))
	}
	return view.String(text), nil
}

// guessUnmarkedList also knows a list in any script by its last line end.
func guessUnmarkedList(text []byte) string {
	switch guess := guessUnmarked(text); {
	case guess != "" || len(text)%2 != 0:
		return guess
	case bytes.HasSuffix(text, []byte("\n\x00")):
		return "utf-16le"
	case bytes.HasSuffix(text, []byte("\x00\n")):
		return "utf-16be"
	}
	return ""
}

// checkText names the first line that is not valid. Its argument is the decoder's complaint, if any.
func (l *List) checkText(loss error) error {
	if l.opts.Raw || loss == nil && utf8.ValidString(l.text) {
		return nil
	}
	for number, line := range l.numbered {
		if loss != nil && strings.Contains(line, "\ufffd") {
			return l.errorOn(number, loss)
		} else if !utf8.ValidString(line) {
			return l.errorOn(number, NotUTF8())
		}
	}
	return nil
}

// readLines takes each line as it is.
func (l *List) readLines() error {
	var first []string
	allTabbed := !l.pairs
	for number, line := range l.rows {
		if first == nil {
			first = strings.Split(line, "\t")
		}
		allTabbed = allTabbed && strings.Contains(line, "\t")
		if !l.pairs {
			l.Entries = append(l.Entries, l.plainCell(number, line))
			continue
		}
		old, with, err := CutPair(line)
		if err != nil && strings.ContainsAny(line, ",;") {
			err = fmt.Errorf("%w; --csv reads commas and semicolons", err)
		}
		if old = l.plainCell(number, old); err == nil && old == "" {
			err = errNothingBeforeTab
		}
		if err != nil {
			return l.errorOn(number, err)
		}
		l.Entries, l.With = append(l.Entries, old), append(l.With, l.plainCell(number, with))
	}
	if allTabbed && len(l.Entries) > 1 {
		l.doubts.add(severalColumns, 0)
	}
	if len(first) > 1 { // a lone word is as likely an entry
		l.doubtHeader(first)
	}
	return nil
}

func (l *List) plainCell(line int, cell string) string {
	cell = l.trimmed(line, cell)
	if len(cell) > 2 && cell[0] == '"' && cell[len(cell)-1] == '"' {
		l.doubts.add(quotedEntry, line)
	}
	return cell
}

var errNothingBeforeTab = errors.New("nothing before the tab: want old<TAB>new")

// CutPair splits a line of the form old<TAB>new.
func CutPair(line string) (old, with string, err error) {
	old, with, ok := strings.Cut(line, "\t")
	switch {
	case !ok:
		err = errors.New("no tab: want old<TAB>new, or a list with --with or --mask")
	case old == "":
		err = errNothingBeforeTab
	case strings.Contains(with, "\t"):
		err = errors.New("more than one tab: want old<TAB>new, or two of the columns (--column)")
	}
	return old, with, err
}

// numbered yields each line after its number.
func (l *List) numbered(yield func(int, string) bool) {
	number := 0
	for line := range strings.Lines(l.text) {
		number++
		line = strings.TrimSuffix(line, "\n")
		if !l.opts.Raw {
			// Lists joined by cat have marks inside.
			line = strings.TrimPrefix(line, "\ufeff")
			for strings.HasSuffix(line, "\r") {
				line = line[:len(line)-1]
			}
		}
		if !yield(number, line) {
			return
		}
	}
}

// rows is numbered without the header and the blank lines.
func (l *List) rows(yield func(int, string) bool) {
	header := l.opts.List.Header
	for number, line := range l.numbered {
		// A spreadsheet saves a blank row of two columns as a tab.
		blank := !l.opts.Raw && (line == "" || l.pairs && (line == "\t" || strings.Trim(line, " ") == "")) || l.opts.List.Trim && strings.TrimSpace(line) == ""
		switch {
		case blank:
		case header:
			header = false
		case !yield(number, line):
			return
		}
	}
}

// ErrorAt returns err as a complaint about Entries[i], with the file's name and
// the line's number. It takes time linear in the list.
func (l *List) ErrorAt(i int, err error) error {
	if l.lines != nil {
		return l.errorOn(int(l.lines[i]), err)
	}
	for number := range l.rows {
		if i--; i < 0 {
			return l.errorOn(number, err)
		}
	}
	return FileError(l.name, err)
}

func (l *List) errorOn(line int, err error) error {
	return FileError(l.name, fmt.Errorf("line %d: %w", line, err))
}

// trimmed returns a cell without the white space around it, or doubts that it should stay.
func (l *List) trimmed(line int, cell string) string {
	trimmed := strings.TrimSpace(cell)
	if l.opts.List.Trim {
		return trimmed
	}
	if len(trimmed) < len(cell) && (trimmed != "" || !l.pairs) { // a pair may well turn something into a space
		l.doubts.add(spacedEntry, line)
	}
	return cell
}

// headerWords are what people write above a list, or above either side of pairs.
const headerWords = "after before correct domain email entry find from id incorrect key keyword name new old original " +
	"pattern phrase replace replacement search source target term text to translation url value with word wrong"

// doubtHeader doubts a first row, of several, that is made of such words.
func (l *List) doubtHeader(first []string) {
	isLabel := func(cell string) bool {
		words := strings.FieldsFunc(strings.ToLower(cell), func(c rune) bool { return strings.ContainsRune(` _"`, c) })
		return len(words) <= 2 && !slices.ContainsFunc(words, func(word string) bool {
			return !slices.Contains(strings.Fields(headerWords), strings.TrimSuffix(word, "s"))
		})
	}
	if len(l.Entries) > 1 && !l.opts.List.Header && !slices.ContainsFunc(first, func(cell string) bool { return !isLabel(cell) }) {
		l.doubts.add(headerRow, 0)
	}
}

// A doubt is a sign that a list may be meant otherwise than it is read.
type doubt int

const (
	headerRow doubt = iota
	severalColumns
	quotedEntry
	spacedEntry
	strayQuote
	twoSeparators
)

var doubtMessages = [...]string{
	headerRow:      "the first row looks like a header, but counts as an entry (--header skips it)",
	severalColumns: "a row of several columns is taken whole (--column picks one)",
	quotedEntry:    "the quotes around an entry are taken as text (--csv removes them)",
	spacedEntry:    "the spaces around an entry are taken as text (--trim removes them)",
	strayQuote:     "a quote that does not end its cell is taken as text (--raw takes all quotes so)",
	twoSeparators:  `rows are split at ";", though "," would do too (a first line "sep=," says so)`,
}

// doubts holds a message for each kind of doubt, about the first line that raised it.
type doubts struct {
	raised   [len(doubtMessages)]bool
	messages []string
}

// add raises a doubt about a line, or about the whole list if line is 0.
func (d *doubts) add(kind doubt, line int) {
	if d.raised[kind] {
		return
	}
	message := doubtMessages[kind]
	if d.raised[kind] = true; line > 0 {
		message = fmt.Sprintf("line %d: %s", line, message)
	}
	d.messages = append(d.messages, message)
}
