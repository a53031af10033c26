package trie

// Most children of a fork hold nothing that a filter wants, and finding that out
// one child after the other would wait for memory each time. A sieve settles
// them together, from the hashes of their buckets, in loops whose loads overlap.

import (
	"math/bits"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/strand/strand/internal/symbol"
	"github.com/strand/strand/internal/view"
)

// A sieve picks the keys below one fork that a filter may want: those with
// certain leads, and those with certain hashes.
type sieve struct {
	leads     [256]bool
	low, high [256]uint8 // by each byte of a hash, a bit for the endings that have it
	due       [256]bool  // by child: it may hold such a key
}

func (s *sieve) hasHash(hash uint16) uint8 { return s.low[byte(hash)] & s.high[hash>>8] }

var everything = [256]bool(slices.Repeat([]bool{true}, 256))

// A probe asks a bucket below a child for a suffix with this lead and hash.
type probe[V any] struct {
	bucket *bucket[V]
	child  uint8
	lead   byte
	hash   uint16
}

// setSieve makes s the sieve of the fork at a place.
func (w *mapWalk[V]) setSieve(s *sieve, f *fork[V], at place) {
	s.leads, s.low, s.high = everything, [256]uint8{}, [256]uint8{}
	ways, ok := w.filter.ahead(w.ways[:0], at.characters)
	// Only a lead that completes a character can stand for any character.
	switch begun := w.path[at.read:at.depth]; {
	case ok && len(begun) == 0:
		clear(s.leads[:utf8.RuneSelf])
	case ok && len(begun)+1 == bits.LeadingZeros8(^begun[0]):
		clear(s.leads[utf8.RuneSelf:0xC0])
	default:
		s.due = everything
		return
	}
	w.ways = ways[:0]
	for i, way := range ways {
		if way.open {
			s.leads[symbol.LastByte(way.character)] = true
			continue
		}
		w.ways = append(w.ways, way)
		hash := hashAfterLead(way.ending)
		s.low[byte(hash)] |= 1 << (i % 8)
		s.high[hash>>8] |= 1 << (i % 8)
	}
	w.markDue(s, f, w.ways)
}

// hashAfterLead returns the hash of the suffixes made of any lead and ending.
func hashAfterLead(ending string) uint16 {
	suffix := append(make([]byte, 1, 64), ending[:min(len(ending), maxText)]...)
	_, hash := probeFor(view.String(suffix))
	return hash
}

// markDue finds the children of f that have a lead of s, or may go one of the
// closed ways. Each loop starts the loads that a later one needs.
func (w *mapWalk[V]) markDue(s *sieve, f *fork[V], ways []way) {
	const hashesPerLine = 32
	for i, c := range f.children {
		if b := c.bucket; b != nil {
			s.due[i] = s.hasLead(b.first, b.last)
		} else {
			s.due[i] = s.leads[c.fork.lead()]
		}
	}
	if len(ways) == 0 {
		return
	}
	w.probes = w.probes[:0]
	for i, c := range f.children {
		if b := c.bucket; b != nil {
			for j := 0; j < len(b.hashes); j += hashesPerLine {
				w.touched += int(b.hashes[j])
			}
		} else if !s.due[i] {
			s.due[i] = w.addProbes(uint8(i), c.fork, ways)
		}
	}
	for _, p := range w.probes {
		w.touched += int(p.bucket.hashes[p.bucket.home(p.lead, p.hash)])
	}
	for i, c := range f.children {
		if c.bucket != nil && !s.due[i] {
			s.due[i] = s.hasAny(c.bucket.hashes)
		}
	}
	for _, p := range w.probes {
		if p.bucket.mayHave(p.lead, p.hash) {
			s.due[p.child] = true
		}
	}
}

// addProbes follows ways through a child as far as its buckets. It returns true
// if one ends at a key before that.
func (w *mapWalk[V]) addProbes(child uint8, f *fork[V], ways []way) bool {
	for i := range ways {
		rest, ok := ways[i].ending, ways[i].character == anyCharacter || symbol.LastByte(ways[i].character) == f.lead()
		if ok && f.step < 0 {
			rest, ok = strings.CutPrefix(rest, f.label[1:])
		}
		if !ok {
			continue
		}
		if b, depth, end := f.descend(rest); b != nil {
			lead, hash := probeFor(rest[depth:])
			w.probes = append(w.probes, probe[V]{b, child, lead, hash})
		} else if end != nil {
			return true
		}
	}
	return false
}

func (s *sieve) hasLead(first, last byte) bool {
	return slices.Contains(s.leads[first:int(last)+1], true)
}

func (s *sieve) hasAny(hashes []uint16) bool {
	var found uint8
	for ; len(hashes) >= 4; hashes = hashes[4:] {
		found |= s.hasHash(hashes[0]) | s.hasHash(hashes[1]) | s.hasHash(hashes[2]) | s.hasHash(hashes[3])
	}
	for _, hash := range hashes {
		found |= s.hasHash(hash)
	}
	return found != 0
}

// sift returns the slots that pass s and that the walk's filter admits.
func (w *mapWalk[V]) sift(b *bucket[V], at place, s *sieve) []slot {
	list, n := &w.slots, 0
	if s.hasLead(b.first, b.last) {
		for i, hash := range b.hashes {
			list[n] = slot(i)
			n += (bit(s.leads[b.slots[i].lead()]) | bit(s.hasHash(hash) != 0)) & bit(hash != 0)
		}
	} else {
		for i, hash := range b.hashes {
			list[n] = slot(i)
			n += bit(s.hasHash(hash) != 0) & bit(hash != 0)
		}
	}
	kept := 0
	for _, i := range list[:n] {
		list[kept] = i
		kept += bit(w.filter.admits(at.characters, at.depth-at.read, b.slots[i].head))
	}
	return list[:kept]
}

// bit compiles to no branch.
func bit(b bool) int {
	if b {
		return 1
	}
	return 0
}
