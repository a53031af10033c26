package index

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/strand/strand/cmd/strand/internal/display"
	"github.com/strand/strand/cmd/strand/internal/fasta"
	"github.com/strand/strand/internal/input"
	"github.com/strand/strand/internal/jsonl"
	"github.com/strand/strand/suffix"
)

// A Query is one run of index count or index locate.
type Query struct {
	Input       *input.Options // its Warn must be set
	BothStrands bool           // the reverse complement of each pattern counts too

	Out      *bufio.Writer
	JSON     bool
	Listed   bool // the patterns come from a list, so a count names its own
	Terminal bool
	Colored  bool

	index *suffix.File
}

// ReadLists returns the patterns in the lists at paths.
func (q *Query) ReadLists(paths []string) (patterns []string, err error) {
	for _, path := range paths {
		list, err := input.ReadList(path, *q.Input)
		if err != nil {
			return nil, err
		}
		if i := slices.Index(list.Entries, ""); i >= 0 {
			return nil, list.ErrorAt(i, errors.New("empty pattern"))
		}
		patterns = append(patterns, list.Entries...)
	}
	return patterns, nil
}

// Count prints the number of occurrences of each pattern in the index at path, and
// reports whether any occurs.
func (q *Query) Count(path string, patterns []string) (found bool, err error) {
	return q.each(path, patterns, q.count)
}

// each opens the index and answers each pattern in turn.
func (q *Query) each(path string, patterns []string, answer func(pattern string) (bool, error)) (found bool, err error) {
	if path == input.Stdin {
		path = os.Stdin.Name()
	}
	if q.index, err = suffix.Open(path); err != nil {
		return false, err
	}
	defer q.index.Close() //nolint:errcheck // it is only read
	if err := q.warnIfNotUTF8(patterns); err != nil {
		return false, err
	}
	for _, pattern := range patterns {
		occurs, err := answer(pattern)
		if err != nil {
			return false, err
		}
		found = found || occurs
	}
	return found, nil
}

func (q *Query) warnIfNotUTF8(patterns []string) error {
	if q.Input.Raw || !slices.ContainsFunc(patterns, func(p string) bool { return !input.ASCII(p) }) {
		return nil
	}
	for i := range q.index.Len() {
		document, err := q.index.Stat(i)
		if err != nil {
			return err
		}
		if !document.UTF8 {
			q.Input.Warn(input.FileError(document.Name, errors.New("not valid UTF-8, so patterns beyond ASCII may miss; "+
				"build the index with --encoding, or ask with --raw")))
			break
		}
	}
	return nil
}

// A spelling is one way in which files may have saved a pattern.
type spelling struct {
	text   string
	strand string // "+" or "-" if both are searched
}

// spellings returns those of pattern that the index may hold, which can be none.
func (q *Query) spellings(pattern string) ([]spelling, error) {
	var failed error
	occurs := func(prefix string) bool {
		n, err := q.index.CountString(prefix)
		failed = cmp.Or(failed, err)
		return n > 0
	}
	texts := q.Input.Spellings(pattern, occurs)
	// A first line feed needs no other spelling: it matches the end of a CRLF.
	if !q.Input.Raw && strings.Contains(pattern[1:], "\n") && !strings.Contains(pattern, "\r") {
		texts = append(texts, q.Input.Spellings(pattern[:1]+strings.ReplaceAll(pattern[1:], "\n", "\r\n"), occurs)...)
	}
	all, strand := make([]spelling, 0, len(texts)+1), ""
	if q.BothStrands {
		strand = "+"
	}
	for _, text := range texts {
		all = append(all, spelling{text: text, strand: strand})
	}
	if q.BothStrands {
		all = append(all, spelling{text: string(fasta.AppendReverseComplement(nil, []byte(pattern))), strand: "-"})
	}
	return all, failed
}

func (q *Query) count(pattern string) (bool, error) {
	spellings, err := q.spellings(pattern)
	if err != nil {
		return false, err
	}
	total := 0
	for _, s := range spellings {
		n, err := q.index.CountString(s.text)
		if err != nil {
			return false, err
		}
		total += n
	}
	line := strconv.AppendInt(q.Out.AvailableBuffer(), int64(total), 10)
	switch {
	case q.JSON:
		line = jsonl.Begin(line[:0]).String("pattern", pattern).Int("count", total).End()
	case q.Listed:
		line = fmt.Appendf(line, "\t%s\n", q.displayName(pattern))
	default:
		line = append(line, '\n')
	}
	_, err = q.Out.Write(line)
	return total > 0, err
}

// displayName returns a name exactly for a program, and printable for a terminal.
func (q *Query) displayName(name string) string {
	if q.Terminal {
		return display.Printable(name)
	}
	return name
}
