//go:build purego || !amd64

package band

import "github.com/strand/strand/internal/cpu"

func kernelLanes(cpu.Level) int { return 0 }

func (*planes) runKernel(_, _, _ int, _ uint64, _ []carry) {
	panic("edit: no vector kernel in this build")
}
