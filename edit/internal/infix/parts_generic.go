//go:build purego || !amd64

package infix

const hasKernel = false

func (*partScanner) searchVector([]byte, int) { panic("edit: no vector kernel in this build") }
