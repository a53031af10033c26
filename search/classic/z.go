package classic

import "github.com/strand/strand/period"

// NewZ returns a searcher that measures, at each offset of the text, how much of
// the pattern starts there. It continues the Z algorithm from the pattern into
// the text, so the two need no joining and no separator. It takes O(m) time and
// space to build, and a search takes O(n) time.
func NewZ[T Text](pattern T) Searcher {
	p := string(pattern)
	z := period.Z([]byte(p))
	return newAlgorithm(p, func(text string, yield func(int) bool) {
		left, right := 0, 0 // text[left:right] is a prefix of the pattern
		for start := 0; start+len(p) <= len(text); start++ {
			n := 0
			if start < right {
				n = min(z[start-left], right-start)
			}
			for n < len(p) && text[start+n] == p[n] {
				n++
			}
			if start+n > right {
				left, right = start, start+n
			}
			if n == len(p) && !yield(start) {
				return
			}
		}
	})
}
