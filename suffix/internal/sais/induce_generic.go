//go:build !amd64 || purego

package sais

func induceL[S Symbol, I Offset](text []S, sa, next, block []I, list []uint16) {
	induceLPortable(text, sa, next, block, list)
}

func induceS[S Symbol, I Offset](text []S, sa, next, block []I, list []uint16) {
	induceSPortable(text, sa, next, block, list)
}

func filter[I Offset](block []I, bound, side int64, list []uint16) []uint16 {
	return list[:filterPortable(block, 0, bound, side, list)]
}
