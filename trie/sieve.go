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
		w.path = append(append(w.path[:at.depth], 0), way.ending[:min(len(way.ending), maxText)]...)
		_, hash := probeFor(view.String(w.path[at.depth:]))
		s.low[byte(hash)] |= 1 << (i % 8)
		s.high[hash>>8] |= 1 << (i % 8)
	}
	w.markDue(s, f, w.ways)
}

// markDue finds the children of f that have a lead of s, or may go one of the closed ways.
func (w *mapWalk[V]) markDue(s *sieve, f *fork[V], ways []way) {
	for _, c := range f.children {
		if c.fork != nil {
			w.touched += len(c.fork.children) + int(c.fork.indexes['m'])
		} else {
			w.touched += len(c.bucket.hashes)
		}
	}
	w.probes = w.probes[:0]
	for i, c := range f.children {
		if b := c.bucket; b != nil {
			s.due[i] = s.hasLead(b.first, b.last)
			for j := 0; j < len(b.hashes); j += 32 {
				w.touched += int(b.hashes[j])
			}
			continue
		}
		lead := byte(c.fork.step)
		if c.fork.step < 0 {
			lead = c.fork.label[0]
		}
		s.due[i] = s.leads[lead]
		for j := 0; j < len(ways) && !s.due[i]; j++ {
			rest, ok := ways[j].ending, ways[j].character == anyCharacter || symbol.LastByte(ways[j].character) == lead
			if ok && c.fork.step < 0 {
				rest, ok = strings.CutPrefix(rest, c.fork.label[1:])
			}
			if ok {
				b, depth, end := c.fork.descend(rest)
				if s.due[i] = end != nil; b != nil {
					lead, hash := probeFor(rest[depth:])
					w.probes = append(w.probes, probe[V]{b, uint8(i), lead, hash})
				}
			}
		}
	}
	for _, p := range w.probes {
		w.touched += int(p.bucket.hashes[p.bucket.home(p.lead, p.hash)])
	}
	for i, c := range f.children {
		if c.bucket != nil && !s.due[i] && len(ways) > 0 {
			s.due[i] = s.hasAny(c.bucket.hashes)
		}
	}
	for _, p := range w.probes {
		if p.bucket.mayHave(p.lead, p.hash) {
			s.due[p.child] = true
		}
	}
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
