package trie

// Every listing is a depth-first walk, told at each edge whether to go down it.
// This file holds what is the same for both tries: where to start, what to leave
// out, and how to go on after the caller has changed the trie.

import (
	"iter"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/strand/strand/internal/symbol"
	"github.com/strand/strand/internal/view"
)

// A tree is a Map or a Ternary.
type tree[V any] interface {
	// version points to a number that changes whenever a key comes or goes.
	version() *uint64
	// traverse takes w through the tree, from the root, until it has stopped.
	traverse(w *walk[V], root place)
	// eachPrefix yields the keys that text starts with. yield must not change
	// the tree and return true.
	eachPrefix(text string, yield func(string, V) bool)
}

// A subtree is a node of either trie.
type subtree[V any] interface{ find(rest string) *V }

// An outlook tells which keys that start with a path may be wanted.
type outlook uint8

const (
	dead   outlook = iota // none
	closed                // only those that go on with one of a few endings
	open                  // any
)

// A filter picks keys by their characters. It keeps a state for each length of
// the current path.
type filter interface {
	// step derives state i+1 from state i, which is not dead.
	step(i int, c rune) outlook
	// accepts reports whether a key may end in state i.
	accepts(i int) bool
	// endings returns those of closed state i. They last until the next call.
	endings(i int) []string
	// ahead looks one character past state i. If it returns true, each wanted key
	// that goes on does so in one of the ways that it appends to list.
	ahead(list []way, i int) (_ []way, ok bool)
	// targets appends one or more that cover the wanted keys that go on from state i. Their
	// signatures leave out the characterBits of the i characters so far. If
	// sameLength is true, those keys all have the length of the first target.
	targets(list []target, i int) (_ []target, sameLength bool)
}

// A way is a character and what may follow it: just ending, or anything if open.
type way struct {
	character rune // or anyCharacter
	open      bool
	ending    string
	signature uint32 // of the key, but for the characterBits up to and including this character
}

const anyCharacter = -1

// A selection says which keys a walk yields.
type selection struct {
	backward  bool
	bound     string // forward, the least key; backward, the first that is too great
	prefix    string // of all keys; forward only
	newFilter func() filter
}

func withPrefix(prefix string) selection { return selection{bound: prefix, prefix: prefix} }

// A place is a point on the path of a walk.
type place struct {
	depth      int    // in bytes
	read       int    // the bytes that the filter has had; the others begin a character
	characters int    // that it has had
	flipped    uint32 // the characterBits of those
	onBound    bool   // the path is a prefix of the bound
}

// A walk is the state of one listing.
type walk[V any] struct {
	selection
	yield  func(string, V) bool
	filter filter
	path   []byte
	keys   []byte // the keys yielded so far, which never change, and room for more

	version *uint64
	seen    uint64 // the version at which the traversal began
	stopped bool
	resume  bool // stopped only because the tree changed
}

func selected[V any](t tree[V], s selection) iter.Seq2[string, V] {
	return func(yield func(string, V) bool) {
		w := &walk[V]{selection: s, version: t.version(), yield: yield, path: make([]byte, 0, 64)}
		if s.newFilter != nil {
			w.filter = s.newFilter()
		}
		for bounded := !s.backward; ; bounded = true {
			w.seen, w.stopped, w.resume = *w.version, false, false
			if t.traverse(w, place{onBound: bounded}); !w.resume {
				return
			}
		}
	}
}

// firstByte returns the byte at which to start among the edges from at.
func (w *walk[V]) firstByte(at place) byte {
	switch {
	case at.onBound && at.depth < len(w.bound):
		return w.bound[at.depth]
	case w.backward:
		return math.MaxUint8
	}
	return 0
}

// enter goes down an edge. If the filter finds it dead or closed, the first read
// bytes of the path are enough to make it so.
func (w *walk[V]) enter(at place, label string) (place, outlook) {
	if len(label) == 1 { // which most are, and spares a call
		w.path = append(w.path[:at.depth], label[0])
	} else {
		w.path = append(w.path[:at.depth], label...)
	}
	return w.advance(at)
}

// advance is enter for an edge that has been appended to the path.
func (w *walk[V]) advance(at place) (place, outlook) {
	depth := at.depth
	at.depth = len(w.path)
	if at.onBound {
		label, rest := view.String(w.path[depth:]), w.bound[depth:]
		if at.onBound = strings.HasPrefix(rest, label); !at.onBound && (label < rest) != w.backward {
			return at, dead
		}
	}
	if depth < len(w.prefix) {
		if n := min(at.depth, len(w.prefix)); string(w.path[depth:n]) != w.prefix[depth:n] {
			w.stopped, at.read = true, at.depth
			return at, dead
		}
	}
	for w.filter != nil && at.read < at.depth {
		c, size, stray := rune(w.path[at.read]), 1, false
		if c >= utf8.RuneSelf {
			if !utf8.FullRune(w.path[at.read:]) {
				break
			}
			c, size = symbol.First(view.String(w.path[at.read:]))
			stray = size == 1
		}
		outlook := w.filter.step(at.characters, c)
		at.read += size
		at.flipped ^= characterBit(c)
		at.characters++
		// Whether a byte is stray depends on those after it.
		if outlook == dead && stray {
			at.read = at.depth
		}
		if outlook == dead || outlook == closed && !stray && !at.onBound {
			return at, outlook
		}
	}
	return at, open
}

// visit yields the key that ends at an open place, if it is wanted.
func (w *walk[V]) visit(at place, value V) {
	if at.onBound && (at.depth < len(w.bound)) != w.backward {
		return
	}
	if w.filter != nil {
		for _, b := range w.path[at.read:at.depth] { // a character cut short
			if w.filter.step(at.characters, symbol.Stray(b)) == dead {
				return
			}
			at.characters++
		}
		if !w.filter.accepts(at.characters) {
			return
		}
	}
	w.emit(at.depth, "", value)
}

// visitEndings yields the wanted keys of the node at a closed place.
func (w *walk[V]) visitEndings(at place, node subtree[V]) {
	unread := view.String(w.path[at.read:at.depth])
	found := make([]string, 0, 4)
	for _, ending := range w.filter.endings(at.characters) {
		if rest, ok := strings.CutPrefix(ending, unread); ok && node.find(rest) != nil {
			found = append(found, rest)
		}
	}
	slices.Sort(found)
	for i := 0; i < len(found) && !w.stopped; i++ {
		w.emit(at.depth, found[i], *node.find(found[i]))
	}
}

// keyChunk is the most memory that short keys share.
const keyChunk = 1024

// emit yields the key made of depth bytes of the path and suffix.
func (w *walk[V]) emit(depth int, suffix string, value V) {
	key := append(append(w.reserve(depth+len(suffix)), w.path[:depth]...), suffix...)
	if strings.HasPrefix(view.String(key), w.prefix) {
		w.deliver(key, value)
	} else {
		w.stopped = true
	}
}

// reserve returns an empty slice with room for a key of size bytes.
func (w *walk[V]) reserve(size int) []byte {
	if size > cap(w.keys)-len(w.keys) {
		w.keys = make([]byte, 0, max(size, min(2*cap(w.keys)+64, keyChunk)))
	}
	return w.keys[len(w.keys):]
}

// deliver yields a key that was appended to the result of reserve.
func (w *walk[V]) deliver(key []byte, value V) {
	w.keys = w.keys[:len(w.keys)+len(key)]
	if !w.yield(view.String(key), value) {
		w.stopped = true
	} else if *w.version != w.seen {
		if w.stopped, w.resume, w.bound = true, true, view.String(key); !w.backward {
			w.bound += "\x00"
		}
	}
}

// prefixes is eachPrefix for a caller that may change the tree.
func prefixes[V any](t tree[V], text string) iter.Seq2[string, V] {
	return func(yield func(string, V) bool) {
		for least, resume := 0, true; resume; {
			version := *t.version()
			resume = false
			t.eachPrefix(text, func(key string, value V) bool {
				if len(key) < least {
					return true
				}
				least = len(key) + 1
				more := yield(key, value)
				resume = more && *t.version() != version
				return more && !resume
			})
		}
	}
}
