// Package verify finds the longest key that starts at a given position of a text.
//
// It walks a trie whose edges hold up to seven bytes, so most walks take one or two
// steps, and a walk through Chinese takes one for each character. A node steps as
// far as its shortest key allows. Its children are found by a perfect hash of the
// node and those bytes, so a step reads one slot, however many keys there are and
// however alike. The last bytes of a key that has a node to itself are not in the
// trie, but compared with the list.
//
// One walk waits on a cache miss at each step and mispredicts its end. So a batch of
// walks goes breadth first: every walk takes a step, and those that ended drop out,
// with no branch on the text.
package verify

import (
	"bytes"
	"unsafe"

	"github.com/strand/strand/internal/cpu"
	"github.com/strand/strand/multi/internal/keys"
	"github.com/strand/strand/multi/internal/raw"
)

// maxLabel leaves one byte of a word for what else a slot says.
const maxLabel = 7

// Overread is how far past the text [Trie.Walk] may read, from the AVX2 level on.
const Overread = 32

// A Trie holds distinct keys. The kernel knows its layout, down to rootStep.
type Trie struct {
	// The edges that a walk hashes first are kept apart from the rest. They are the
	// most used, and so lie on fewer pages.
	first, later perfectHash
	list         keys.List
	characters   *characterTable // or nil
	rootStep     [256]uint8      // by first byte: how many bytes the first step hashes

	level cpu.Level
}

// A slot is a node and the edge that leads to it.
type slot struct {
	// The low bytes of word are the edge's label. It starts with the bytes that the
	// parent hashes, and goes on while all the keys below agree. The top byte has,
	// from its lowest bit, how many bytes this node hashes (3 bits; 0 if it has no
	// child), the label's length (3 bits) and a kind (2 bits).
	word   uint64
	parent uint32 // its node; 0 is the root
	node   uint32 // a keys.Ref, unless the kind is inner
}

// The kinds of slot.
const (
	inner    = iota
	terminal // a key ends here
	tail     // only one key is below, and it goes on
)

func newSlot(label uint64, length, step, kind int, parent, node uint32) slot {
	return slot{word: label&lowBytes(length) | uint64(step|length<<3|kind<<6)<<56, parent: parent, node: node}
}

func (s *slot) step() int   { return int(s.word >> 56 & 7) }
func (s *slot) length() int { return int(s.word >> 59 & 7) }
func (s *slot) kind() int   { return int(s.word >> 62) }

func lowBytes(n int) uint64 { return 1<<(8*uint(n)&63) - 1 }

// Longest returns the longest key at text[start:], or 0, and the steps that took.
// If lower is set, it reads A to Z as a to z.
func (t *Trie) Longest(text []byte, start int, lower bool) (longest keys.Ref, steps int) {
	parent, edges := uint32(0), &t.first
	for at, step := start, 0; at < len(text); {
		word := raw.LoadUpTo(text, at)
		if lower {
			word = raw.Lower(word)
		}
		if parent == 0 {
			step = int(t.rootStep[byte(word)])
		}
		s := edges.slot(edges.of(parent, word&lowBytes(step)))
		steps++
		if at += s.length(); (s.word^word)&lowBytes(s.length())|uint64(s.parent^parent) != 0 || at > len(text) {
			break
		}
		switch s.kind() {
		case terminal:
			longest = keys.Ref(s.node)
		case tail:
			key := t.list.Key(keys.Ref(s.node))
			if steps += 1 + len(key)/32; hasKey(text[start:], key, lower) {
				longest = keys.Ref(s.node)
			}
		}
		if parent != 0 || t.characters == nil || !isCharacter(word) {
			edges = &t.later
		}
		if parent, step = s.node, s.step(); step == 0 {
			break
		}
	}
	return longest, steps
}

func hasKey(text, key []byte, lower bool) bool {
	if !lower || len(text) < len(key) {
		return bytes.HasPrefix(text, key)
	}
	for at := 0; at < len(key); at += maxLabel {
		if (raw.Lower(raw.LoadUpTo(text, at))^raw.Load(key, at))&lowBytes(min(len(key)-at, maxLabel)) != 0 {
			return false
		}
	}
	return true
}

// MaxBatch is the most starts for one [Trie.Walk]. Their scratch stays in the first-level cache.
const MaxBatch = 256

// A Scratch is the memory of one search. The kernel knows its layout.
type Scratch struct {
	found [MaxBatch]keys.Found
	_     [MaxBatch][10]uint32 // the kernel's walks, and what each has met
}

// Walk returns the starts that have a key, in their order, each with the longest,
// and the steps that took. There must be 1 to MaxBatch starts, all within the text.
// If lower is set, it reads A to Z as a to z, and takes the walks one by one.
func (t *Trie) Walk(s *Scratch, text []byte, starts []uint32, lower bool) (found []keys.Found, steps int) {
	n, steps := t.walk(s, text, starts, lower)
	return s.found[:n], steps
}

func (t *Trie) walkPortable(s *Scratch, text []byte, starts []uint32, lower bool) (n, steps int) {
	for _, start := range starts {
		key, took := t.Longest(text, int(start), lower)
		s.found[n] = keys.Found{Start: start, Key: key}
		n += raw.Bit(key != 0)
		steps += took
	}
	return n, steps
}

// Keys returns the keys in t, in no order.
func (t *Trie) Keys() (refs []keys.Ref) {
	for _, slots := range [][]slot{t.first.slots, t.later.slots} {
		for i := range slots {
			if slots[i].kind() != inner {
				refs = append(refs, keys.Ref(slots[i].node))
			}
		}
	}
	return refs
}

// Size returns the bytes of memory that t holds, beside its list.
func (t *Trie) Size() int {
	return int(unsafe.Sizeof(*t)) + t.first.size() + t.later.size() + raw.Bit(t.characters != nil)*int(unsafe.Sizeof(*t.characters))
}
