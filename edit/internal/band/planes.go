package band

// A vector kernel gives each block of a strip a lane. A block needs the carry of
// the one above, so each lane runs one column behind its neighbour, and the
// lanes look at different characters at once. Fetching a mask for each would be
// a gather. Instead the codes are cut into bit planes, as in A*PA2 (Groot
// Koerkamp 2024): a row matches a column if they agree in every plane, and the
// columns of all lanes come from one load a plane.

import (
	"encoding/binary"
	"math/bits"

	"github.com/strand/strand/internal/cpu"
)

// eachByte has the lowest bit of each byte set.
const eachByte = 0x0101010101010101

// portableHeight is the height of a strip without vectors: low enough to hug a
// narrow band, high enough to outweigh finding the frontier.
const portableHeight = 2 * wordBits

// planes holds the input of the vector kernels.
type planes struct {
	level cpu.Level
	lanes int // 0 if there is no kernel
	count int // bits in a code

	columns []byte   // by plane, then column: 0xFF where the bit is clear
	stride  int      // of columns: their number and two margins
	rows    []uint64 // by plane, then lane, the top block last: the rows where the bit is set
	digits  []byte   // scratch: 8 bits of each code
}

func (p *planes) height() int { return max(p.lanes*wordBits, portableHeight) }

// setColumns cuts columns into planes, if level has a kernel that reads them.
func (p *planes) setColumns(columns []Code, alphabet int, level cpu.Level) {
	if p.level, p.lanes = level, kernelLanes(level); p.lanes == 0 {
		return
	}
	p.count = bits.Len(uint(max(alphabet, 2) - 1))
	p.stride = len(columns) + 2*margin
	p.columns = resize(p.columns, p.count*p.stride)
	p.rows = resize(p.rows, p.count*p.lanes)
	for plane := range p.count {
		if plane%8 == 0 {
			p.setDigits(columns, 0, plane)
		}
		out, digits, shift := p.columns[plane*p.stride+margin:], p.digits, uint(plane)%8
		for j := 0; j < len(digits); j += 8 {
			unset := ^binary.LittleEndian.Uint64(digits[j:]) >> shift & eachByte
			binary.LittleEndian.PutUint64(out[j:], unset*0xFF)
		}
	}
}

// setDigits puts 8 bits of each code, from bit shift up, into digits, after
// padding arbitrary bytes and before enough to reach a multiple of 8.
func (p *planes) setDigits(codes []Code, padding, shift int) {
	p.digits = resize(p.digits, (padding+len(codes)+7)&^7)
	digits := p.digits[padding:][:len(codes)]
	for i, c := range codes {
		digits[i] = byte(c >> (shift & 31))
	}
}

// advance is [Grid.advancePortable] for columns first to end. carries includes its margins.
func (p *planes) advance(strip []Code, padding, first, end int, carries []carry) {
	blocks := (padding + len(strip)) / wordBits
	for plane := range p.count {
		if plane%8 == 0 {
			p.setDigits(strip, padding, plane)
		}
		for b := range blocks {
			p.rows[(plane+1)*p.lanes-1-b] = packBits((*[wordBits]byte)(p.digits[b*wordBits:]), uint(plane))
		}
	}
	p.runKernel(margin+first, end-first, blocks, paddedColumn(padding).Minus, carries)
}

// packBits returns one bit of each digit.
func packBits(digits *[wordBits]byte, bit uint) (packed uint64) {
	const gather = 0x0102040810204080 // moves the low bit of byte i to bit 56+i
	for i := 0; i < wordBits; i += 8 {
		spread := binary.LittleEndian.Uint64(digits[i:]) >> (bit % 8) & eachByte
		packed = packed>>8 | spread*gather&(0xFF<<56)
	}
	return packed
}
