//go:build !purego

package shiftor

import "github.com/strand/strand/internal/cpu"

func advance(level cpu.Level, b *bank, finals, state *vector, symbols []byte, at int) int {
	if level < cpu.AVX2 {
		return advancePortable(b, finals, state, symbols, at)
	}
	return advanceAVX2(b.rows, &b.carried, finals, state, &symbols[0], at, len(symbols))
}
