//go:build purego || !amd64

package prefetch

func keys(first *string, stride, count, from, _ int) { keysPortable(first, stride, count, from) }
