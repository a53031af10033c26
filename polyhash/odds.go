package polyhash

import (
	"fmt"
	"math"
)

// Odds are probabilities of a collision among distinct strings whose hashes are
// uniform and independent. That is how usual text behaves; the package
// documentation gives the bound that holds for the worst.
type Odds struct {
	Pair          float64 // two given strings collide
	OneAgainstAll float64 // a given string collides with any of n others
	AllPairs      float64 // any two of n strings collide
}

// CollisionOdds returns the odds for n strings under a modulus, in O(1) time.
// For a double hasher, pass the product of the moduli. The odds keep their
// precision however small they are. It is an error if n is negative, or if the
// modulus is below 1 or not finite.
func CollisionOdds(n int64, modulus float64) (Odds, error) {
	if n < 0 {
		return Odds{}, fmt.Errorf("polyhash: the number of strings, %d, is negative", n)
	}
	if modulus < 1 || math.IsNaN(modulus) || math.IsInf(modulus, 0) {
		return Odds{}, fmt.Errorf("polyhash: modulus %g must be finite and at least 1", modulus)
	}
	// 1 - 1/modulus rounds to 1 from about 10^16 on, so work with logarithms.
	odds := Odds{Pair: 1 / modulus}
	if n > 0 {
		odds.OneAgainstAll = -math.Expm1(float64(n) * math.Log1p(-odds.Pair))
	}
	if n > 1 {
		odds.AllPairs = -math.Expm1(logAllDiffer(float64(n), modulus))
	}
	return odds, nil
}

// logAllDiffer returns the sum of log(1 - i/modulus) for i below n.
func logAllDiffer(n, modulus float64) float64 {
	const longestSum = 1 << 14
	if n-1 >= modulus {
		return math.Inf(-1)
	}
	if n <= longestSum {
		sum := 0.0
		for i := 1.0; i < n; i++ {
			sum += math.Log1p(-i / modulus)
		}
		return sum
	}
	// Three terms of the series of the logarithm, each summed over i. For such
	// an n, either n/modulus is tiny or a collision is certain.
	first := n * (n - 1) / 2 / modulus
	return -first * (1 + (2*n-1)/6/modulus + first/3/modulus)
}
