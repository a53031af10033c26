//go:build purego || !amd64

package search

// Without a kernel, every short text is left to the standard library.

func shortIndex(_, _ string) int { return unsure }

func shortLastIndex(_, _ string) int { return unsure }

func shortCount(_, _ string) int { return unsure }
