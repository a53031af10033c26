//go:build !purego

package cpu

// Go requires NEON of every arm64 processor.
func vectorLevels() []Level { return []Level{NEON} }
