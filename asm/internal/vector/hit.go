package vector

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// HitSize is the size of a hit: a position, then a mask of 64 from it on.
const HitSize = 16

// AppendHit writes a hit at cursor, and moves that on unless the mask is empty.
// No branch depends on the text. The mask is lost.
func AppendHit(cursor, at, mask reg.GPVirtual) {
	build.MOVQ(at, operand.Mem{Base: cursor})
	build.MOVQ(mask, operand.Mem{Base: cursor, Disp: 8})
	build.TESTQ(mask, mask)
	build.LEAQ(operand.Mem{Base: cursor, Disp: HitSize}, mask)
	build.CMOVQNE(mask, cursor)
}

// ReturnHits ends a function with the number of hits from the named argument to cursor.
func ReturnHits(cursor reg.GPVirtual, first string) {
	build.SUBQ(InFrame(first), cursor)
	build.SHRQ(operand.U8(4), cursor)
	Return(cursor)
}
