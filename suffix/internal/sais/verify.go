package sais

// IsSuffixArray reports whether sa, which is as long as text, is its suffix array.
// Every symbol is at most 256.
//
// It repeats the induction: going through the suffixes in order, the
// one that starts just before each must be the next in its bucket. Since the
// empty suffix starts the chain, that also proves that none is missing.
func IsSuffixArray[S byte | uint16, I Offset](text []S, sa []I) bool {
	var next [257]int
	for _, c := range text {
		next[c]++
	}
	left := next
	countsToStarts(next[:])
	follows := func(p I) bool {
		c := text[p-1]
		next[c]++
		left[c]--
		return left[c] >= 0 && sa[next[c]-1] == p-1
	}
	if len(sa) > 0 && !follows(I(len(sa))) {
		return false
	}
	for _, p := range sa {
		if p < 0 || p >= I(len(sa)) || p > 0 && !follows(p) {
			return false
		}
	}
	return true
}
