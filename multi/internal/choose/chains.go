// Package choose turns the longest key at each start into matches.
//
// The other keys at a start are prefixes of the longest, so they are known in
// advance: each key has a chain of them, longest first. Overlapping matches are the
// whole chain. A leftmost match is the first key of the chain that has allowed edges,
// unless it starts inside the match before. So the engines need hold only distinct
// keys, and need know nothing of kinds or words.
package choose

import (
	"unicode/utf8"
	"unsafe"

	"github.com/strand/strand/multi/internal/keys"
)

// A Kind is a multi.Kind.
type Kind int

// The kinds.
const (
	LeftmostLongest Kind = iota
	LeftmostFirst
	Overlapping
)

// Context is how many bytes on each side decide a match's edges.
const Context = utf8.UTFMax

// A Chooser holds the chains of a list of keys.
type Chooser struct {
	Kind  Kind
	Edges Edges

	links        []link     // by keys.Ref; none links to itself
	firstEqual   []keys.Ref // by keys.Ref: the first listed of equal keys, for the others; nil without edges
	longestChain int
}

type link struct {
	length uint32
	// next is the longest prefix that may match too. Where equal keys are all
	// reported, the chain first goes through those, from the last listed.
	next keys.Ref
}

// New links the sorted entries of list, and overwrites them with those that an
// engine must hold: one for each distinct key that can ever be chosen.
func New(list *keys.List, entries []keys.Entry, kind Kind, edges Edges) (*Chooser, []keys.Entry) {
	c := &Chooser{Kind: kind, Edges: edges, links: make([]link, list.Len()+1)}
	type prefix struct {
		key   keys.Ref
		chain int // at least the length of its chain
	}
	prefixes := []prefix{{}} // of the current key, among those kept
	kept, shared := entries[:0], uint32(0)
	for len(entries) > 0 {
		e, n := entries[0], 1
		for n < len(entries) && entries[n].Shared == entries[n].Length {
			n++
		}
		equal := entries[:n]
		entries = entries[n:]
		for c.links[prefixes[len(prefixes)-1].key].length > e.Shared {
			prefixes = prefixes[:len(prefixes)-1]
		}
		longest := prefixes[len(prefixes)-1]
		c.links[e.Key] = link{length: e.Length}
		if longest.key != 0 {
			c.links[e.Key].next = c.firstToEnd(longest.key, list.Key(e.Key), 0)
		}
		if shared = min(shared, e.Shared); kind == LeftmostFirst && c.outranked(list, e.Key) {
			continue
		}
		head := prefix{key: e.Key, chain: longest.chain + 1}
		if kind == Overlapping && n > 1 {
			head = prefix{key: c.linkEqual(equal), chain: longest.chain + n}
		}
		prefixes, c.longestChain = append(prefixes, head), max(c.longestChain, head.chain)
		kept, shared = append(kept, keys.Entry{Key: head.key, Length: e.Length, Shared: shared}), e.Length
	}
	return c, kept
}

// linkEqual chains equal keys, the first of which is linked, and returns the last.
func (c *Chooser) linkEqual(equal []keys.Entry) keys.Ref {
	if c.Edges.Any() && c.firstEqual == nil {
		c.firstEqual = make([]keys.Ref, len(c.links))
	}
	for i, e := range equal[1:] {
		c.links[e.Key] = link{length: e.Length, next: equal[i].Key}
		if c.firstEqual != nil {
			c.firstEqual[e.Key] = equal[0].Key
		}
	}
	return equal[len(equal)-1].Key
}

// outranked reports whether an earlier key is sure to match wherever k does.
// Without such keys, the longest match at a position is also the first listed.
func (c *Chooser) outranked(list *keys.List, k keys.Ref) bool {
	for p := c.links[k].next; p != 0; p = c.links[p].next {
		if p < k && (!c.Edges.Any() || c.length(p) <= c.length(k)-Context && c.Edges.canEnd(list.Key(k), c.length(p))) {
			return true
		}
	}
	return false
}

func (c *Chooser) length(k keys.Ref) int { return int(c.links[k].length) }

// firstToEnd returns the first key of the chain from k on that can end where it
// does when it stands at text[start:]. A chain leaves out the prefixes that are
// followed, within the key, by something that rules them out, so this takes O(1).
func (c *Chooser) firstToEnd(k keys.Ref, text []byte, start int) keys.Ref {
	for k != 0 && c.Edges.Any() && !c.Edges.canEnd(text, start+c.length(k)) {
		if c.firstEqual != nil && c.firstEqual[k] != 0 {
			k = c.firstEqual[k]
		}
		k = c.links[k].next
	}
	return k
}

// Size returns the bytes of memory that c holds.
func (c *Chooser) Size() int {
	return int(unsafe.Sizeof(*c)) + int(unsafe.Sizeof(link{}))*len(c.links) + 4*len(c.firstEqual)
}
