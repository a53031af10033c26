package keyword

import "hash/maphash"

// mayRepeatOften is true if some key is listed many times, and seldom otherwise. It
// counts keys by their hashes, which takes a fraction of the time that distinct does.
func mayRepeatOften(keys []string) bool {
	const often = 16
	seed, counts := maphash.MakeSeed(), make([]uint8, len(keys))
	for _, key := range keys {
		count := &counts[maphash.String(seed, key)%uint64(len(counts))]
		if *count++; *count == often {
			return true
		}
	}
	return false
}

// distinct returns the first of each set of equal keys, in order, and where each was listed.
func distinct(keys []string) (firsts []string, listed []int32) {
	seen := make(map[string]bool, len(keys))
	for i, key := range keys {
		if !seen[key] {
			seen[key], firsts, listed = true, append(firsts, key), append(listed, int32(i))
		}
	}
	return firsts, listed
}
