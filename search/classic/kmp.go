package classic

import (
	"io"
	"iter"

	"github.com/strand/strand/period"
)

// A KMP is a [Searcher] that runs Knuth-Morris-Pratt on the prefix function:
// after a mismatch it goes on from the longest border of what had matched.
type KMP struct {
	algorithm
	pattern string
	prefix  []int
}

// NewKMP returns the KMP searcher of pattern. It takes O(m) time and space to
// build, and a search takes O(n) time.
func NewKMP[T Text](pattern T) *KMP {
	k := &KMP{pattern: string(pattern), prefix: period.Prefix([]byte(pattern))}
	k.algorithm = searchWith(k.pattern, k.advance)
	return k
}

// ScanOverlapping yields the offset of every occurrence in r, in order, and then
// the error if reading fails. It reads each byte once, in O(n) time and O(1) space.
func (k *KMP) ScanOverlapping(r io.Reader) iter.Seq2[int, error] {
	return scanWith(k.pattern, k.advance, r)
}

func (k *KMP) advance(matched int, text string) (state, read int) {
	pattern, prefix := k.pattern, k.prefix
	if matched == len(pattern) {
		matched = prefix[matched-1]
	}
	for i := range len(text) {
		for matched > 0 && pattern[matched] != text[i] {
			matched = prefix[matched-1]
		}
		if pattern[matched] == text[i] {
			if matched++; matched == len(pattern) {
				return matched, i + 1
			}
		}
	}
	return matched, len(text)
}
