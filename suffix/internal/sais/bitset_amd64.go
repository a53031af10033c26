//go:build !purego

package sais

import (
	"github.com/strand/strand/internal/cpu"
	"github.com/strand/strand/internal/view"
)

func members[I Offset](s bitset, from, to int, out []I) {
	switch {
	case len(out) == 0 || cpu.Active() < cpu.AVX2:
		membersPortable(s, from, to, out)
	case view.Width[I]() == 4:
		members32(&s[0], from, to, view.Pointer[int32](out))
	default:
		members64(&s[0], from, to, view.Pointer[int64](out))
	}
}
