package trie

import (
	"slices"

	"github.com/strand/strand/internal/symbol"
)

// A wildcardFilter's state is just the number of characters matched.
type wildcardFilter struct {
	pattern    string
	characters []rune
	offsets    []int    // where each character ends in pattern
	rests      []target // by character: the target of the pattern from there on
	plain      int      // from this character on, pattern has no dot or escape
	ending     [1]string
}

func wildcard(pattern string) selection {
	f := wildcardFilter{pattern: pattern}
	prefix := pattern
	for i := 0; i < len(pattern); {
		start := i
		if pattern[i] == '\\' && i+1 < len(pattern) {
			i++
		}
		c, size := symbol.First(pattern[i:])
		if pattern[start] == '.' {
			c = anyCharacter
		}
		if c == anyCharacter || i > start {
			prefix, f.plain = prefix[:min(len(prefix), start)], len(f.characters)+1
		}
		i += size
		f.characters, f.offsets = append(f.characters, c), append(f.offsets, i)
	}
	f.rests = make([]target, len(f.characters)+1)
	rest := target{signature: lengthBits(len(f.characters))}
	for i, c := range slices.Backward(f.characters) {
		if f.rests[i+1] = rest; c == anyCharacter {
			rest.radius = min(rest.radius+1, characterBits)
		} else {
			rest.signature ^= characterBit(c)
		}
	}
	f.rests[0] = rest
	s := withPrefix(prefix)
	s.newFilter = func() filter { return new(f) }
	return s
}

func (f *wildcardFilter) step(i int, c rune) outlook {
	switch {
	case i == len(f.characters) || f.characters[i] != c && f.characters[i] != anyCharacter:
		return dead
	case i+1 >= f.plain:
		return closed
	}
	return open
}

func (f *wildcardFilter) accepts(i int) bool { return i == len(f.characters) }

func (f *wildcardFilter) endings(i int) []string {
	f.ending[0] = f.pattern[f.offsets[i-1]:]
	return f.ending[:]
}

func (f *wildcardFilter) ahead(list []way, i int) ([]way, bool) {
	switch {
	case i == len(f.characters):
		return list, true
	case i+1 >= f.plain:
		return append(list, way{character: f.characters[i], ending: f.pattern[f.offsets[i]:], signature: f.rests[i+1].signature}), true
	}
	return append(list, way{character: f.characters[i], open: true}), f.characters[i] != anyCharacter
}

func (f *wildcardFilter) targets(list []target, i int) ([]target, bool) {
	return append(list, f.rests[i]), true
}
