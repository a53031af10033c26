//go:build !amd64 || purego

package sais

func compareNeighbours[S Symbol](text []S) (less, greater uint64) {
	return compareNeighboursPortable(text)
}
