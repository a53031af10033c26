package polyhash

import "math/bits"

// mersenne is the default modulus. It is prime, and 2^61 is 1 modulo it, so a
// product is reduced by adding its high bits to its low ones.
const mersenne = 1<<61 - 1

// A field is the arithmetic of one base and one prime modulus.
type field struct{ base, modulus uint64 }

// mulAdd returns a*b + c. Both a and b must be below the modulus, or one of
// them a byte; c must be below the modulus or a byte.
func (f field) mulAdd(a, b, c uint64) uint64 {
	if f.modulus == mersenne {
		return canonical(fold(lazyProduct(a, b) + c))
	}
	hi, lo := bits.Mul64(a, b)
	lo, carry := bits.Add64(lo, c, 0)
	_, rem := bits.Div64(hi+carry, lo, f.modulus)
	return rem
}

// negate returns -a.
func (f field) negate(a uint64) uint64 {
	if a == 0 {
		return 0
	}
	return f.modulus - a
}

// power returns base^n, by repeated squaring.
func (f field) power(n int) uint64 {
	result := uint64(1)
	for square := f.base; n > 0; n >>= 1 {
		if n&1 != 0 {
			result = f.mulAdd(result, square, 0)
		}
		square = f.mulAdd(square, square, 0)
	}
	return result
}

// sum evaluates text as a polynomial at the base, by Horner's rule.
func (f field) sum(text string) uint64 {
	var value uint64
	for i := range len(text) {
		value = f.mulAdd(value, f.base, uint64(text[i]))
	}
	return value
}

// dropPrefix returns the value of y, given those of xy and x, and base^len(y).
func (f field) dropPrefix(whole, prefix, power uint64) uint64 {
	return f.mulAdd(f.negate(prefix), power, whole)
}

// lazyProduct returns a number below a + 2^61 that is a*b modulo mersenne. It
// needs b < 2^61: scaling b by 8 puts the split at bit 61 between the two words.
func lazyProduct(a, b uint64) uint64 {
	hi, lo := bits.Mul64(a, b<<3)
	return hi + lo>>3
}

// fold returns a number below mersenne + 8 that is x modulo mersenne.
func fold(x uint64) uint64 { return x&mersenne + x>>61 }

// canonical finishes the reduction of a folded number.
func canonical(x uint64) uint64 {
	if x >= mersenne {
		x -= mersenne
	}
	return x
}
