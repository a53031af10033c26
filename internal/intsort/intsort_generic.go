//go:build purego || !amd64

package intsort

func partition(words []uint64, pivot uint64) int { return partitionPortable(words, pivot) }

func sortFew(words []uint64) bool { return sortFewPortable(words) }
