//go:build !purego

package search

import "github.com/strand/strand/internal/cpu"

func shortIndex(text, pattern string) int { return shortIndexAMD64(text, pattern, uint8(cpu.Active())) }

func shortLastIndex(text, pattern string) int {
	return shortLastIndexAMD64(text, pattern, uint8(cpu.Active()))
}

func shortCount(text, pattern string) int { return shortCountAMD64(text, pattern, uint8(cpu.Active())) }
