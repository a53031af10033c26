package period

// Overlap returns the length of the longest suffix of a that is a prefix of b.
// It may be the whole of either. It takes O(min(len(a), len(b))) time and space.
func Overlap[E comparable](a, b []E) int {
	n := min(len(a), len(b))
	prefix, matched := Prefix(b[:n]), 0
	for _, e := range a[len(a)-n:] {
		matched = extend(b, prefix, matched, e)
	}
	return matched
}

// Merge joins words in order into a new slice, dropping from each word its
// [Overlap] with everything merged before it. It takes time linear in the
// number of words and their total length.
func Merge[E comparable](words [][]E) []E {
	var merged []E
	for _, word := range words {
		merged = append(merged, word[Overlap(merged, word):]...)
	}
	return merged
}
