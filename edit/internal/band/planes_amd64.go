//go:build !purego

package band

import "github.com/strand/strand/internal/cpu"

func kernelLanes(level cpu.Level) int {
	switch level {
	case cpu.AVX512:
		return 16
	case cpu.AVX2:
		return 12
	default:
		return 0
	}
}

// runKernel advances blocks over width columns, from index start of the carries
// and of each plane. The kernels stay within the margins of both.
func (p *planes) runKernel(start, width, blocks int, padding uint64, carries []carry) {
	columns := &p.columns[start-(p.lanes-1)]
	if p.level == cpu.AVX512 {
		advanceAVX512(&p.rows[0], columns, p.stride, p.count, &carries[start], width, blocks, padding)
	} else {
		advanceAVX2(&p.rows[0], columns, p.stride, p.count, &carries[start], width, blocks, padding)
	}
}
