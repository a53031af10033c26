package classic

import (
	"fmt"
	"iter"
	"maps"
	"slices"

	"github.com/strand/strand/internal/view"
	"github.com/strand/strand/polyhash"
)

// NewRabinKarp returns a searcher that rolls a hash with a random base along the
// text, and compares bytes wherever it equals the pattern's, so a collision costs
// time but never gives a wrong answer. It takes O(m) time to build, and a search
// takes O(n) expected time on any input and O(1) space.
func NewRabinKarp[T Text](pattern T) Searcher {
	return newRabinKarp(polyhash.New(), string(pattern))
}

func newRabinKarp(h *polyhash.Hasher, pattern string) algorithm {
	want, m := h.HashString(pattern).Sum64(), len(pattern)
	return newAlgorithm(pattern, func(text string, yield func(int) bool) {
		var v verifier
		window := polyhash.NewWindow(h, text[:m])
		sum := window.Hash().Sum64()
		for start := 0; ; start++ {
			if sum == want && v.occurs(pattern, text, start) && !yield(start) {
				return
			}
			if start+m == len(text) {
				return
			}
			sum = window.Roll(text[start], text[start+m])
		}
	})
}

// A verifier checks the candidates for one pattern, from left to right. Checking
// each in full would take O(n·m) time where occurrences crowd. But those that
// overlap by half or more are evenly spaced, and once that spacing has been
// seen, only the bytes past the previous occurrence need a look.
type verifier struct {
	end     int // of the previous occurrence
	spacing int // between the previous two
}

func (v *verifier) occurs(pattern, text string, start int) bool {
	end, known := start+len(pattern), 0
	if start < v.end && end-v.end == v.spacing {
		known = v.end - start
	}
	if text[start+known:end] != pattern[known:] {
		return false
	}
	v.end, v.spacing = end, end-v.end
	return true
}

// A Match is an occurrence of one pattern of a set.
type Match struct {
	Pattern    int // its index in the list
	Start, End int // byte offsets in the text
}

// A RabinKarpSet finds several patterns at once, with one rolling hash for each
// distinct pattern length. Package multi does the same job faster.
type RabinKarpSet struct {
	hasher   *polyhash.Hasher
	patterns []string
	groups   []lengthGroup // shortest first
}

type lengthGroup struct {
	length int
	bySum  map[uint64][]int // pattern indexes
}

// NewRabinKarpSet returns a searcher for patterns, in time linear in their total
// length. An empty pattern is an error that names its index.
func NewRabinKarpSet(patterns []string) (*RabinKarpSet, error) {
	return newRabinKarpSet(polyhash.New(), patterns)
}

func newRabinKarpSet(h *polyhash.Hasher, patterns []string) (*RabinKarpSet, error) {
	byLength := map[int]map[uint64][]int{}
	for i, p := range patterns {
		if p == "" {
			return nil, fmt.Errorf("classic: pattern %d is empty", i)
		}
		if byLength[len(p)] == nil {
			byLength[len(p)] = map[uint64][]int{}
		}
		sum := h.HashString(p).Sum64()
		byLength[len(p)][sum] = append(byLength[len(p)][sum], i)
	}
	s := &RabinKarpSet{hasher: h, patterns: slices.Clone(patterns)}
	for _, length := range slices.Sorted(maps.Keys(byLength)) {
		s.groups = append(s.groups, lengthGroup{length: length, bySum: byLength[length]})
	}
	return s, nil
}

// Overlapping yields every occurrence of every pattern in text, ordered by
// start, then end, then pattern. With d distinct pattern lengths it takes O(d)
// space and O(n·d) expected time, plus at most the total length of the matches
// to verify them.
func (s *RabinKarpSet) Overlapping(text []byte) iter.Seq[Match] {
	return s.OverlappingString(view.String(text))
}

// OverlappingString is [RabinKarpSet.Overlapping] for a string.
func (s *RabinKarpSet) OverlappingString(text string) iter.Seq[Match] {
	return func(yield func(Match) bool) {
		cursors := s.cursors(text)
		for start := range len(text) {
			for i := range cursors {
				c := &cursors[i]
				end := start + c.length
				if end > len(text) {
					break
				}
				for _, p := range c.bySum[c.sum] {
					if p != c.pattern {
						c.pattern, c.verifier = p, verifier{}
					}
					if c.occurs(s.patterns[p], text, start) && !yield(Match{Pattern: p, Start: start, End: end}) {
						return
					}
				}
				if end < len(text) {
					c.sum = c.window.Roll(text[start], text[end])
				}
			}
		}
	}
}

// A cursor is the state of the search for the patterns of one length.
type cursor struct {
	lengthGroup
	window  *polyhash.Window
	sum     uint64
	pattern int // the one that the verifier last saw
	verifier
}

func (s *RabinKarpSet) cursors(text string) []cursor {
	var cursors []cursor
	for _, g := range s.groups {
		if g.length > len(text) {
			break
		}
		window := polyhash.NewWindow(s.hasher, text[:g.length])
		cursors = append(cursors, cursor{lengthGroup: g, window: window, sum: window.Hash().Sum64()})
	}
	return cursors
}
