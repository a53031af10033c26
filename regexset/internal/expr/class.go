package expr

import (
	"cmp"
	"iter"
	"slices"
	"unicode"
	"unicode/utf8"
)

// A Class is a set of characters.
type Class struct {
	// ASCII says which bytes are members by themselves. Its upper half is false.
	ASCII  [256]bool
	First  ByteSet // the first bytes of the members
	Ranges []Range // ascending, and not touching
	Count  int     // of members
}

// A Range is the characters from Lo to Hi, both included.
type Range struct{ Lo, Hi rune }

func newClass(ranges []Range) *Class {
	c := &Class{Ranges: ranges}
	for _, r := range ranges {
		c.Count += int(r.Hi-r.Lo) + 1
		for b := firstByte(r.Lo); b <= firstByte(r.Hi); b++ {
			if b < utf8.RuneSelf || b >= firstByte(utf8.RuneSelf) {
				c.First.Add(b)
				c.ASCII[b] = b < utf8.RuneSelf
			}
		}
	}
	if c.Has(utf8.RuneError) { // which any invalid byte is read as
		c.First[2], c.First[3] = AnyByte[2], AnyByte[3]
	}
	return c
}

// firstByte returns the byte that starts r in UTF-8, even for a surrogate.
func firstByte(r rune) byte {
	switch {
	case r < utf8.RuneSelf:
		return byte(r)
	case r < 1<<11:
		return 0xC0 | byte(r>>6)
	case r < 1<<16:
		return 0xE0 | byte(r>>12)
	}
	return 0xF0 | byte(r>>18)
}

// Has reports whether r is a member, in time logarithmic in the ranges.
func (c *Class) Has(r rune) bool {
	if r < utf8.RuneSelf {
		return c.ASCII[byte(r)]
	}
	return inRanges(c.Ranges, r)
}

// Only returns the one member of c, if it has but one and only one spelling matches it.
func (c *Class) Only() (r rune, ok bool) {
	if c.Count != 1 {
		return 0, false
	}
	r = c.Ranges[0].Lo
	return r, r != utf8.RuneError && utf8.ValidRune(r)
}

// Members yields the members in order.
func (c *Class) Members() iter.Seq[rune] {
	return func(yield func(rune) bool) {
		for _, members := range c.Ranges {
			for r := members.Lo; r <= members.Hi; r++ {
				if !yield(r) {
					return
				}
			}
		}
	}
}

func inRanges(ranges []Range, r rune) bool {
	lo, hi := 0, len(ranges)
	for lo < hi {
		if mid := int(uint(lo+hi) / 2); ranges[mid].Hi < r {
			lo = mid + 1
		} else {
			hi = mid
		}
	}
	return lo < len(ranges) && ranges[lo].Lo <= r
}

// union returns the characters of all the lists as ascending ranges that do not touch.
func union(lists ...[]Range) []Range {
	all := slices.Concat(lists...)
	slices.SortFunc(all, func(a, b Range) int { return cmp.Compare(a.Lo, b.Lo) })
	merged := all[:0]
	for _, r := range all {
		if last := len(merged) - 1; last >= 0 && r.Lo <= merged[last].Hi+1 {
			merged[last].Hi = max(merged[last].Hi, r.Hi)
		} else {
			merged = append(merged, r)
		}
	}
	return merged
}

// complement returns the characters that are not in ranges, which must ascend.
func complement(ranges []Range) (others []Range) {
	next := rune(0)
	for _, r := range ranges {
		if next < r.Lo {
			others = append(others, Range{Lo: next, Hi: r.Lo - 1})
		}
		next = r.Hi + 1
	}
	if next <= unicode.MaxRune {
		others = append(others, Range{Lo: next, Hi: unicode.MaxRune})
	}
	return others
}

func subtract(ranges, unwanted []Range) []Range {
	return complement(union(complement(ranges), unwanted))
}

// appendCases appends r and every character that differs from it only in case.
func appendCases(ranges []Range, r rune) []Range {
	for c := unicode.SimpleFold(r); ; c = unicode.SimpleFold(c) {
		ranges = append(ranges, Range{Lo: c, Hi: c})
		if c == r {
			return ranges
		}
	}
}

// spellings returns r and, if anyCase, its other cases.
func spellings(r rune, anyCase bool) []Range {
	if anyCase {
		return union(appendCases(nil, r))
	}
	return []Range{{Lo: r, Hi: r}}
}

// withAllCases returns ranges, which must ascend, and their members in every other case.
func withAllCases(ranges []Range) []Range {
	var added []Range
	for _, cased := range unicode.CaseRanges {
		for r := rune(cased.Lo); r <= rune(cased.Hi); r++ {
			var room [4]Range
			cases := appendCases(room[:0], r)
			if slices.ContainsFunc(cases, func(c Range) bool { return inRanges(ranges, c.Lo) }) {
				added = append(added, cases...)
			}
		}
	}
	return union(ranges, added)
}

func fromTables(tables ...*unicode.RangeTable) []Range {
	var ranges []Range
	add := func(lo, hi, stride rune) {
		if stride == 1 {
			ranges = append(ranges, Range{Lo: lo, Hi: hi})
			return
		}
		for r := lo; r <= hi; r += stride {
			ranges = append(ranges, Range{Lo: r, Hi: r})
		}
	}
	for _, table := range tables {
		for _, r := range table.R16 {
			add(rune(r.Lo), rune(r.Hi), rune(r.Stride))
		}
		for _, r := range table.R32 {
			add(rune(r.Lo), rune(r.Hi), rune(r.Stride))
		}
	}
	return union(ranges)
}
