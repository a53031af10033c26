//go:build purego || !amd64

package trie

func within(found *slotList, signatures []uint32, targets []target) int {
	return withinPortable(found, signatures, targets)
}
