package verify

import (
	"math/bits"

	"github.com/strand/strand/multi/internal/keys"
)

// A characterTable holds the root's edges that are one character of three bytes, by
// code point. In a dictionary of Chinese or Japanese every character starts a walk,
// and the first step is most of them, so the kernel takes it without hashing.
//
// An entry has the node, then a bit for a terminal, then 3 bits for the node's step.
type characterTable [1 << 16]uint32

const characterBytes = 3

// isCharacter reports whether a word starts with the form of such a character.
func isCharacter(word uint64) bool { return word&0xC0C0F0 == 0x8080E0 }

// wantsCharacters reports whether the keys are such a dictionary, with nodes that fit an entry.
func wantsCharacters(list *keys.List, entries []keys.Entry, fewest int) bool {
	n := 0
	for _, e := range entries {
		if e.Length == characterBytes && list.Key(e.Key)[0]&0xF0 == 0xE0 {
			n++
		} else if e.Length < characterBytes && list.Key(e.Key)[0]&0xF0 == 0xE0 {
			return false
		}
	}
	return n >= fewest && bits.Len(uint(len(list.Data))) < 27
}

func newCharacterTable(edges []edge) *characterTable {
	t := new(characterTable)
	for i := range edges {
		if s := &edges[i].slot; s.parent == 0 && isCharacter(s.word) {
			t[s.word&0x0F<<12|s.word>>8&0x3F<<6|s.word>>16&0x3F] = s.node<<4 | uint32(s.kind()<<3|s.step())
		}
	}
	return t
}
