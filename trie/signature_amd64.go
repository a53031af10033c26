//go:build !purego

package trie

import "github.com/strand/strand/internal/cpu"

// within needs a target, and signatures that are padded as a table's are.
func within(found *slotList, signatures []uint32, targets []target) int {
	if cpu.Active() == cpu.Portable {
		return withinPortable(found, signatures, targets)
	}
	return withinAVX2(&found[0], &signatures[0], len(signatures), &targets[0].signature, len(targets))
}
