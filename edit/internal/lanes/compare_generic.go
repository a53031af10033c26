//go:build purego || !amd64

package lanes

const hasKernel = false

func (*Query) compareVector(_, _, _ []byte) { panic("edit: no vector kernel in this build") }
