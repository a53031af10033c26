package sais

import "math/bits"

// fewWords is how many sortFew takes on any CPU.
const fewWords = 16

// wordsSlack is the room that a buffer needs beyond the words that it sorts.
const wordsSlack = 8

// sortWords sorts distinct words, of which those that agree under keyMask are
// in order already. buffer is at least as long. Each level of the recursion uses
// up at least 4 of the 64 bits.
func sortWords(words, buffer []uint64, keyMask uint64) {
	if sortFew(words, buffer) {
		return
	}
	var differ uint64
	for _, word := range words {
		differ |= word ^ words[0]
	}
	if differ&keyMask == 0 {
		return
	}
	width := min(bits.Len(uint(len(words)))-1, 8)
	shift := uint(max(bits.Len64(differ)-width, 0)) % 64
	mask := uint8(1<<width - 1)
	var next [256]uint16
	for _, word := range words {
		next[uint8(word>>shift)&mask]++
	}
	countsToStarts(next[:int(mask)+1])
	for _, word := range words {
		digit := uint8(word>>shift) & mask
		buffer[next[digit]] = word
		next[digit]++
	}
	copy(words, buffer)

	// Neighbouring parts that are few together are sorted together.
	start, end := 0, 0
	for _, stop := range next[:int(mask)+1] {
		if int(stop)-start > fewWords {
			if end-start > 1 {
				sortWords(words[start:end], buffer, keyMask)
			}
			start = end
		}
		end = int(stop)
	}
	sortWords(words[start:], buffer, keyMask)
}

// sortFewPortable is an insertion sort with no branch on the data.
func sortFewPortable(words []uint64) bool {
	if len(words) > fewWords {
		return false
	}
	for i := 1; i < len(words); i++ {
		word := words[i]
		for j, other := range words[:i] {
			words[j], word = min(word, other), max(word, other)
		}
		words[i] = word
	}
	return true
}
