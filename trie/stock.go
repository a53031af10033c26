package trie

import "slices"

// A table is the memory of a bucket.
type table[V any] struct {
	slots  []entry[V]
	hashes []uint16 // by slot, 0 if empty; they find an entry whatever its lead
}

// A stock holds tables that buckets have outgrown, for other buckets to grow
// into. Without it, filling a Map would allocate several times what the Map keeps.
// A nil stock holds none.
type stock[V any] struct {
	tables []table[V]
	limit  int // of tables
}

// A stock is worth at most a few percent of its Map.
const keysPerSpare, maxSpares = 4096, 128

// take returns an empty table that n keys fill to about 70%.
func (s *stock[V]) take(n int) table[V] {
	size := min(n*7/5, bucketKeys*8/7) + 1
	if s != nil {
		for i, t := range slices.Backward(s.tables) {
			if size <= len(t.slots) && len(t.slots) <= size+size/5 {
				s.tables = slices.Delete(s.tables, i, i+1)
				return t
			}
		}
	}
	slots := slices.Grow([]entry[V](nil), size)
	size = min(cap(slots), maxSlots)
	return table[V]{slots[:size], make([]uint16, size)}
}

// give hands in a table that is no longer used.
func (s *stock[V]) give(t table[V]) {
	if s == nil || s.limit == 0 || len(t.slots) == 0 {
		return
	}
	if len(s.tables) >= s.limit {
		s.tables = slices.Delete(s.tables, 0, 1)
	}
	clear(t.slots)
	clear(t.hashes)
	s.tables = append(s.tables, t)
}

// fit sets the limit for a Map of that many keys.
func (s *stock[V]) fit(keys int) {
	if s.limit = min(keys/keysPerSpare, maxSpares); len(s.tables) > s.limit {
		s.tables = slices.Delete(s.tables, 0, len(s.tables)-s.limit)
	}
}
