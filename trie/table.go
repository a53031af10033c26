package trie

import (
	"slices"

	"github.com/strand/strand/internal/view"
)

// A table is the memory of a bucket. Each of its slices is indexed by slot, and
// is zero where that is empty.
type table[V any] struct {
	signatures []uint32 // of the whole keys, and then zeros up to a whole vector
	slots      []entry[V]
	hashes     []uint16 // of the suffixes; they tell that one is absent without reading its slot
}

// A tablePool holds tables that buckets have outgrown, for other buckets to grow
// into. Without it, filling a Map would allocate several times what the Map keeps.
// A nil pool holds none.
type tablePool[V any] struct {
	tables []table[V]
	limit  int // of tables
}

// A pool takes at most a few percent of its Map's memory.
const keysPerSpare, maxSpares = 4096, 128

// take returns an empty table that n keys fill to about 70%.
func (p *tablePool[V]) take(n int) table[V] {
	size := min(n*7/5, bucketKeys*8/7) + 1
	if p != nil {
		for i, t := range slices.Backward(p.tables) {
			if size <= len(t.slots) && len(t.slots) <= size+size/5 {
				p.tables = slices.Delete(p.tables, i, i+1)
				return t
			}
		}
	}
	slots := slices.Grow([]entry[V](nil), size)
	size = min(cap(slots), maxSlots)
	padded := (size + signaturesPerVector - 1) &^ (signaturesPerVector - 1)
	both := make([]uint32, padded+(size+1)/2) // one allocation costs less than two
	return table[V]{
		slots:      slots[:size],
		hashes:     view.Integers[uint16](view.Memory(both[padded:]))[:size],
		signatures: both[:padded],
	}
}

// give hands in a table that is no longer used.
func (p *tablePool[V]) give(t table[V]) {
	if p == nil || p.limit == 0 || len(t.slots) == 0 {
		return
	}
	if len(p.tables) >= p.limit {
		p.tables = slices.Delete(p.tables, 0, 1)
	}
	clear(t.slots)
	clear(t.hashes)
	clear(t.signatures)
	p.tables = append(p.tables, t)
}

// fit sets the limit for a Map of that many keys.
func (p *tablePool[V]) fit(keys int) {
	if p.limit = min(keys/keysPerSpare, maxSpares); len(p.tables) > p.limit {
		p.tables = slices.Delete(p.tables, 0, len(p.tables)-p.limit)
	}
}
