// Package automaton is a plain Aho-Corasick automaton over characters. It answers
// what package multi has no call for: which keys end at one position, and how much
// of a text's end begins a key.
package automaton

import (
	"cmp"
	"slices"
)

// A State stands for a string that begins a key. States are numbered by that
// string's length, so a state's Fail comes before it.
type State int32

// Root is the state of the empty string.
const Root State = 0

// None is the key of a state that is none.
const None = -1

// An Automaton is safe for concurrent use. It takes 20 bytes for each state, and
// has at most one for each character of its keys.
type Automaton struct {
	labels   []rune  // the last character of each state
	children []State // those of s are children[s] to children[s+1], sorted by label
	fail     []State
	depth    []int32
	key      []int32
	equal    []int32 // by key
}

// New returns the automaton whose key i is symbols[bounds[i]:bounds[i+1]]. It takes
// O(len(symbols) × log(keys)).
func New(symbols []rune, bounds []int) *Automaton {
	keys := make([]int32, len(bounds)-1)
	for i := range keys {
		keys[i] = int32(i)
	}
	a := &Automaton{labels: []rune{0}, fail: []State{Root}, depth: []int32{0}, equal: make([]int32, len(keys))}
	// The queue holds, for each state that has no children yet, the keys that begin with it.
	for queue := [][]int32{keys}; len(queue) > 0; queue = queue[1:] {
		s, under := State(len(a.key)), queue[0]
		next := func(key int32) rune {
			if at := bounds[key] + int(a.depth[s]); at < bounds[key+1] {
				return symbols[at]
			}
			return None
		}
		slices.SortFunc(under, func(i, j int32) int { return cmp.Or(cmp.Compare(next(i), next(j)), cmp.Compare(i, j)) })
		a.children, a.key = append(a.children, State(len(a.labels))), append(a.key, None)
		for link := &a.key[s]; len(under) > 0 && next(under[0]) == None; under = under[1:] {
			*link, link = under[0], &a.equal[under[0]]
			*link = None
		}
		for len(under) > 0 {
			label, n, fail := next(under[0]), 1, Root
			for n < len(under) && next(under[n]) == label {
				n++
			}
			if s != Root {
				fail = a.Step(a.fail[s], label)
			}
			a.labels, a.fail, a.depth = append(a.labels, label), append(a.fail, fail), append(a.depth, a.depth[s]+1)
			queue, under = append(queue, under[:n]), under[n:]
		}
	}
	a.children = append(a.children, State(len(a.labels)))
	return a
}

// Step returns the state of the longest end of s and then symbol that has one.
func (a *Automaton) Step(s State, symbol rune) State {
	for ; ; s = a.fail[s] {
		first := a.children[s]
		if i, ok := slices.BinarySearch(a.labels[first:a.children[s+1]], symbol); ok {
			return first + State(i)
		}
		if s == Root {
			return Root
		}
	}
}

// States returns the number of states.
func (a *Automaton) States() State { return State(len(a.labels)) }

// Fail returns the state of the longest proper end of s that has one.
func (a *Automaton) Fail(s State) State { return a.fail[s] }

// Depth returns the number of characters in s.
func (a *Automaton) Depth(s State) int { return int(a.depth[s]) }

// IsLeaf reports whether s begins no longer key.
func (a *Automaton) IsLeaf(s State) bool { return a.children[s] == a.children[s+1] }

// Key returns the first key that equals s, or None.
func (a *Automaton) Key(s State) int { return int(a.key[s]) }

// NextEqual returns the next key that equals key, or None.
func (a *Automaton) NextEqual(key int) int { return int(a.equal[key]) }

// Size returns the bytes of memory that a holds.
func (a *Automaton) Size() int {
	return 4 * (cap(a.labels) + cap(a.children) + cap(a.fail) + cap(a.depth) + cap(a.key) + cap(a.equal))
}
