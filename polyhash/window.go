package polyhash

import "github.com/strand/strand/internal/view"

// A Window is the hash of a fixed number of bytes that slides along a text. It
// does not hold the bytes, so it takes O(1) memory whatever its length: the
// caller names the byte that leaves. It is not safe for concurrent use.
type Window struct {
	value   [2]uint64 // value[0] is only folded if lazy
	leaving [2]uint64 // -base^length, the weight of the byte that leaves
	base    uint64
	lazy    bool // there is one field, and its modulus is mersenne
	length  int
	fields  []field
	drop    [256]uint64 // if lazy: each byte times leaving[0], which spares Roll a product
}

// NewWindow returns a window over the bytes of first, in O(len(first)) time.
func NewWindow[T Text](h *Hasher, first T) *Window {
	w := new(Window) // apart from start, so that inlining keeps it off the heap
	w.start(h, view.String(first))
	return w
}

func (w *Window) start(h *Hasher, first string) {
	w.fields, w.length, w.base = h.fields, len(first), h.fields[0].base
	w.lazy = len(h.fields) == 1 && h.fields[0].modulus == mersenne
	for k, f := range h.fields {
		w.value[k], w.leaving[k] = f.sum(first), f.negate(f.power(len(first)))
	}
	for b := 1; w.lazy && b < len(w.drop); b++ {
		w.drop[b] = canonical(w.drop[b-1] + w.leaving[0])
	}
}

// Roll moves the window on by one byte, and returns the [Hash.Sum64] of what it
// then covers. The byte out must be the one that entered a window's length
// before in. It takes O(1) time.
func (w *Window) Roll(out, in byte) uint64 {
	if !w.lazy {
		return w.rollFields(out, in)
	}
	// Each step waits for the one before, so the chain through value is kept
	// short: one product, and no full reduction.
	value := fold(lazyProduct(w.value[0], w.base) + (w.drop[out] + uint64(in)))
	w.value[0] = value
	return canonical(value)
}

func (w *Window) rollFields(out, in byte) uint64 {
	for k, f := range w.fields {
		w.value[k] = f.mulAdd(uint64(out), w.leaving[k], f.mulAdd(w.value[k], f.base, uint64(in)))
	}
	return mix(w.value)
}

// Hash returns the hash of the bytes that the window covers, in O(1) time.
func (w *Window) Hash() Hash {
	if w.length == 0 {
		return Hash{}
	}
	hash := Hash{length: w.length, value: w.value}
	if w.lazy {
		hash.value[0] = canonical(w.value[0])
	}
	for k, f := range w.fields {
		hash.power[k] = f.negate(w.leaving[k])
	}
	return hash
}

// Distinct returns the number of distinct substrings of k bytes in text: 1 if k
// is 0, and 0 if k > len(text). It panics if k is negative.
//
// It takes O(n) expected time whatever k is, and space in proportion to the
// answer. It uses two fresh random bases, so on any text the answer is too low
// with probability below (n·k)²/2^123, and never too high.
func Distinct[T Text](text T, k int) int {
	if k < 0 {
		panic("polyhash: negative substring length")
	}
	if k > len(text) {
		return 0
	}
	if k == 0 {
		return 1
	}
	s := view.String(text)
	a, b := NewWindow(New(), s[:k]), NewWindow(New(), s[:k])
	seen := map[[2]uint64]struct{}{{a.Hash().Sum64(), b.Hash().Sum64()}: {}}
	for i := k; i < len(s); i++ {
		seen[[2]uint64{a.Roll(s[i-k], s[i]), b.Roll(s[i-k], s[i])}] = struct{}{}
	}
	return len(seen)
}
