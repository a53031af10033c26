package filter

import "slices"

// A byteClass is a set of bytes in the form that two vector shuffles test, an idea
// of Hyperscan's: b is in it if low[b%16] and high[b/16] share a bit. Each bit stands
// for one pattern of low nibbles. Past eight patterns the set gains other bytes.
type byteClass struct{ low, high [16]uint8 }

func newByteClass(set *[256]bool) (c byteClass) {
	var patterns []uint16
	for high := range c.high {
		var pattern uint16
		for low := range c.low {
			if set[16*high+low] {
				pattern |= 1 << low
			}
		}
		if pattern == 0 {
			continue
		}
		if !slices.Contains(patterns, pattern) {
			patterns = append(patterns, pattern)
		}
		bit := uint8(1) << min(slices.Index(patterns, pattern), 7)
		c.high[high] = bit
		for low := range c.low {
			c.low[low] |= bit * uint8(pattern>>low&1)
		}
	}
	return c
}

func (c *byteClass) has(b byte) bool { return c.low[b%16]&c.high[b/16] != 0 }
