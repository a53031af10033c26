// Package infix finds the stretches of a text that are within a number of edits of
// any of a set of patterns. It is the engine of edit.Searcher.
//
// Each pattern has a tracker, which runs the edit table over the text and alone
// decides what matches. It is slow, so it runs only where a filter sends it, and
// resumes where it stopped: a text that defeats the filters costs no more than
// running every table over all of it. The filters read the text a block at a time,
// reduced to one byte for each character (window.go). There are two:
//
//   - A match within k edits holds one of any k+1 pieces of the pattern unchanged
//     (Wu and Manber 1992). Package multi finds the pieces of all patterns in one
//     pass, and a look at the bytes around each rules most of them out (pieces.go).
//   - Where the pieces would be short and common, the table of up to 64 rows of the
//     pattern is run over eight stretches of the block at once (parts.go).
//
// A pattern whose pieces are expected to be rare has only the first. The others
// have both, and the text decides between them (common.go).
package infix

import (
	"sync"

	"github.com/strand/strand/internal/symbol"
)

// A Match is an edit.Match.
type Match struct{ Pattern, Start, End, Distance int }

// A Searcher holds patterns and their filters.
type Searcher struct {
	limit    int
	folding  folding
	patterns []pattern // the different ones
	rare     pieces    // of the patterns that need no other filter
	common   pieces    // of the rest
	parted   []parted  // the rest again
	partCost float64   // of all those, for a character

	reach   int // the most characters in a match
	blocks  int // of all patterns
	maxStep int // the most characters that one window moves on by
	scans   sync.Pool
}

// New returns a searcher for patterns, each of which must have more than limit
// characters. Characters are equal if fold gives the same for them, which must be
// one of their cases.
func New(patterns []string, limit int, fold func(rune) rune) *Searcher {
	return newSearcher(patterns, limit, fold, isRare)
}

// newSearcher lets tests choose the filters.
func newSearcher(patterns []string, limit int, fold func(rune) rune, isRare func(pieceCost, partCost float64) bool) *Searcher {
	s := &Searcher{limit: limit, patterns: make([]pattern, 0, len(patterns))}
	var characters []rune
	seen := make(map[string]bool, len(patterns))
	for i, text := range patterns {
		if seen[text] {
			continue // The one listed first wins every tie.
		}
		seen[text] = true
		characters = symbol.Append(characters[:0], text)
		for j, c := range characters {
			characters[j] = fold(c)
		}
		p := newPattern(i, characters, s.blocks, fold('a') != 'a')
		s.folding.add(p.alphabet, fold)
		s.patterns = append(s.patterns, p)
		s.blocks, s.reach = s.blocks+p.blocks, max(s.reach, p.length+limit)
	}
	s.folding.ascii = fold('a') != 'a'
	s.chooseFilters(isRare)

	// The matches of a step wait to be sorted, and each parted pattern can match all over it.
	s.maxStep = max(min(maxStep, 1<<20/(len(s.parted)+1)), minStep)
	return s
}

func isRare(pieceCost, partCost float64) bool { return pieceCost < partCost }

func (s *Searcher) chooseFilters(isRare func(pieceCost, partCost float64) bool) {
	model := newModel(s.patterns)
	var rare, common piecesBuilder
	for i := range s.patterns {
		codes := s.patterns[i].codes
		cuts := model.cut(codes, s.limit+1)
		parted := newParted(i, codes, s.limit, model.bits(codes))
		if isRare(pieceCost(model, codes, cuts, len(s.patterns)), parted.cost()) {
			rare.add(i, codes, cuts)
		} else {
			common.add(i, codes, cuts)
			s.parted, s.partCost = append(s.parted, parted), s.partCost+parted.cost()
		}
	}
	// Pieces that are more than package multi holds leave the parts to do all the work.
	s.common, _ = common.build()
	var ok bool
	if s.rare, ok = rare.build(); !ok {
		s.parted, s.partCost = nil, 0
		s.chooseFilters(func(_, _ float64) bool { return false })
	}
}

// All calls yield with the matches in text, as edit.Searcher.All defines them,
// until it returns false.
func (s *Searcher) All(text string, yield func(Match) bool) {
	sc := s.newScan(text, false)
	defer sc.release()
	sc.run(yield)
}

// Contains reports whether text has a match.
func (s *Searcher) Contains(text string) bool {
	sc := s.newScan(text, true)
	defer sc.release()
	sc.run(func(Match) bool { return false })
	return sc.stopped
}
