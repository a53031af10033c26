// Package wellformed checks that text is UTF-8 about as fast as it can be searched.
// The standard library branches on each character, and in a script such as
// Cyrillic takes several times as long as the search itself.
package wellformed

import "encoding/binary"

// UTF8 is utf8.Valid.
func UTF8(text []byte) bool {
	if valid, ok := byVector(text); ok {
		return valid
	}
	state := uint64(start)
	for ; len(text) >= 8; text = text[8:] {
		if binary.LittleEndian.Uint64(text)&0x8080808080808080 == 0 && state&63 == start {
			continue
		}
		for _, b := range text[:8] {
			state = next[b] >> (state & 63)
		}
	}
	for _, b := range text {
		state = next[b] >> (state & 63)
	}
	return state&63 == start
}

// A state of the automaton is the place of its six bits in a row of next, so
// that a step waits for one shift and no load.
const (
	_ = 6 * iota // failed, which nothing leaves
	start
	needOne
	needTwo
	needThree
	afterE0
	afterED
	afterF0
	afterF4
)

// next holds, for each byte, where it leads from each state.
var next = func() (rows [256]uint64) {
	for _, step := range []struct{ from, low, high, to uint64 }{
		{start, 0x00, 0x7f, start},
		{start, 0xc2, 0xdf, needOne},
		{start, 0xe0, 0xe0, afterE0},
		{start, 0xe1, 0xec, needTwo},
		{start, 0xed, 0xed, afterED},
		{start, 0xee, 0xef, needTwo},
		{start, 0xf0, 0xf0, afterF0},
		{start, 0xf1, 0xf3, needThree},
		{start, 0xf4, 0xf4, afterF4},
		{needOne, 0x80, 0xbf, start},
		{needTwo, 0x80, 0xbf, needOne},
		{needThree, 0x80, 0xbf, needTwo},
		{afterE0, 0xa0, 0xbf, needOne},
		{afterED, 0x80, 0x9f, needOne},
		{afterF0, 0x90, 0xbf, needTwo},
		{afterF4, 0x80, 0x8f, needTwo},
	} {
		for b := step.low; b <= step.high; b++ {
			rows[b] |= step.to << step.from
		}
	}
	return rows
}()
