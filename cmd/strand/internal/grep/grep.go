// Package grep finds the lines of files that hold a match, and reports them as
// GNU grep does.
//
// Text is searched in blocks of whole lines, never line by line, and a line's
// ends are looked for only around a match.
//
//   - engine.go chooses what finds the matches.
//   - run.go gives each core a file at a time.
//   - source.go reads a block and has it scanned (block.go) while its bytes are
//     still in the core's cache. Idle cores join in on a large file (helpers.go).
//   - memo.go spares the engine where nearly every line matches.
//   - report.go takes a file's blocks in order and keeps the state that runs
//     through it: offsets, line numbers, context and the count. print.go has the formats.
//   - order.go puts what the cores have to say into the order of the files.
//   - records.go has all that differs for FASTA and FASTQ.
package grep

import (
	"bufio"
	"io/fs"
	"math"

	"github.com/strand/strand/cmd/strand/internal/matcher"
	"github.com/strand/strand/internal/input"
)

// A Report is what a search prints.
type Report int

// The reports.
const (
	Lines        Report = iota // selected lines
	Matches                    // each match in them
	Counts                     // the number of selected lines in each file
	MatchCounts                // the number of matches in each file
	FilesWith                  // the files with a selected line
	FilesWithout               // the other files
	Tally                      // the number of matches of each pattern
	Nothing
)

// Binary says what becomes of a file with a NUL byte in it.
type Binary int

// The choices of Binary.
const (
	NoteBinary   Binary = iota // a note stands in for its lines
	BinaryAsText               // its lines are printed
	SkipBinary                 // it has no match
)

// Names says when output names the file.
type Names int

// The choices of Names.
const (
	NamesInFolders Names = iota // only files that were found in a folder
	NamesAlways
	NamesNever
)

// NoLimit is the MaxCount that never stops a search, and the context that is none.
const NoLimit = -1

// A Search is what to look for and how to print it.
type Search struct {
	Patterns *matcher.List
	Engine   Engine
	Input    input.Options
	Cores    int // that may be used; 0 for all

	WholeLines  bool // a match must be a whole line; Engine must prefer long matches
	WholeWords  bool // Engine sees to this, except for the empty pattern
	Invert      bool // select the lines without a match
	MaxCount    int  // selected lines after which a file is left
	Binary      Binary
	Records     bool // the files are FASTA or FASTQ, and a record's sequence stands for a line
	BothStrands bool // its reverse complement is searched too

	Report         Report
	JSON           bool
	Color          bool
	Names          Names
	Label          *string // the name of standard input, if not the usual one
	NullAfterName  bool
	LineNumbers    bool
	Columns        bool
	ByteOffsets    bool
	AlignTabs      bool
	LinePerMatch   bool    // a line is printed once for each of its matches
	Before, After  int     // lines of context; NoLimit for no context and no separator either
	GroupSeparator *string // nil for none
	LineBuffered   bool    // no output is held back

	Out         *bufio.Writer
	OutFile     fs.FileInfo              // if Out is a regular file, so that it is not searched
	DisplayName func(name string) string // how Out shows a file's name
	Fail        func(error)              // hears of a file that could not be searched
	Note        func(error)              // hears of a binary file that matches

	memoUnit memoUnit
}

// Hopeless reports whether grep would give up without reading or counting.
func (s *Search) Hopeless() bool {
	listed := s.Patterns.Listed
	matchesAll := s.Patterns.AllEmpty() && !s.WholeLines && !s.WholeWords
	selectsNone := s.MaxCount == 0 || s.Input.Raw && (len(listed) == 0 && !s.Invert || matchesAll && s.Invert)
	return selectsNone && s.Report != FilesWithout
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

// needsLines reports whether the number of selected lines in a block is not enough.
func (s *Search) needsLines() bool {
	return s.printsText() || s.Report == Tally || s.Report == MatchCounts || s.Report == Counts && s.MaxCount != NoLimit
}

// showsMatches reports whether the output tells more of a line than whether it matches.
func (s *Search) showsMatches() bool {
	marksMatches := s.Report == Lines && (s.Color || s.Columns || s.Records)
	return marksMatches || s.Report == Matches || s.Report == Tally || s.Report == MatchCounts
}

// needsMatches reports whether the matches of the selected lines are needed too.
func (s *Search) needsMatches() bool { return s.showsMatches() && !s.Invert }

func (s *Search) hasContext() bool {
	return s.printsText() && (s.Before != NoLimit || s.After != NoLimit)
}

func (s *Search) numbersLines() bool { return s.printsText() && (s.LineNumbers || s.JSON) }

// notesBinary reports whether a note stands in for the lines of a binary file.
func (s *Search) notesBinary() bool { return s.printsText() && s.Binary == NoteBinary && !s.JSON }
