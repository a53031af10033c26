package automaton

import (
	"math"
	"slices"

	"github.com/strand/strand/multi/internal/keys"
	"github.com/strand/strand/multi/internal/raw"
)

// A Direction is the way that an automaton reads.
type Direction bool

// The directions.
const (
	Forward  Direction = false
	Backward Direction = true
)

// New returns the automaton of some distinct keys of list, in time linear in their
// total length. Its dense states take at most denseBytes, but the root is always one.
func New(list *keys.List, refs []keys.Ref, direction Direction, denseBytes int) *Automaton {
	a := new(Automaton)
	a.growTrie(list, refs, direction)
	a.link(a.makeColumns(denseBytes))
	return a
}

// growTrie makes the trie a level at a time, by splitting the keys that share a
// state on their next byte. It leaves in longest the key that ends just at each state.
func (a *Automaton) growTrie(list *keys.List, refs []keys.Ref, direction Direction) {
	// An item is a key's next byte, plus one or zero at its end, above its Ref.
	items, most := make([]uint64, len(refs)), 1
	for i, k := range refs {
		items[i] = uint64(k)
		most += len(list.Key(k))
	}
	type group struct{ from, to uint32 }
	level, below := []group{{to: uint32(len(items))}}, []group(nil)
	// Reserving the most there can be costs only the pages that are used.
	labels, states, longest := make([]byte, 1, most), make([]state, 0, most+1), make([]keys.Ref, most)
	var spare []uint64
	for depth := 0; len(level) > 0; depth++ {
		a.levels = append(a.levels, uint32(len(states)))
		for _, g := range level {
			sharing := items[g.from:g.to]
			for i, item := range sharing {
				sharing[i] = uint64(uint32(item))
				if key := list.Key(keys.Ref(item)); depth < len(key) {
					at := depth
					if direction == Backward {
						at = len(key) - 1 - depth
					}
					sharing[i] |= (uint64(key[at]) + 1) << 32
				}
			}
			spare = sortItems(sharing, spare)
			st := state{children: uint32(len(labels))}
			for from, to := 0, 0; from < len(sharing); from = to {
				next := sharing[from] >> 32
				for to < len(sharing) && sharing[to]>>32 == next {
					to++
				}
				if next == 0 {
					longest[len(states)] = keys.Ref(sharing[from])
					continue
				}
				labels = append(labels, byte(next-1))
				below = append(below, group{from: g.from + uint32(from), to: g.from + uint32(to)})
			}
			states = append(states, st)
		}
		level, below = below, level[:0]
	}
	// Cloning drops the rest.
	a.levels = slices.Clone(append(a.levels, uint32(len(states))))
	a.states = slices.Clone(append(states, state{children: uint32(len(labels))}))
	a.labels, a.longest = slices.Clone(labels), slices.Clone(longest[:len(labels)])
}

// sortItems sorts items by their next bytes, in linear time. It returns spare, grown.
func sortItems(items, spare []uint64) []uint64 {
	if len(items) <= 64 {
		slices.Sort(items)
		return spare
	}
	var cursors [258]int
	for _, item := range items {
		cursors[item>>32+1]++
	}
	for b := 1; b < len(cursors); b++ {
		cursors[b] += cursors[b-1]
	}
	spare = append(spare[:0], items...)
	for _, item := range spare {
		items[cursors[item>>32]] = item
		cursors[item>>32]++
	}
	return spare
}

// makeColumns gives one column to all the bytes that are in no key, and one to each
// other byte, makes room for as many dense states as fit, and returns a column's length.
func (a *Automaton) makeColumns(denseBytes int) (length int) {
	var used [256]bool
	for _, b := range a.labels[1:] {
		used[b] = true
	}
	columns := 1
	for _, u := range used {
		columns += raw.Bit(u)
	}
	a.dense = uint32(min(max(denseBytes/2/columns, 1), len(a.labels)))
	for a.states[a.dense].children > math.MaxUint16+1 {
		a.dense--
	}
	// An odd number of cache lines keeps the columns' starts in different cache sets.
	const line = 32
	length = ((int(a.dense)+line-1)/line | 1) * line
	a.next = make([]uint16, columns*length)
	for b, n := 0, 0; b < len(used); b++ {
		n += raw.Bit(used[b])
		a.column[b] = &a.next[n*length*raw.Bit(used[b])]
	}
	return length
}

// link sets the dense states' next states, the failure links and the longest keys,
// a level at a time. Each depends only on shallower states.
func (a *Automaton) link(length int) {
	for depth, from := range a.levels[:len(a.levels)-1] {
		to := a.levels[depth+1]
		for at := length; at < len(a.next) && from < a.dense; at += length {
			column := a.next[at:][:length]
			for s := from; s < min(to, a.dense); s++ {
				column[s] = column[a.states[s].fail]
			}
		}
		for s := from; s < to; s++ {
			st := a.states[s]
			if a.longest[s] == 0 {
				a.longest[s] = a.longest[st.fail]
			}
			for child := st.children; child < a.states[s+1].children; child++ {
				b := a.labels[child]
				if s > 0 {
					a.states[child].fail = a.step(st.fail, b)
				}
				if s < a.dense {
					*a.cell(uintptr(s), b) = uint16(child)
				}
			}
		}
	}
}
