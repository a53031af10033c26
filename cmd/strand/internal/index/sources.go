package index

import (
	"errors"
	"fmt"
	"io"
	"math"
	"strings"
	"sync/atomic"

	"github.com/strand/strand/cmd/strand/internal/documents"
	"github.com/strand/strand/cmd/strand/internal/fasta"
	"github.com/strand/strand/internal/input"
	"github.com/strand/strand/suffix"
)

// sources opens the files one at a time. It is also the reader of the current
// document, so as to count its bytes.
type sources struct {
	*Build
	paths []string

	file    string    // the name of the current one
	text    io.Reader // of the current document
	atStart bool      // none of it has been read

	count       int         // of documents so far
	size        int64       // of their text
	sizeDiffers atomic.Bool // some file's text is not as long as the file
	toldOfFASTA bool
}

// all yields the documents. An error is the last thing that it yields.
func (s *sources) all(yield func(suffix.Source, error) bool) {
	more := true
	document := func(name, origin string, text io.Reader) bool {
		s.text, s.atStart = text, true
		s.count++
		more = yield(suffix.Source{Name: name, Origin: origin, Text: s}, nil)
		return more
	}
	for _, path := range s.paths {
		if err := s.readFile(path, document); err != nil {
			yield(suffix.Source{}, err)
			return
		}
		if !more {
			return
		}
	}
}

// readFile calls document for the file, or for each of its records while that returns true.
func (s *sources) readFile(path string, document func(name, origin string, text io.Reader) bool) error {
	file, err := input.Open(path, *s.Input)
	if err != nil {
		return err
	}
	defer file.Close()
	s.file = file.Name()
	size, known := file.Size()
	if !known || s.Records {
		s.sizeDiffers.Store(true)
	} else if err := s.checkSize(size); err != nil {
		return err
	}
	if !s.Records {
		// With its mark, offsets in the text are offsets in the file.
		document(s.file, "", io.MultiReader(strings.NewReader(documents.UTF8Mark[:file.Start()]), file))
		return nil
	}
	for records := fasta.NewReader(file, math.MaxInt); ; {
		name, err := records.Begin()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil || !document(string(name), s.file, records) {
			return err
		}
	}
}

// checkSize refuses more bytes of text if they would pass the limit.
func (s *sources) checkSize(more int64) error {
	if s.MaxSize == 0 || s.size+more <= int64(s.MaxSize) {
		return nil
	}
	over := &input.LimitError{Limit: input.Limit{Name: "index size", Max: int64(s.MaxSize)}}
	return input.FileError(s.file, fmt.Errorf("%w (--max-size raises it)", over))
}

var errWrapped = errors.New("looks like FASTA, so a sequence that crosses a line end will be missed; --fasta indexes the sequences")

func (s *sources) Read(p []byte) (int, error) {
	n, err := s.text.Read(p)
	if err := s.checkSize(int64(n)); err != nil {
		return 0, err
	}
	s.size += int64(n)
	if s.atStart && string(p[:n]) != documents.UTF8Mark {
		if s.atStart = false; !s.Records && !s.Input.Raw && !s.toldOfFASTA && fasta.WrappedLetters(p[:n]) != "" {
			s.toldOfFASTA = true
			s.Input.Warn(input.FileError(s.file, errWrapped))
		}
	}
	return n, err
}
