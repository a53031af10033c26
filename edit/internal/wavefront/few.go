package wavefront

import "github.com/strand/strand/internal/symbol"

// MaxFew is the most edits that [Few] and [NearSuffix] take. Their waves are so
// narrow that kernels and reused memory would cost more than they save.
const MaxFew = 7

// A smallWave holds diagonal k at index k+centre.
type smallWave [2*centre + 1]int

const centre = MaxFew + 1

// noEdits is the wave from which one step reaches row 0 of diagonal 0.
var noEdits = func() (w smallWave) {
	for i := range w {
		w[i] = unreached
	}
	w[centre] = -1
	return w
}()

// Few returns the Levenshtein distance of a and b, or limit+1 if that is less. The
// lengths must differ by at most limit, which must be at most MaxFew.
func Few(a, b []byte, limit int) int {
	w, target := noEdits, len(b)-len(a)
	for edits := 0; edits <= limit; edits++ {
		first, last := max(-edits, -len(a), target-(limit-edits)), min(edits, len(b), target+(limit-edits))
		left := w[centre+first-1]
		for k := first; k <= last; k++ {
			here, end := w[centre+k], min(len(a), len(b)-k)
			row := min(max(left, here+1, w[centre+k+1]+1), end)
			if row < end && a[row] == b[row+k] {
				row += symbol.SharedBytes(a[row:], b[row+k:])
			}
			left, w[centre+k] = here, row
		}
		if w[centre+target] == len(a) {
			return edits
		}
	}
	return limit + 1
}

// NearSuffix returns the length of the shortest suffix of text that is within
// distance edits of pattern. There must be one.
func NearSuffix(pattern, text []byte, distance int) int {
	w := noEdits
	for edits := 0; edits <= distance; edits++ {
		first := max(-edits, -len(pattern))
		left := w[centre+first-1]
		for k := first; k <= min(edits, len(text)); k++ {
			here := w[centre+k]
			row := min(max(left, here+1, w[centre+k+1]+1), len(pattern), len(text)-k)
			if row += SharedSuffix(pattern[:len(pattern)-row], text[:len(text)-row-k]); row == len(pattern) && edits == distance {
				return row + k
			}
			left, w[centre+k] = here, row
		}
	}
	panic("edit: no suffix at that distance")
}
