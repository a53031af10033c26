package multi

import (
	"slices"

	"github.com/strand/strand/internal/rarity"
	"github.com/strand/strand/internal/view"
)

func newAutomaton(keys list, kind Kind, e edges, denseBytes int) *automaton {
	a := &automaton{keys: keys, kind: kind, edges: e, shorter: make([]keyRef, keys.len()+1)}
	a.growTrie()
	a.classify(denseBytes)
	a.link()
	return a
}

// growTrie makes the trie of the reversed keys a level at a time, by splitting
// the keys that share a state on their next byte. It leaves in each state's
// longest the first key that ends just there.
func (a *automaton) growTrie() {
	// An item is a key's next byte, plus one or zero at its end, above its index.
	items := make([]uint64, a.keys.len())
	for id := range items {
		items[id] = uint64(id)
	}
	type group struct{ from, to uint32 }
	level, below := []group{{0, uint32(len(items))}}, []group(nil)
	// Reserving the most there can be costs only the pages that are used.
	labels, states := make([]byte, 1, len(a.keys.data)+1), make([]state, 0, len(a.keys.data)+2)
	var spare []uint64
	for depth := 0; len(level) > 0; depth++ {
		a.depth = depth
		for _, g := range level {
			sharing := items[g.from:g.to]
			for i, item := range sharing {
				id := uint32(item)
				sharing[i] = uint64(id)
				if key := a.keys.at(int(id)); depth < len(key) {
					sharing[i] |= (uint64(key[len(key)-1-depth]) + 1) << 32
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
					st.longest = a.joinTwins(sharing[:to])
					continue
				}
				labels = append(labels, byte(next-1))
				below = append(below, group{g.from + uint32(from), g.from + uint32(to)})
			}
			states = append(states, st)
		}
		level, below = below, level[:0]
	}
	// Cloning drops the rest.
	a.states = slices.Clone(append(states, state{children: uint32(len(labels))}))
	a.labels = slices.Clone(labels)
}

// sortItems sorts items, whose indexes ascend, in linear time. It returns spare, grown.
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

// joinTwins returns the first of some equal keys, and lists the others after it
// if the Kind reports them.
func (a *automaton) joinTwins(ids []uint64) keyRef {
	if a.kind == Overlapping && len(ids) > 1 {
		if a.twins == nil {
			a.twins = make([]keyRef, len(a.shorter))
		}
		for i, id := range ids[1:] {
			a.twins[ids[i]+1] = keyRef(id + 1)
		}
	}
	return keyRef(ids[0] + 1)
}

// classify gives one column to all the bytes that are in no key, and one to each
// other byte, and makes room for as many rows as fit.
func (a *automaton) classify(denseBytes int) {
	var used [256]bool
	for _, b := range a.labels[1:] {
		used[b] = true
	}
	unused := bit(slices.Contains(used[:], false))
	var bytes []byte
	for b := range used {
		if used[b] {
			bytes = append(bytes, byte(b))
		}
	}
	// The common bytes come first, to share cache lines.
	slices.SortFunc(bytes, func(x, y byte) int { return rarity.Of(x) - rarity.Of(y) })
	for i, b := range bytes {
		a.class[b] = uint8(unused + i)
	}
	a.width = uint32(unused+len(bytes)) | 1
	a.dense = uint32(min(max(denseBytes/4/int(a.width), 1), len(a.labels)))
	a.rows = make([]uint32, a.dense*a.width)
}

// link sets the rows, failure links and chains. Each depends only on shallower states.
func (a *automaton) link() {
	row := func(s uint32) []uint32 { return a.rows[s*a.width:][:a.width] }
	for s := range uint32(len(a.labels)) {
		st := &a.states[s]
		if s > 0 {
			st.longest = a.chain(st.longest, a.states[st.fail].longest)
		}
		if s < a.dense {
			copy(row(s), row(st.fail))
		}
		for child := st.children; child < a.states[s+1].children; child++ {
			b := a.labels[child]
			if s > 0 {
				a.states[child].fail = a.step(st.fail, b)
			}
			if s < a.dense {
				row(s)[a.class[b]] = child
			}
		}
	}
}

// chain links key k, if there is one, to the longest of its prefixes, and returns
// the key that stands for its state.
func (a *automaton) chain(k, prefix keyRef) keyRef {
	if k == 0 {
		return prefix
	}
	key := view.Bytes(a.keys.at(int(k - 1)))
	a.shorter[k] = a.firstToEnd(prefix, key, 0)
	if a.kind != LeftmostFirst {
		return k
	}
	// A key never wins if an earlier one is sure to match wherever it does.
	// Without such keys, the longest match at a position is also the first listed.
	for p := a.shorter[k]; p != 0; p = a.shorter[p] {
		if p < k && (!a.edges.any() || a.length(p) <= len(key)-context && a.edges.canEnd(key, a.length(p))) {
			return prefix
		}
	}
	return k
}
