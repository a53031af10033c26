// Package lookup answers queries from a dictionary, for the lookup command.
package lookup

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"unicode/utf8"

	"github.com/strand/strand/internal/input"
	"github.com/strand/strand/internal/jsonl"
)

// A Question says which words answer a query. With none of its kinds, it is the
// query itself.
type Question struct {
	Prefix, Longest, Wildcard bool
	Near                      int // edits; negative if that is not the question
	Limit                     int // of words for each query
}

// Options say what to ask of which dictionary, and how to print the answers.
type Options struct {
	Question
	Lists       []string
	Input       input.Options // its Warn must be set
	Count, JSON bool
	Display     func(string) string // makes text safe to print outside JSON
}

type session struct {
	Options
	dictionary
	out      *bufio.Writer
	labelled bool // each line starts with its query
	found    bool
	warned   bool
}

// FromStdin reports whether queries stands for the lines of standard input.
func FromStdin(queries []string) bool { return slices.Equal(queries, []string{input.Stdin}) }

// Run prints the answers to queries, and reports whether there were any. It leaves
// a failed write in out, for the last Flush to return.
func Run(out *bufio.Writer, queries []string, opts Options) (found bool, err error) {
	s := &session{Options: opts, dictionary: dictionary{spellings: map[string]string{}}, out: out}
	for _, path := range s.Lists {
		if err := s.load(path, s.Input); err != nil {
			return false, err
		}
	}
	exact := !s.Prefix && !s.Longest && !s.Wildcard && s.Near < 0
	s.Prefix = s.Prefix || exact && s.Count
	s.labelled = (FromStdin(queries) || len(queries) > 1) && (!exact || s.Count)
	if FromStdin(queries) {
		err = s.answerStdin()
		return s.found, err
	}
	for _, query := range queries {
		s.answer(query, "query")
	}
	return s.found, nil
}

// answerStdin answers before it waits for more, so that a program can converse with it.
func (s *session) answerStdin() error {
	r, err := input.Open(input.Stdin, s.Input)
	if err != nil {
		return err
	}
	defer r.Close()
	for buf := make([]byte, input.BlockSize); ; {
		block, err := r.Block(buf)
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		if !s.Input.Raw && !bytes.Contains(block, []byte("\n")) {
			block = bytes.ReplaceAll(block, []byte("\r"), []byte("\n")) // as in a list
		}
		for line := range bytes.Lines(block) {
			if line = s.Input.TrimLineEnd(line); len(line) > 0 || s.Input.Raw {
				s.answer(string(line), r.Name())
			}
		}
		if err := s.out.Flush(); err != nil {
			return err
		}
	}
}

func (s *session) answer(query, source string) {
	if !s.Input.Raw && !s.warned && !utf8.ValidString(query) {
		s.Input.Warn(input.FileError(source, input.NotUTF8()))
		s.warned = true
	}
	key, n := s.Input.Compose(query), 0
	switch {
	case s.Limit == 0:
	case s.Prefix && s.Count:
		n = min(s.words.CountPrefix(key), s.Limit)
	default:
		for word, distance := range s.matches(key, s.Question) {
			if !s.Count {
				s.printWord(query, s.spelling(word), distance)
			}
			if n++; n == s.Limit {
				break
			}
		}
	}
	s.found = s.found || n > 0
	if s.Count && s.JSON {
		s.print(s.object(query).Int("count", n).End())
	} else if s.Count {
		s.print(fmt.Appendf(s.line(query), "%d\n", n))
	}
}

func (s *session) printWord(query, word string, distance int) {
	switch near := s.Near >= 0; {
	case s.JSON && near:
		s.print(s.object(query).String("word", word).Int("distance", distance).End())
	case s.JSON:
		s.print(s.object(query).String("word", word).End())
	case near:
		s.print(fmt.Appendf(s.line(query), "%s\t%d\n", s.Display(word), distance))
	default:
		s.print(append(append(s.line(query), s.Display(word)...), '\n'))
	}
}

// object starts a line of JSON that answers query.
func (s *session) object(query string) jsonl.Object {
	return jsonl.Begin(s.out.AvailableBuffer()).String("query", query)
}

// line starts a plain line that answers query.
func (s *session) line(query string) []byte {
	if !s.labelled {
		return s.out.AvailableBuffer()
	}
	return append(append(s.out.AvailableBuffer(), s.Display(query)...), '\t')
}

func (s *session) print(line []byte) { _, _ = s.out.Write(line) }
