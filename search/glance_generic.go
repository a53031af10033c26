//go:build purego || !amd64

package search

// Without a kernel, every glance is left to the standard library.

func glance(_, _ string) int { return unsure }

func glanceBack(_, _ string) int { return unsure }

func glanceCount(_, _ string) int { return unsure }
