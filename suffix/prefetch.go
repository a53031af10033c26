package suffix

// lookAhead is the number of elements whose cache misses are made to overlap.
const lookAhead = 64

// prefetchAhead, called for each i in turn, keeps s[indexes[i]] on its way.
func prefetchAhead[E Token, I offset](s []E, indexes []I, i int) {
	if i%lookAhead == 0 {
		rest := indexes[min(i+lookAhead, len(indexes)):]
		prefetch(s, rest[:min(lookAhead, len(rest))])
	}
}

// touch is prefetch in plain Go. No load waits for another and the loop is short,
// so the processor has many under way at once. The sum only keeps them from being
// optimised away.
//
//go:noinline
func touch[E Token, I offset](s []E, indexes []I) (sum E) {
	for _, i := range indexes {
		if uint(i) < uint(len(s)) {
			sum += s[i]
		}
	}
	return sum
}
