// Package polyhash computes polynomial hashes, which can be rolled, joined and
// taken of any substring in constant time.
//
// Pick it to compare many substrings ([Table]), to hash every window of a
// stream ([Window]), or to do either on a text that changes ([Mutable]). To hash
// whole strings, hash/maphash is faster; for answers with no chance of error,
// see package suffix. It is not a cryptographic hash.
//
// The hash of the bytes s[0] … s[n-1] is their number, n, together with
//
//	s[0]·base^(n-1) + s[1]·base^(n-2) + … + s[n-1]   modulo a prime.
//
// # Error bound
//
// Equal strings always have equal hashes, and strings of different lengths
// never do. Two different strings of n bytes collide at no more than n-1 bases,
// so under [New] they collide with probability below n/2^61, whatever they are,
// provided that they were chosen without knowledge of the base or of any hash
// value. [Combine] multiplies the bounds of two independent hashers. A fixed
// base has no such bound: colliding strings can be computed for it.
package polyhash

import (
	"errors"
	"fmt"
	"math/big"
	"math/bits"
	"math/rand/v2"

	"github.com/strand/strand/internal/view"
)

// Text is any string or byte slice.
type Text interface{ ~string | ~[]byte }

// A Hasher is a choice of base and modulus, or two of them. Hashes are
// comparable only if they come from hashers with the same choice. A Hasher is
// immutable, and must be made by one of the functions that return one.
type Hasher struct{ fields []field }

// New returns a hasher with modulus 2^61-1 and a random base, in O(1) time.
func New() *Hasher { return NewSeeded(rand.Uint64()) }

// NewSeeded returns a hasher with modulus 2^61-1 and a base that depends on
// seed alone, the same on every machine and in every release. It takes O(1) time.
func NewSeeded(seed uint64) *Hasher {
	// PCG is a fixed algorithm, and spreads out seeds that are close.
	base := 2 + rand.NewPCG(seed, mersenne).Uint64()%(mersenne-3)
	return &Hasher{fields: []field{{base: base, modulus: mersenne}}}
}

// NewExplicit returns a hasher with the given base and modulus, in O(1) time.
// It is an error unless the modulus is prime and 2 <= base < modulus.
func NewExplicit(base, modulus uint64) (*Hasher, error) {
	if !new(big.Int).SetUint64(modulus).ProbablyPrime(0) { // exact below 2^64
		return nil, fmt.Errorf("polyhash: modulus %d is not prime", modulus)
	}
	if base < 2 || base >= modulus {
		return nil, fmt.Errorf("polyhash: base %d must be at least 2 and below the modulus, %d", base, modulus)
	}
	return &Hasher{fields: []field{{base: base, modulus: modulus}}}, nil
}

// Combine returns a double hasher, under which two strings collide only if they
// collide under both a and b. It is an error if a and b are the same, or if
// either is already double. It takes O(1) time.
func Combine(a, b *Hasher) (*Hasher, error) {
	if len(a.fields) != 1 || len(b.fields) != 1 {
		return nil, errors.New("polyhash: only two single hashers can be combined")
	}
	if a.fields[0] == b.fields[0] {
		return nil, errors.New("polyhash: the hashers to combine have the same base and modulus")
	}
	return &Hasher{fields: []field{a.fields[0], b.fields[0]}}, nil
}

// A Hash stands for a string. Compare hashes with ==, or use them as map keys.
// The zero Hash is that of the empty string, under every hasher.
type Hash struct {
	length int
	value  [2]uint64 // one for each field
	power  [2]uint64 // base^length, which Concat needs; 0 for the empty string
}

// Len returns the length of the hashed string, in O(1) time.
func (h Hash) Len() int { return h.length }

// Sum64 returns the value of the polynomial, in O(1) time; under a double hasher
// it is a mix of the two values. Unlike the Hash, it leaves out the length, so
// leading zero bytes do not change it.
func (h Hash) Sum64() uint64 { return mix(h.value) }

// mix packs two values below 2^32 without loss, and leaves a lone one as it is.
func mix(value [2]uint64) uint64 { return value[0] ^ bits.RotateLeft64(value[1], 32) }

// Hash returns the hash of text, in O(n) time.
func (h *Hasher) Hash(text []byte) Hash { return h.HashString(view.String(text)) }

// HashString is [Hasher.Hash] for a string.
func (h *Hasher) HashString(text string) Hash {
	if text == "" {
		return Hash{}
	}
	hash := Hash{length: len(text)}
	for i, f := range h.fields {
		hash.value[i], hash.power[i] = f.sum(text), f.power(len(text))
	}
	return hash
}

// Concat returns the hash of a's string followed by b's, in O(1) time. Both must
// come from h.
func (h *Hasher) Concat(a, b Hash) Hash {
	if a.length == 0 {
		return b
	}
	if b.length == 0 {
		return a
	}
	hash := Hash{length: a.length + b.length}
	for i, f := range h.fields {
		hash.value[i] = f.mulAdd(a.value[i], b.power[i], b.value[i])
		hash.power[i] = f.mulAdd(a.power[i], b.power[i], 0)
	}
	return hash
}
