// Package grep finds the lines of files that hold a match, and reports them as
// GNU grep does.
//
// Text is searched in blocks of whole lines, never line by line, and a line's
// ends are looked for only around a match. Three stages run side by side:
//
//   - Package walk lists the files, in order.
//   - pipeline.go has each core read a block and scan it (block.go), while the
//     bytes are still in its cache. Small files get a core each; idle cores join
//     in on a large one.
//   - report.go takes the blocks in order and keeps all the state that runs
//     through a file: offsets, line numbers, context and the count.
package grep

import (
	"bufio"
	"fmt"
	"io/fs"
	"iter"
	"math"

	"github.com/strand/strand/cmd/strand/internal/walk"
	"github.com/strand/strand/internal/input"
	"github.com/strand/strand/internal/patterns"
	"github.com/strand/strand/multi"
)

// An Engine finds matches in whole lines. It is safe for concurrent use.
type Engine interface {
	// All yields the matches in text by their start. None has an LF in it, and
	// Pattern is an index of the listed patterns.
	All(text []byte) iter.Seq[multi.Match]
}

// These engines hold a table of a kilobyte or more for each pattern.
var (
	nearPatterns    = input.Limit{Name: "near pattern bytes", Max: 16 << 20}
	classicPatterns = input.Limit{Name: "textbook pattern bytes", Max: 4 << 20}
)

func checkSize(list *patterns.List, limit input.Limit) error {
	size := int64(0)
	for _, pattern := range list.Listed {
		size += int64(len(pattern)) + 1
	}
	if size > limit.Max {
		return fmt.Errorf("the patterns are %w", &input.LimitError{Limit: limit})
	}
	return nil
}

// A Report is what a search prints.
type Report int

// The reports.
const (
	Lines        Report = iota // selected lines
	Matches                    // each match in them
	Counts                     // the number of selected lines in each file
	FilesWith                  // the files with a selected line
	FilesWithout               // the other files
	Tally                      // the number of matches of each pattern
	Nothing
)

// NoLimit is the MaxCount that never stops a search, and the context that is none.
const NoLimit = -1

// A Search is what to look for and how to print it.
type Search struct {
	Patterns *patterns.List
	Engine   Engine
	Input    input.Options

	WholeLines bool // a match must be a whole line; Engine must prefer long matches
	WholeWords bool // Engine sees to this, except for the empty pattern
	Invert     bool // select the lines without a match
	MaxCount   int  // selected lines after which a file is left
	Text       bool // print lines of binary files too

	Report        Report
	JSON          bool
	Color         bool
	Names         Names
	NullAfterName bool
	LineNumbers   bool
	ByteOffsets   bool
	Before, After int // lines of context; NoLimit for no context and no "--" either

	Out         *bufio.Writer
	OutFile     fs.FileInfo              // if Out is a regular file, so that it is not searched
	DisplayName func(name string) string // how Out shows a file's name
	Fail        func(error)              // hears of a file that could not be searched
	Note        func(error)              // hears of a binary file that matches
}

// Names says when output names the file.
type Names int

// The choices of Names.
const (
	NamesInFolders Names = iota // only files that were found in a folder
	NamesAlways
	NamesNever
)

// Run searches the files and reports whether it selected a line. An error is
// a failure to write. Run does not wait for a read that it no longer needs.
func (s *Search) Run(files iter.Seq[walk.File]) (selected bool, err error) {
	p := newPipeline(s)
	defer close(p.cancelled)
	go p.feed(files)
	r := newReporter(s)
	for {
		j, ok := receive(r, p.jobs)
		if !ok {
			break
		}
		r.file(j)
		if r.err != nil || r.selectedAny && s.Report == Nothing {
			return r.selectedAny, r.err
		}
	}
	r.finish()
	return r.selectedAny, r.err
}

// firstIsEnough reports whether one selected line settles a file.
func (s *Search) firstIsEnough() bool {
	return s.Report == FilesWith || s.Report == FilesWithout || s.Report == Nothing
}

// quota returns the number of selected lines after which a file is left.
func (s *Search) quota() int {
	switch {
	case s.firstIsEnough() && s.MaxCount != 0:
		return 1
	case s.MaxCount == NoLimit:
		return math.MaxInt
	}
	return s.MaxCount
}

// printsText reports whether the output quotes the file.
func (s *Search) printsText() bool { return s.Report == Lines || s.Report == Matches }

// needsMatches reports whether selected lines are not enough.
func (s *Search) needsMatches() bool {
	return !s.Invert && (s.Report == Matches || s.Report == Tally || s.Report == Lines && s.Color)
}

func (s *Search) hasContext() bool {
	return s.printsText() && (s.Before != NoLimit || s.After != NoLimit)
}
