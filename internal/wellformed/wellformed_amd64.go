//go:build !purego

package wellformed

import "github.com/strand/strand/internal/cpu"

// byVector is UTF8, if there is a kernel and text is long enough for it.
func byVector(text []byte) (valid, ok bool) {
	const behind, width = 3, 32
	if cpu.Active() < cpu.AVX2 || len(text) < behind+width {
		return false, false
	}
	// Zeros stand for what comes before and after the text.
	var head, tail [behind + width]byte
	copy(head[behind:], text)
	copy(tail[:], text[len(text)-behind:])
	return checkAVX2(&head[0], 1) && checkAVX2(&text[0], (len(text)-behind)/width) &&
		checkAVX2(&text[len(text)-behind-width], 1) && checkAVX2(&tail[0], 1), true
}
