// Package period finds how a sequence repeats itself: its borders, periods,
// rotations and overlaps, and the Z-array and prefix function behind them.
//
// Pick it for questions about one whole sequence, in linear time and with no
// index. The element type is the caller's choice: []byte(s) counts bytes,
// []rune(s) code points, and a []string tokens. Offsets and lengths are in
// elements. For repeats anywhere in a text, see package suffix.
//
// A border of s is a prefix that is also a suffix. A period of s is a length p
// such that s[i] == s[i+p] wherever both exist. They are two views of one fact:
// p is a period exactly when len(s)-p is the length of a border.
package period

// Z returns the Z-array of s: z[i] is the length of the longest common prefix
// of s and s[i:], so z[0] = len(s). It takes O(n) time.
func Z[E comparable](s []E) []int {
	z := make([]int, len(s))
	if len(s) == 0 {
		return z
	}
	z[0] = len(s)
	// s[left:right] is the copy of a prefix that reaches furthest right. Inside
	// it the answers are known, and each new equal pair moves right on.
	left, right := 0, 0
	for i := 1; i < len(s); i++ {
		n := 0
		if i < right {
			n = min(z[i-left], right-i)
		}
		for i+n < len(s) && s[n] == s[i+n] {
			n++
		}
		z[i] = n
		if i+n > right {
			left, right = i, i+n
		}
	}
	return z
}

// Prefix returns the prefix function of s, the failure table of
// Knuth-Morris-Pratt: element i is the length of the longest proper border of
// s[:i+1]. It takes O(n) time.
func Prefix[E comparable](s []E) []int {
	prefix := make([]int, len(s))
	for i := 1; i < len(s); i++ {
		prefix[i] = extend(s, prefix, prefix[i-1], s[i])
	}
	return prefix
}

// extend returns the length of the longest prefix of s that ends s[:matched]
// followed by next. It needs matched < len(s).
func extend[E comparable](s []E, prefix []int, matched int, next E) int {
	for s[matched] != next {
		if matched == 0 {
			return 0
		}
		matched = prefix[matched-1]
	}
	return matched + 1
}
