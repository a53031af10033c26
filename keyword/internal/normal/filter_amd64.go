//go:build !purego

package normal

import "github.com/strand/strand/internal/cpu"

// suspects is suspectsPortable, with vectors where there are any.
func (f *filter) suspects(list *suspectList, text []byte, n int, byPair bool) int {
	const fewBytes = 16 // not worth the copy below
	if cpu.Active() < cpu.AVX2 || len(text) <= fewBytes {
		return f.suspectsPortable(list, text, n, byPair)
	}
	kernel := func(list *uint16, text *byte, from, to int) int {
		if byPair {
			return byPairAVX2(&f.first[0], list, text, from, to)
		}
		return byFirstAVX2(&f.first[0], list, text, from, to)
	}
	// A round reads one byte more than it lists, so the text's end is filtered in a copy.
	from, whole, count := 0, min(n+round-1, len(text)-1)&^(round-1), 0
	if whole > 0 && !f.hasASCII {
		from = asciiPrefixAVX2(&text[0], whole)
	}
	if from < whole {
		count = kernel(&list[0], &text[from], from, whole)
	}
	if whole < n {
		var last [round + 1]byte
		copy(last[:], text[whole:])
		count += kernel(&list[count], &last[0], whole, whole+round)
	}
	for count > 0 && int(list[count-1]) >= n {
		count--
	}
	return count
}

// asciiRounds returns a length of text, which has a round or more, that is all ASCII.
func asciiRounds(text []byte) int {
	if cpu.Active() < cpu.AVX2 {
		return 0
	}
	return asciiPrefixAVX2(&text[0], len(text)&^(round-1))
}
