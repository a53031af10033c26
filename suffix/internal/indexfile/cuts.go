package indexfile

// No part's array holds an occurrence that crosses a cut, and an overlap between
// parts would serve only patterns up to its length. So the text around each cut is
// scanned, by Knuth, Morris and Pratt's method: m-1 bytes on either side at most.
// An occurrence that crosses several cuts belongs to the first.

import (
	"github.com/strand/strand/period"
	"github.com/strand/strand/suffix/internal/lookup"
)

// scanStep is the most text that is read and checked ahead of a scan.
const scanStep = 256

// A scanner looks for a pattern across cuts.
type scanner struct {
	file    *File
	pattern []byte
	borders []int // the pattern's prefix function, once it is needed
}

// scan visits, at each byte past the cut that ends part i, the longest prefix of
// the pattern that ends there, for as long as that starts in part i. Its start is
// an offset in the document.
func (s *scanner) scan(i int, visit func(start, length int)) {
	before, pattern := s.file.parts[i], s.pattern
	if !before.goesOn || len(pattern) < 2 {
		return
	}
	if s.borders == nil {
		s.borders = period.Prefix(pattern)
	}
	cut, matched := s.file.parts[i+1].base(0), 0
	for p := range s.file.piecesFrom(i, before.Documents()-1) {
		from := p.from
		if p.part == before {
			from = max(from, p.to-(len(pattern)-1))
		}
		for end := p.offset + (from - p.from); from < p.to; from += scanStep {
			for _, c := range slice(p.text, from, min(from+scanStep, p.to)) {
				for matched > 0 && (matched == len(pattern) || pattern[matched] != c) {
					matched = s.borders[matched-1]
				}
				if pattern[matched] == c {
					matched++
				}
				if end++; end <= cut {
					continue
				}
				if end-matched >= cut {
					return
				}
				visit(end-matched, matched)
			}
		}
	}
}

// A series is evenly spaced offsets in a document.
type series struct{ first, step, count int }

// occurrences returns those that start in part i and end after it. They all overlap
// at the cut, and such occurrences of one pattern are evenly spaced.
func (s *scanner) occurrences(i int) (found series) {
	s.scan(i, func(start, length int) {
		if length < len(s.pattern) {
			return
		}
		switch found.count++; found.count {
		case 1:
			found.first = start
		case 2:
			found.step = start - found.first
		}
	})
	return found
}

// longestPrefixAcrossCuts returns best, or else an occurrence of a longer prefix of
// query. It doubles the length that it tries, so that its cost follows the answer
// and not the query.
func (f *File) longestPrefixAcrossCuts(query []byte, best lookup.Span) lookup.Span {
	for tried := best.End - best.Start; tried == best.End-best.Start && tried < len(query); {
		tried += min(tried+2, len(query)-tried)
		s := scanner{file: f, pattern: query[:tried]}
		for i := range len(f.parts) - 1 {
			s.scan(i, func(start, length int) {
				if length > best.End-best.Start {
					best = lookup.Span{Document: f.parts[i+1].first, Start: start, End: start + length}
				}
			})
		}
	}
	return best
}
