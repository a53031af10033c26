package trie

// Most children of a fork hold nothing that a filter wants, and finding that out
// one child after the other would wait for memory each time. So a walk picks the
// candidates of a whole fork at once, in loops whose loads overlap: the keys of its
// buckets by their signatures, and the forks below it by looking up endings.

import (
	"math/bits"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/strand/strand/internal/prefetch"
	"github.com/strand/strand/internal/symbol"
)

// A candidate is a child that is a fork, or one slot of a child that is a bucket.
type candidate struct {
	child uint8
	slot  slot
}

// A probe asks a bucket below a child for a suffix with this lead and hash.
type probe[V any] struct {
	bucket *bucket[V]
	child  uint8
	lead   byte
	hash   uint16
}

// A picker holds what a filter says of the next character at one fork.
type picker[V any] struct {
	// A byte from knownFrom to knownTo completes that character. If it is not one of
	// openLeads, a wanted key with that byte must go one of the closedWays.
	knownFrom, knownTo byte
	openLeads          []byte
	closedWays         []way
	anyLead            bool // one of closedWays takes any character

	children []uint8 // that have such leads, or unknown ones
	targets  []target
	leads    []uint32 // by way, from the Bloom filter
	fetch    []*head  // of the candidates, to be loaded together
	probes   []probe[V]
	due      [256]bool // by child: it may hold a wanted key
	touched  int       // the sum of what is loaded only to fill the cache
}

// signatureLines are the indexes of a signature in each cache line of a table.
var signatureLines = func() (lines [maxSlots/16 + 2]int32) {
	for i := range lines {
		lines[i] = int32(16 * i)
	}
	return lines
}()

// pick appends the candidates of a fork to w.candidates, in order. The fork has
// level others above it.
func (w *mapWalk[V]) pick(f *fork[V], at place, level int) {
	p := w.picker
	if len(f.children) == 0 {
		return
	}
	p.lookAhead(w.filter, f, at, w.path[at.read:at.depth], level)
	if at.onBound {
		first := f.index(w.firstByte(at))
		p.children = slices.DeleteFunc(p.children, func(i uint8) bool { return int(i) < first })
	}
	if len(p.children) == 0 {
		return
	}
	p.markDue(f)
	var sameLength bool
	p.targets = p.targets[:0]
	for _, i := range p.children {
		b := f.children[i].bucket
		switch {
		case !p.due[i]:
			continue
		case b == nil:
			w.candidates = append(w.candidates, candidate{child: i})
			continue
		case len(p.targets) == 0:
			p.targets, sameLength = w.filter.targets(p.targets, at.characters)
			for k := range p.targets {
				p.targets[k].signature ^= at.flipped
			}
		}
		for _, s := range w.slots[:within(&w.slots, b.signatures, p.targets)] {
			if !sameLength || (b.signatures[s]^p.targets[0].signature)&positionMask == 0 {
				w.candidates = append(w.candidates, candidate{child: i, slot: s})
				p.fetch = append(p.fetch, &b.slots[s].head)
			}
		}
	}
	for _, h := range p.fetch {
		p.touched += int(h.size)
	}
	p.fetch = p.fetch[:0]
}

// lookAhead asks about the next character at a fork, of which the path already
// has the bytes begun, and sets p.children.
func (p *picker[V]) lookAhead(filter filter, f *fork[V], at place, begun []byte, level int) {
	ways, ok := filter.ahead(p.closedWays[:0], at.characters)
	p.openLeads, p.closedWays, p.anyLead, p.children = p.openLeads[:0], ways[:0], false, p.children[:0]
	// Only a lead that completes a character can stand for any character.
	switch {
	case ok && len(begun) == 0:
		p.knownFrom, p.knownTo = 0, utf8.RuneSelf-1
	case ok && len(begun)+1 == bits.LeadingZeros8(^begun[0]):
		p.knownFrom, p.knownTo = 0x80, 0xBF
	default:
		p.knownFrom, p.knownTo = 1, 0 // an empty range
		p.addChildren(0, len(f.children)-1)
		return
	}
	var summary *bloom
	if slices.ContainsFunc(ways, func(w way) bool { return w.character == anyCharacter }) {
		summary = f.bloomForVisit(level)
	}
	p.followWays(f, ways, at, summary)
}

// followWays sorts ways into open and closed, drops those that the Bloom filter of f
// rules out, and sets p.children. The filter may be nil.
func (p *picker[V]) followWays(f *fork[V], ways []way, at place, summary *bloom) {
	// The filter is read in a loop of its own, so that no branch waits for it.
	p.leads = p.leads[:0]
	for i := range ways {
		leads := ^uint32(0)
		if summary != nil && !ways[i].open {
			leads = summary.leads(ways[i].signature ^ at.flipped)
		}
		p.leads = append(p.leads, leads)
	}
	var anyLeads uint32
	for i := range ways {
		switch way, lead := &ways[i], symbol.LastByte(ways[i].character); {
		case way.open:
			p.openLeads, p.children = append(p.openLeads, lead), append(p.children, f.indexes[lead])
		case way.character == anyCharacter && p.leads[i] != 0:
			p.closedWays, anyLeads = append(p.closedWays, *way), anyLeads|p.leads[i]
		case p.leads[i]&lastByteBits[lead] != 0:
			p.closedWays, p.children = append(p.closedWays, *way), append(p.children, f.indexes[lead])
		}
	}
	if p.anyLead = anyLeads != 0; p.anyLead {
		if summary == nil {
			p.children = p.children[:0]
			p.addChildren(0, len(f.children)-1)
			return
		}
		first, last := max(summary.first, p.knownFrom), min(summary.last, p.knownTo)
		for ; anyLeads != 0; anyLeads &= anyLeads - 1 {
			for _, lead := range lastBytesByBit[bits.TrailingZeros32(anyLeads)] {
				if first <= lead && lead <= last {
					p.children = append(p.children, f.indexes[lead])
				}
			}
		}
	}
	// Nothing is known of the leads on either side of the known range.
	if p.knownFrom > 0 && (summary == nil || summary.first < p.knownFrom) {
		p.addChildren(0, int(f.indexes[p.knownFrom-1]))
	}
	if summary == nil || summary.last > p.knownTo {
		p.addChildren(int(f.indexes[p.knownTo+1]), len(f.children)-1)
	}
	slices.Sort(p.children)
	p.children = slices.Compact(p.children)
}

func (p *picker[V]) addChildren(first, last int) {
	for i := first; i <= last; i++ {
		p.children = append(p.children, uint8(i))
	}
}

// isOpen reports whether a lead from first to last may be followed by anything.
func (p *picker[V]) isOpen(first, last byte) bool {
	open := first < p.knownFrom || last > p.knownTo
	for _, lead := range p.openLeads {
		open = open || lead-first <= last-first
	}
	return open
}

// mayLead reports whether a wanted key may go on with a lead from first to last.
func (p *picker[V]) mayLead(first, last byte) bool {
	if p.anyLead {
		return true
	}
	for i := range p.closedWays {
		if symbol.LastByte(p.closedWays[i].character)-first <= last-first {
			return true
		}
	}
	return p.isOpen(first, last)
}

// markDue sets p.due. Each loop starts the loads that a later one needs.
func (p *picker[V]) markDue(f *fork[V]) {
	for _, i := range p.children {
		if c := f.children[i]; c.bucket != nil {
			p.touched += int(c.bucket.first) + len(c.bucket.signatures)
		} else {
			p.touched += int(c.fork.step)
		}
	}
	p.probes = p.probes[:0]
	for _, i := range p.children {
		if b := f.children[i].bucket; b == nil {
			below := f.children[i].fork
			p.due[i] = p.isOpen(below.lead(), below.lead()) || p.addProbes(i, below)
		} else if p.due[i] = p.mayLead(b.first, b.last); p.due[i] {
			prefetch.Elements(b.signatures, signatureLines[:(len(b.signatures)+15)/16])
		}
	}
	for _, q := range p.probes {
		p.touched += int(q.bucket.hashes[q.bucket.home(q.lead, q.hash)])
	}
	for _, q := range p.probes {
		if q.bucket.mayHave(q.lead, q.hash) {
			p.due[q.child] = true
		}
	}
}

// addProbes follows the closed ways through a child as far as its buckets. It
// returns true if one ends at a key before that.
func (p *picker[V]) addProbes(child uint8, f *fork[V]) bool {
	for i := range p.closedWays {
		way := &p.closedWays[i]
		rest, ok := way.ending, way.character == anyCharacter || symbol.LastByte(way.character) == f.lead()
		if ok && f.step < 0 {
			rest, ok = strings.CutPrefix(rest, f.label[1:])
		}
		if !ok {
			continue
		}
		if b, depth, end := f.descend(rest); b != nil {
			lead, hash := probeFor(rest[depth:])
			p.probes = append(p.probes, probe[V]{bucket: b, child: child, lead: lead, hash: hash})
		} else if end != nil {
			return true
		}
	}
	return false
}
