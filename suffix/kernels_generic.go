//go:build !amd64 || purego

package suffix

func induceFalling[S symbol, I offset](text []S, sa, next []I, from, to int) {
	induceFallingPortable(text, sa, next, from, to)
}

func induceRising[S symbol, I offset](text []S, sa, next []I, from, to int) {
	induceRisingPortable(text, sa, next, from, to)
}

func matchHeads[E Token, I offset](text []E, sa, lcp []I, from, to int) {
	matchHeadsPortable(text, sa, lcp, from, to)
}

func prefetch[E Token, I offset]([]E, []I) {}

func sortFew(words []uint64) { sortFewPortable(words) }
