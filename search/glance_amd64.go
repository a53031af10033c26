//go:build !purego

package search

import "github.com/strand/strand/internal/cpu"

func glance(text, pattern string) int { return glanceForward(text, pattern, uint8(cpu.Active())) }

func glanceBack(text, pattern string) int { return glanceBackward(text, pattern, uint8(cpu.Active())) }

func glanceCount(text, pattern string) int { return glanceCounting(text, pattern, uint8(cpu.Active())) }
