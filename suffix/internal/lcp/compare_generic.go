//go:build !amd64 || purego

package lcp

import (
	"github.com/strand/strand/internal/symbol"
	"github.com/strand/strand/internal/view"
)

func compareHeads[E view.Integer, I int32 | int64](text []E, sa, lcp []I, list []uint16) []uint16 {
	return list[:compareHeadsPortable(text, sa, lcp, 0, list)]
}

func compareBodies[E view.Integer, I int32 | int64](text []E, sa, lcp []I, list []uint16) []uint16 {
	return list[:compareBodiesPortable(text, sa, lcp, list)]
}

func sampled[I int32 | int64](sa []I) uint64 { return sampledPortable(sa) }

func sharedBytes(a, b []byte) int { return symbol.SharedBytes(a, b) }
