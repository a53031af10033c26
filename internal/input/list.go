package input

import (
	"bytes"
	"fmt"
	"io/fs"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/strand/strand/internal/view"
)

// A List is a file of patterns, pairs or words, one a line.
type List struct {
	// Entries holds the lines without their ends. Spaces are kept. Empty lines
	// are left out, unless the list was read raw.
	Entries []string

	name string
	text string
	opts Options
}

// ReadList reads the list at path. Unless opts.Raw, a list that is not UTF-8
// once decoded is an error that says what to do.
func ReadList(path string, opts Options) (*List, error) {
	opts.Warn = nil // what is a doubt in a text is an error here
	r, err := Open(path, opts)
	if err != nil {
		return nil, err
	}
	defer r.Close()
	return r.list()
}

func (r *Reader) list() (*List, error) {
	text, err := r.AppendAll(nil, listSize)
	if err != nil {
		return nil, err
	}
	if !r.opts.Raw {
		if order := guessListUTF16(text); order != "" {
			return nil, r.named(withAdvice(ErrUnmarkedUTF16, order))
		}
		if !bytes.Contains(text, []byte("\n")) {
			// Spreadsheets on the Mac still end lines with CR alone.
			text = bytes.ReplaceAll(text, []byte("\r"), []byte("\n"))
		}
	}
	lines := bytes.Count(text, []byte("\n"))
	if len(text) > 0 && text[len(text)-1] != '\n' {
		lines++
	}
	if int64(lines) > listEntries.Max {
		return nil, r.named(&LimitError{listEntries})
	}
	l := &List{Entries: make([]string, 0, lines), name: r.name, text: view.String(text), opts: r.opts}
	for _, entry := range l.numbered {
		l.Entries = append(l.Entries, entry)
	}
	if err := r.decoder.loss(); err != nil {
		return nil, l.ErrorAt(slices.IndexFunc(l.Entries, func(e string) bool { return strings.Contains(e, "\ufffd") }), err)
	}
	if !r.opts.Raw && !utf8.Valid(text) {
		for i, entry := range l.Entries {
			if !utf8.ValidString(entry) {
				return nil, l.ErrorAt(i, NotUTF8())
			}
		}
	}
	return l, nil
}

// guessListUTF16 also knows a list in any script by its last line end.
func guessListUTF16(text []byte) string {
	if len(text)%2 == 0 && bytes.HasSuffix(text, []byte("\n\x00")) {
		return "utf-16le"
	}
	if len(text)%2 == 0 && bytes.HasSuffix(text, []byte("\x00\n")) {
		return "utf-16be"
	}
	return guessUTF16(text)
}

// numbered yields each entry after its line number.
func (l *List) numbered(yield func(int, string) bool) {
	number := 0
	for line := range strings.Lines(l.text) {
		number++
		entry := strings.TrimSuffix(line, "\n")
		if !l.opts.Raw {
			// Lists joined by cat have marks inside.
			entry = strings.TrimPrefix(entry, "\ufeff")
			for strings.HasSuffix(entry, "\r") {
				entry = entry[:len(entry)-1]
			}
		}
		if (entry != "" || l.opts.Raw) && !yield(number, entry) {
			return
		}
	}
}

// ErrorAt returns err as a complaint about Entries[i], with the file's name and
// the line's number. It takes time linear in the list.
func (l *List) ErrorAt(i int, err error) error {
	for number := range l.numbered {
		if i--; i < 0 {
			err = fmt.Errorf("line %d: %w", number, err)
			break
		}
	}
	return &fs.PathError{Op: "read", Path: l.name, Err: err}
}
