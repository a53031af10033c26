package normal

// A Cut says how a position between two characters of the normal form lies in the source.
type Cut uint8

// The cuts.
const (
	Clean    Cut = iota // between two characters
	InTangle            // between two that are mixed up in the source, such as reordered marks
	InValue             // inside the value of one character, such as the ss of ß
)

// Start returns where in the source the character at position p starts: after
// any that are skipped.
func (x *Text) Start(p int) (int, Cut) {
	i := x.editEndingAfter(p, &x.hints[0])
	switch {
	case i == len(x.edits) || x.edits[i].outStart > p:
		return x.between(i, p), Clean
	case x.edits[i].outStart < p:
		return x.edits[i].start, InValue
	case i > 0 && x.edits[i-1].end > x.edits[i].start:
		return x.edits[i].start, InTangle
	}
	return x.edits[i].start, Clean
}

// End returns where in the source the character before position p ends: after its
// ignored accents, and before any that are skipped.
func (x *Text) End(p int) (int, Cut) {
	i := x.editEndingAfter(p-1, &x.hints[1])
	switch {
	case i == len(x.edits) || x.edits[i].outStart >= p:
		return x.between(i, p), Clean
	case x.edits[i].outEnd > p:
		return x.edits[i].end, InValue
	case i+1 < len(x.edits) && x.edits[i+1].start < x.edits[i].end:
		return x.edits[i].end, InTangle
	}
	return x.edits[i].end, Clean
}

// between maps a position that lies between edits i-1 and i.
func (x *Text) between(i, p int) int {
	if i == 0 {
		return x.from + p
	}
	return x.edits[i-1].end + p - x.edits[i-1].outEnd
}

// Position returns the first position whose Start is at or after source[at]. It
// may be past the end.
func (x *Text) Position(at int) int {
	end, outEnd := x.from, 0
	for i := 0; i < len(x.edits) && x.edits[i].start < at; i++ {
		end, outEnd = x.edits[i].end, x.edits[i].outEnd
	}
	return outEnd + max(at-end, 0)
}

// editEndingAfter returns the index of the first edit whose outEnd is above p. It
// gallops from *hint, so positions that are asked for in order take O(1) each.
func (x *Text) editEndingAfter(p int, hint *int) int {
	edits, low, high := x.edits, *hint, *hint
	for step := 1; low > 0 && edits[low-1].outEnd > p; step *= 2 {
		low, high = max(low-step, 0), low-1
	}
	for step := 1; high < len(edits) && edits[high].outEnd <= p; step *= 2 {
		low, high = high+1, min(high+step, len(edits))
	}
	for low < high {
		if middle := int(uint(low+high) / 2); edits[middle].outEnd > p {
			high = middle
		} else {
			low = middle + 1
		}
	}
	*hint = low
	return low
}
