//go:build purego || !amd64

package wavefront

const hasKernels = false

func stepVector(_, _ []int32, _, _, _ int) { panic("edit: no vector kernel in this build") }

func slideVector(_ []int32, _ int, _, _ []byte, _ int, _ bool) (int, int64) {
	panic("edit: no vector kernel in this build")
}
