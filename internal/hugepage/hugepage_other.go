//go:build !linux

package hugepage

func prepare([]byte) {}

func collapse([]byte) {}
