package filter

import "github.com/strand/strand/multi/internal/raw"

// MaxGram is the most bytes that a hash covers: two words.
const MaxGram = 16

// A GramHash hashes the q bytes at a position, as low·word0 + high·word1. The
// factors are shifted so that bytes past q overflow out of the product, which
// saves masking them. The hash's top bits are the good ones.
type GramHash struct{ low, high uint64 }

// Odd constants with well-mixed bits. The first is 2^64 over the golden ratio.
const (
	mixA uint64 = 0x9E3779B97F4A7C15
	mixB uint64 = 0xD1B54A32D192ED03
)

// NewGramHash returns a hash of q bytes.
func NewGramHash(q int) GramHash { return gramHashBy(q, mixA, mixB) }

func gramHashBy(q int, low, high uint64) GramHash {
	if q <= 8 {
		return GramHash{low: low << (64 - 8*q)}
	}
	return GramHash{low: low, high: high << (128 - 8*q)}
}

// At needs 16 bytes of capacity at padded[i:], whatever q is.
func (g GramHash) At(padded []byte, i int) uint64 {
	return raw.Load(padded, i)*g.low + raw.Load(padded, i+8)*g.high
}
