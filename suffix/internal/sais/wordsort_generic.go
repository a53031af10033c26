//go:build !amd64 || purego

package sais

func sortFew(words, _ []uint64) bool { return sortFewPortable(words) }

func sortKeys(words, buffer []uint64, keyMask uint64) { sortWords(words, buffer, keyMask) }
