package prefetch

import "github.com/strand/strand/internal/view"

// Window is a good number of elements to ask for at once, and to be ahead by.
const Window = 64

// Elements starts to load s[i] for each of the indexes, which may be out of range.
func Elements[E view.Integer, I int32 | int64](s []E, indexes []I) {
	if len(s) > 0 && len(indexes) > 0 {
		elements(s, indexes)
	}
}

// Ahead keeps s[indexes[i]] on its way, if it is called for each i in turn.
func Ahead[E view.Integer, I int32 | int64](s []E, indexes []I, i int) {
	if i%Window == 0 {
		rest := indexes[min(i+Window, len(indexes)):]
		Elements(s, rest[:min(Window, len(rest))])
	}
}

// elementsPortable returns a sum only to keep the loads from being optimised away.
//
//go:noinline
func elementsPortable[E view.Integer, I int32 | int64](s []E, indexes []I) (sum E) {
	for _, i := range indexes {
		if uint64(i) < uint64(len(s)) {
			sum += s[i]
		}
	}
	return sum
}
