package verify

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"unsafe"

	"github.com/strand/strand/multi/internal/raw"
)

// A perfectHash gives each edge a slot of its own, by hashing and displacing, as in
// Pibiri and Trani's PTHash. Edges fall into buckets of one or two on average, and
// each bucket has a pilot: the first number that, mixed into their hashes, sends all
// of them to free slots. The kernel knows its layout.
type perfectHash struct {
	labelFactor, parentFactor, pilotFactor uint64
	shift                                  uint64 // an edge's hash >> shift is its bucket, and then three bits for its place in the summary
	places                                 uint64 // all but the last slot, which never has an edge
	buckets                                []bucket
	slots                                  []slot
}

// A bucket also has one of eight bits set for each of its edges. That ends most
// walks without the cache miss for a slot, which is what a large trie costs.
type bucket struct{ pilot, summary uint8 }

func (p *perfectHash) of(parent uint32, label uint64) uint64 {
	return label*p.labelFactor + uint64(parent)*p.parentFactor
}

// slot returns the only slot that an edge with the hash can have, or one that has no edge.
func (p *perfectHash) slot(hash uint64) *slot {
	top := hash >> (p.shift & 63)
	b := *raw.At(p.buckets, int(top/8))
	if b.summary>>(top%8)&1 == 0 {
		return raw.At(p.slots, int(p.places))
	}
	return raw.At(p.slots, p.steer(hash, b.pilot))
}

func (p *perfectHash) steer(hash uint64, pilot uint8) int {
	return int((hash ^ uint64(pilot)) * p.pilotFactor >> 32 * p.places >> 32)
}

// size returns the bytes of memory that p points to.
func (p *perfectHash) size() int { return 2*len(p.buckets) + int(unsafe.Sizeof(slot{}))*len(p.slots) }

// place returns a table of the edges. About one try in a hundred
// fails. The factors are random, so that no list can make them all fail.
func place(edges []edge) perfectHash {
	width := bits.Len(uint(len(edges)/2) | 1)
	p := perfectHash{shift: uint64(64 - width - 3), places: uint64(len(edges) + len(edges)/5 + 8), buckets: make([]bucket, 1<<width)}
	for {
		p.labelFactor, p.parentFactor, p.pilotFactor = rand.Uint64()|1, rand.Uint64()|1, rand.Uint64()|1
		if p.choosePilots(p.byBucket(edges)) {
			break
		}
	}
	p.slots = make([]slot, p.places+1)
	for i := range p.slots {
		p.slots[i].parent = math.MaxUint32 // no node
	}
	for i := range edges {
		*p.slot(p.of(edges[i].slot.parent, edges[i].hashed)) = edges[i].slot
	}
	return p
}

// byBucket returns the edges' hashes by bucket. Bucket b is hashes[bounds[b]:bounds[b+1]].
func (p *perfectHash) byBucket(edges []edge) (hashes []uint64, bounds []uint32) {
	// A counting sort, in which bounds[b+1] is the cursor of bucket b.
	hashes, bounds = make([]uint64, len(edges)), make([]uint32, len(p.buckets)+2)
	shift := (p.shift + 3) & 63
	for i := range edges {
		bounds[p.of(edges[i].slot.parent, edges[i].hashed)>>shift+2]++
	}
	for b := 1; b < len(bounds); b++ {
		bounds[b] += bounds[b-1]
	}
	for i := range edges {
		hash := p.of(edges[i].slot.parent, edges[i].hashed)
		cursor := &bounds[hash>>shift+1]
		hashes[*cursor] = hash
		*cursor++
	}
	return hashes, bounds[:len(bounds)-1]
}

// choosePilots places large buckets first, while most slots are free. It reports
// whether every bucket found a pilot.
func (p *perfectHash) choosePilots(hashes []uint64, bounds []uint32) bool {
	const large = 5 // and larger
	var bySize [large + 1][]uint32
	for b := range p.buckets {
		p.buckets[b] = bucket{}
		for _, hash := range hashes[bounds[b]:bounds[b+1]] {
			p.buckets[b].summary |= 1 << (hash >> (p.shift & 63) % 8)
		}
		if size := min(bounds[b+1]-bounds[b], large); size > 0 {
			bySize[size] = append(bySize[size], uint32(b))
		}
	}
	taken := make([]uint64, p.places/64+1)
	for size := large; size > 0; size-- {
		for _, b := range bySize[size] {
			var ok bool
			if p.buckets[b].pilot, ok = p.pilotFor(hashes[bounds[b]:bounds[b+1]], taken); !ok {
				return false
			}
		}
	}
	return true
}

// pilotFor finds a pilot that sends the hashes to distinct free slots, and takes those.
func (p *perfectHash) pilotFor(hashes, taken []uint64) (uint8, bool) {
	// Pilots are tested several at a time, since a branch on each would be mispredicted.
	const together = 4
	for first := 0; first < 256; first += together {
		var blocked uint64
		for _, hash := range hashes {
			for i := range together {
				at := uint(p.steer(hash, uint8(first+i)))
				blocked |= taken[at/64] >> (at % 64) & 1 << i
			}
		}
		for free := ^blocked & (1<<together - 1); free != 0; free &= free - 1 {
			if pilot := uint8(first + bits.TrailingZeros64(free)); p.take(hashes, pilot, taken) {
				return pilot, true
			}
		}
	}
	return 0, false
}

// take marks the slots of the hashes, unless two of them are the same.
func (p *perfectHash) take(hashes []uint64, pilot uint8, taken []uint64) bool {
	for i, hash := range hashes {
		at := uint(p.steer(hash, pilot))
		if taken[at/64]>>(at%64)&1 != 0 {
			for _, earlier := range hashes[:i] {
				at := uint(p.steer(earlier, pilot))
				taken[at/64] &^= 1 << (at % 64)
			}
			return false
		}
		taken[at/64] |= 1 << (at % 64)
	}
	return true
}
