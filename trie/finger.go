package trie

import "github.com/strand/strand/internal/symbol"

// A finger is the path of forks to the key that was last deleted, from the root on.
// The next deletion starts where its key leaves that path, so keys that are
// prefixes of each other, and have a fork each, are not deleted at the cost of a
// cache miss for each byte. For the same reason the counts of deep forks are
// brought up to date only when they leave the path.
type finger[V any] struct {
	steps   []fingerStep[V]
	labels  []byte // of the steps, joined
	removed int    // keys, so far
}

type fingerStep[V any] struct {
	*fork[V]
	counted int // the value of removed that the fork's count reflects
}

// moveTo makes the path that of key, and returns what is left of key at its end.
func (g *finger[V]) moveTo(root *fork[V], key string) (rest string) {
	if len(g.steps) == 0 {
		g.push(root)
	}
	g.steps[0].fork = root // which lies within the Map, and moves if that does
	for shared := symbol.SharedBytes(key, g.labels); len(g.labels) > shared; {
		g.pop()
	}
	for rest = key[len(g.labels):]; rest != ""; rest = key[len(g.labels):] {
		f := g.end().childFor(rest[0]).fork
		if f == nil || !f.starts(rest) {
			break
		}
		g.push(f)
	}
	return rest
}

func (g *finger[V]) end() *fork[V] { return g.steps[len(g.steps)-1].fork }

func (g *finger[V]) push(f *fork[V]) {
	g.steps = append(g.steps, fingerStep[V]{fork: f, counted: g.removed})
	if len(f.label) == 1 {
		g.labels = append(g.labels, byte(f.step))
	} else {
		g.labels = append(g.labels, f.label...)
	}
}

func (g *finger[V]) pop() *fork[V] {
	last := len(g.steps) - 1
	f := g.steps[last].fork
	g.settle(last)
	g.steps[last] = fingerStep[V]{}
	g.steps, g.labels = g.steps[:last], g.labels[:len(g.labels)-len(f.label)]
	return f
}

// lift empties the path, as it must be before an insertion changes the forks.
func (g *finger[V]) lift() {
	for len(g.steps) > 0 {
		g.pop()
	}
}

// countOut records the removal of a key at the end of the path. The levels that
// may have Bloom filters, which include the root, are settled at once.
func (g *finger[V]) countOut() {
	g.removed++
	for level := range min(len(g.steps), maxBloomLevel) {
		g.settle(level)
	}
}

func (g *finger[V]) settle(level int) {
	s := &g.steps[level]
	s.count, s.counted = g.count(s.fork, level), g.removed
	s.trimBloom()
}

// count returns the number of keys of any fork, which has level forks above it.
func (g *finger[V]) count(f *fork[V], level int) int {
	if level < len(g.steps) && g.steps[level].fork == f {
		return f.count - (g.removed - g.steps[level].counted)
	}
	return f.count
}
