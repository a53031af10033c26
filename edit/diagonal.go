package edit

// maxDiagonalEdits bounds the edits that followDiagonals tries, and with that
// its worst case, which is a pass over the input for each diagonal.
const maxDiagonalEdits = 24

// followDiagonals settles the distance if it or limit is small. For 0, 1, 2…
// edits it keeps the furthest row reached on each diagonal of the table, sliding
// over equal elements for free (Ukkonen 1985): about n + d² steps.
func followDiagonals[E byte | code](a, b []E, limit int) (distance int, settled bool) {
	target := len(b) - len(a)
	if abs(target) > limit {
		return abs(target), true
	}
	// Keep a failed attempt small beside the sweep that follows it.
	budget := min(limit, 4+min(len(a), len(b))/128, maxDiagonalEdits)
	if limit <= maxDiagonalEdits && limit*limit <= 2*len(a) {
		budget = limit
	}
	if abs(target) > budget {
		return 0, false
	}

	const centre, unreached = maxDiagonalEdits + 1, -2
	var furthest [2*centre + 1]int
	for i := range furthest {
		furthest[i] = unreached
	}
	furthest[centre] = -1
	for edits := 0; edits <= budget; edits++ {
		spare := budget - edits
		first, last := max(-edits, -len(a), target-spare), min(edits, len(b), target+spare)
		left := furthest[centre+first-1]
		for k := first; k <= last; k++ {
			here, end := furthest[centre+k], min(len(a), len(b)-k)
			row := min(max(left, here+1, furthest[centre+k+1]+1), end)
			for row < end && a[row] == b[row+k] {
				row++
			}
			left, furthest[centre+k] = here, row
		}
		if furthest[centre+target] == len(a) {
			return edits, true
		}
	}
	return budget + 1, budget == limit
}
