//go:build purego || !amd64

package shiftor

import "github.com/strand/strand/internal/cpu"

func advance(_ cpu.Level, b *bank, finals, state *vector, symbols []byte, at int) int {
	return advancePortable(b, finals, state, symbols, at)
}
