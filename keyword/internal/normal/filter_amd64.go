//go:build !purego

package normal

import "github.com/strand/strand/internal/cpu"

// suspects is suspectsPortable, for a filter that suspects no continuation byte.
func (f *filter) suspects(list *suspectList, text []byte, n int) int {
	if cpu.Active() < cpu.AVX2 {
		return f.suspectsPortable(list, text, n)
	}
	kernel := func(list *uint16, text *byte, from, to int) int {
		if f.hasASCII {
			return suspectsWithASCIIAVX2(&f.first[0], list, text, from, to)
		}
		return suspectsAVX2(&f.first[0], list, text, from, to)
	}
	// A round reads one byte more than it lists, so the text's end is filtered in a copy.
	whole, count := min(n+round-1, len(text)-1)&^(round-1), 0
	if whole > 0 {
		count = kernel(&list[0], &text[0], 0, whole)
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
