//go:build purego || !(amd64 || arm64)

package cpu

func vectorLevels() []Level { return nil }
