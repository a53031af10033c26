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
		{from: start, low: 0x00, high: 0x7f, to: start},
		{from: start, low: 0xc2, high: 0xdf, to: needOne},
		{from: start, low: 0xe0, high: 0xe0, to: afterE0},
		{from: start, low: 0xe1, high: 0xec, to: needTwo},
		{from: start, low: 0xed, high: 0xed, to: afterED},
		{from: start, low: 0xee, high: 0xef, to: needTwo},
		{from: start, low: 0xf0, high: 0xf0, to: afterF0},
		{from: start, low: 0xf1, high: 0xf3, to: needThree},
		{from: start, low: 0xf4, high: 0xf4, to: afterF4},
		{from: needOne, low: 0x80, high: 0xbf, to: start},
		{from: needTwo, low: 0x80, high: 0xbf, to: needOne},
		{from: needThree, low: 0x80, high: 0xbf, to: needTwo},
		{from: afterE0, low: 0xa0, high: 0xbf, to: needOne},
		{from: afterED, low: 0x80, high: 0x9f, to: needOne},
		{from: afterF0, low: 0x90, high: 0xbf, to: needTwo},
		{from: afterF4, low: 0x80, high: 0x8f, to: needTwo},
	} {
		for b := step.low; b <= step.high; b++ {
			rows[b] |= step.to << step.from
		}
	}
	return rows
}()
