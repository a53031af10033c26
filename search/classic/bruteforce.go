package classic

// NewBruteForce returns a searcher that compares the pattern at every offset.
// It needs no tables, and a search takes O(n·m) time on the worst input.
func NewBruteForce[T Text](pattern T) Searcher {
	p := string(pattern)
	return newAlgorithm(p, func(text string, yield func(int) bool) {
		for start := 0; start+len(p) <= len(text); start++ {
			n := 0
			for n < len(p) && text[start+n] == p[n] {
				n++
			}
			if n == len(p) && !yield(start) {
				return
			}
		}
	})
}
