package oracle

import (
	"iter"
	"math/bits"
)

// EveryString yields every string of up to maxLength bytes from alphabet,
// shortest first.
func EveryString(alphabet string, maxLength int) iter.Seq[string] {
	return func(yield func(string) bool) {
		for queue := []string{""}; len(queue) > 0 && yield(queue[0]); queue = queue[1:] {
			if len(queue[0]) < maxLength {
				for i := range len(alphabet) {
					queue = append(queue, queue[0]+alphabet[i:i+1])
				}
			}
		}
	}
}

// Fibonacci returns the first n letters of the Fibonacci word, abaababa…
func Fibonacci(n int) string {
	previous, word := "a", "ab"
	for len(word) < n {
		previous, word = word, word+previous
	}
	return word[:n]
}

// ThueMorse returns the first n letters of the Thue-Morse word, abbabaab…
func ThueMorse(n int) string {
	word := make([]byte, n)
	for i := range word {
		word[i] = "ab"[bits.OnesCount(uint(i))%2]
	}
	return string(word)
}
