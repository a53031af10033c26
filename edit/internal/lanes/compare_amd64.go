//go:build !purego

package lanes

import "unsafe"

const hasKernel = true

// compareVector is Compare for whole groups, whose lengths and columns it is given.
func (q *Query) compareVector(results, lengths, columns []byte) {
	// A long run of assembly would hold up the garbage collector.
	batch := max(1<<12/len(q.narrow), 1) * Width
	lastRows := uint8(0xFF) >> (-q.length & 7)
	for len(results) > 0 {
		n, blocks := min(len(results), batch), len(q.narrow)/q.table.planes
		kernel := [...]func(results, lengths, columns, rows, carries *byte, slots, blocks int, lastRows, floor uint8) int{
			compare8, compare16, compare24,
		}[q.table.planes-1]
		read := kernel(&results[0], &lengths[0], unsafe.SliceData(columns), &q.narrow[0].low[0], &q.carries[0][0][0],
			n, blocks, lastRows, uint8(q.Floor()))
		results, lengths, columns = results[n:], lengths[n:], columns[read:]
	}
}
