// Verify generates the amd64 kernel of package multi/internal/verify.
package main

//go:generate go run . -out ../../../multi/internal/verify/walk_amd64.s -stubs ../../../multi/internal/verify/walk_stubs_amd64.go -pkg verify

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/strand/strand/asm/internal/vector"
)

// The layout of a Trie, and of a slot.
const (
	labelFactor, parentFactor, pilotFactor, bucketShift, slotCount, buckets = 0, 8, 16, 24, 32, 40
	slots, keyData, keyBounds, rootStep                                     = 64, 88, 112, 136

	slotParent, slotNode = 8, 12
)

// The layout of a Scratch: the keys found, then the walks under way, then what each
// walk has met. The last two have 16 bytes for each start.
const (
	maxBatch   = 256
	walks, met = 8 * maxBatch, 24 * maxBatch

	// A walk has its position, its node, the slot to try next, and where in met its own is.
	walkAt, walkNode, walkSlot, walkMet = 0, 4, 8, 12
	// The last node of each kind is at four times the kind.
	metTerminal, metTail, metStart = 4, 8, 12
)

type kernel struct {
	trie, scratch, text reg.GPVirtual
	steps               Mem
}

func (k kernel) field(offset int) Mem { return Mem{Base: k.trie, Disp: offset} }

// addSteps counts a step for each 16 bytes from first to end.
func (k kernel) addSteps(first, end reg.GPVirtual) {
	n := GP64()
	MOVQ(end, n)
	SUBQ(first, n)
	SHRQ(U8(4), n)
	ADDQ(n, k.steps)
}

func main() {
	ConstraintExpr("!purego")
	vector.Func("walkAVX2", "func(trie *uint64, scratch *uint32, text *byte, size int, starts *uint32, count int) (found, steps int)",
		"is Trie.walkPortable, breadth first.")
	k := kernel{trie: vector.Argument("trie"), scratch: vector.Argument("scratch"), text: vector.Argument("text"), steps: AllocLocal(8)}
	k.rounds(k.start())
	k.compareTails()
	k.collect()
	Generate()
}

// start begins a walk at every start, and returns the end of those that go on.
func (k kernel) start() reg.GPVirtual {
	in, count, own, out, zero := vector.Argument("starts"), vector.Argument("count"), vector.Zero(), GP64(), XMM()
	MOVQ(own, k.steps)
	LEAQ(Mem{Base: k.scratch, Disp: walks}, out)
	VPXOR(zero, zero, zero)
	Label("start")
	at, bits, record := GP64(), GP64(), vector.At(k.scratch, own, 1, met)
	MOVL(Mem{Base: in}, at.As32())
	VMOVDQU(zero, record)
	MOVL(at.As32(), record.Offset(metStart))
	MOVQ(at, Mem{Base: out, Disp: walkAt})
	MOVL(own.As32(), Mem{Base: out, Disp: walkMet})
	MOVBLZX(vector.At(k.text, at, 1, 0), bits.As32())
	MOVBLZX(vector.At(k.trie, bits, 1, rootStep), bits.As32())
	SHLL(U8(3), bits.As32())
	k.findSlot(out, at, nil, bits)
	ADDQ(U8(16), own)
	ADDQ(U8(4), in)
	DECQ(count)
	JNZ(LabelRef("start"))
	return out
}

// rounds takes a step of every walk until none is left. Each slot is requested a
// round before it is read, so that the cache misses overlap.
func (k kernel) rounds(out reg.GPVirtual) {
	in, end := GP64(), GP64()
	Label("round")
	LEAQ(Mem{Base: k.scratch, Disp: walks}, in)
	CMPQ(in, out)
	JE(LabelRef("walked"))
	k.addSteps(in, out)
	MOVQ(out, end)
	MOVQ(in, out)
	Label("step")
	k.step(Mem{Base: in}, out)
	ADDQ(U8(16), in)
	CMPQ(in, end)
	JB(LabelRef("step"))
	JMP(LabelRef("round"))
	Label("walked")
}

// findSlot is perfectHash.slot for the walk at out, and moves out on if there is a
// slot to try. The parent is nil for the root. Any other may have no bits to hash.
func (k kernel) findSlot(out, at, parent, bits reg.GPVirtual) {
	hash, top, summary, pilot := at, GP64(), GP64(), parent
	BZHIQ(bits, vector.At(k.text, at, 1, 0), hash)
	IMULQ(k.field(labelFactor), hash)
	if parent != nil {
		IMULQ(k.field(parentFactor), parent)
		ADDQ(parent, hash)
		TESTL(bits.As32(), bits.As32())
		CMOVQEQ(bits, hash)
	} else {
		pilot = bits
	}
	MOVQ(k.field(bucketShift), top)
	SHRXQ(top, hash, top)
	MOVQ(top, pilot)
	SHRQ(U8(3), pilot)
	MOVQ(k.field(buckets), summary)
	MOVWLZX(vector.At(summary, pilot, 2, 0), summary.As32())
	MOVBLZX(summary.As8(), pilot.As32())
	XORQ(pilot, hash)
	IMULQ(k.field(pilotFactor), hash)
	SHRQ(U8(32), hash)
	IMULQ(k.field(slotCount), hash)
	SHRQ(U8(32), hash)
	MOVL(hash.As32(), Mem{Base: out, Disp: walkSlot})
	ANDL(U8(7), top.As32())
	SHRXL(top.As32(), summary.As32(), summary.As32())
	SHRL(U8(4), summary.As32())
	ANDL(U8(16), summary.As32())
	if parent != nil {
		TESTL(bits.As32(), bits.As32())
		CMOVLEQ(bits.As32(), summary.As32())
	}
	Comment("That is 16, the size of a walk and of a slot, or else 0.")
	ADDQ(summary, out)
	IMULQ(summary, hash)
	ADDQ(k.field(slots), hash)
	PREFETCHT0(Mem{Base: hash})
}

// step follows a walk's edge, notes what it meets, and appends it at out if it goes on.
func (k kernel) step(walk Mem, out reg.GPVirtual) {
	at, slot, word, info, scratch, parent := GP64(), GP64(), GP64(), GP64(), GP64(), GP64()
	MOVL(walk.Offset(walkAt), at.As32())
	MOVL(walk.Offset(walkSlot), slot.As32())
	SHLQ(U8(4), slot)
	ADDQ(k.field(slots), slot)
	MOVQ(vector.At(k.text, at, 1, 0), word)
	XORQ(Mem{Base: slot}, word)
	MOVBLZX(Mem{Base: slot, Disp: 7}, info.As32())
	length := scratch
	MOVL(info.As32(), length.As32())
	ANDL(U8(0x38), length.As32())
	BZHIQ(length, word, word)
	SHRL(U8(3), length.As32())
	ADDQ(length, at)
	MOVL(walk.Offset(walkNode), parent.As32())
	XORL(Mem{Base: slot, Disp: slotParent}, parent.As32())
	Comment("A slot of another edge, or one that runs past the text, says nothing.")
	XORL(scratch.As32(), scratch.As32())
	ORQ(parent, word)
	CMOVLNE(scratch.As32(), info.As32())
	CMPQ(at, vector.InFrame("size"))
	CMOVLGT(scratch.As32(), info.As32())

	node, kind, own := slot, word, parent
	MOVL(Mem{Base: slot, Disp: slotNode}, node.As32())
	MOVL(walk.Offset(walkMet), own.As32())
	MOVL(info.As32(), kind.As32())
	SHRL(U8(6), kind.As32())
	LEAQ(vector.At(own, kind, 4, 0), kind)
	MOVL(node.As32(), vector.At(k.scratch, kind, 1, met))
	MOVL(at.As32(), Mem{Base: out, Disp: walkAt})
	MOVL(node.As32(), Mem{Base: out, Disp: walkNode})
	MOVL(own.As32(), Mem{Base: out, Disp: walkMet})
	SHLL(U8(3), info.As32())
	ANDL(U8(0x38), info.As32())
	k.findSlot(out, at, node, info)
}

// eachMet calls body with the address of what each walk has met.
func (k kernel) eachMet(name string, body func(record reg.GPVirtual)) {
	record, count := GP64(), vector.Argument("count")
	LEAQ(Mem{Base: k.scratch, Disp: met}, record)
	Label(name)
	body(record)
	ADDQ(U8(16), record)
	DECQ(count)
	JNZ(LabelRef(name))
}

// compareTails lets each key that was met as a tail, and is all there, replace the walk's terminal.
func (k kernel) compareTails() {
	first, end := GP64(), GP64()
	LEAQ(Mem{Base: k.scratch, Disp: walks}, first)
	MOVQ(first, end)
	k.eachMet("list", func(record reg.GPVirtual) {
		next := GP64()
		MOVQ(record, Mem{Base: end})
		LEAQ(Mem{Base: end, Disp: 16}, next)
		CMPL(Mem{Base: record, Disp: metTail}, U8(0))
		CMOVQNE(next, end)
	})
	CMPQ(first, end)
	JE(LabelRef("compared"))
	k.addSteps(first, end)

	Label("tail")
	record, ref, key, length, text, equal := GP64(), GP64(), GP64(), GP64(), GP64(), GP64()
	MOVQ(Mem{Base: first}, record)
	MOVL(Mem{Base: record, Disp: metTail}, ref.As32())
	MOVL(Mem{Base: record, Disp: metStart}, text.As32())
	MOVQ(k.field(keyBounds), length)
	MOVL(vector.At(length, ref, 4, -4), key.As32())
	MOVL(vector.At(length, ref, 4, 0), length.As32())
	SUBQ(key, length)
	LEAQ(vector.At(text, length, 1, 0), equal)
	CMPQ(equal, vector.InFrame("size"))
	JG(LabelRef("nextTail"))
	ADDQ(k.field(keyData), key)
	ADDQ(k.text, text)
	Label("compare")
	bytes := vector.AVX2.Load(Mem{Base: key})
	VPCMPEQB(Mem{Base: text}, bytes, bytes)
	VPMOVMSKB(bytes, equal.As32())
	NOTL(equal.As32())
	CMPQ(length, U8(32))
	JLE(LabelRef("last"))
	TESTL(equal.As32(), equal.As32())
	JNZ(LabelRef("nextTail"))
	ADDQ(U8(32), key)
	ADDQ(U8(32), text)
	SUBQ(U8(32), length)
	INCQ(k.steps)
	JMP(LabelRef("compare"))
	Label("last")
	BZHIL(length.As32(), equal.As32(), equal.As32())
	CMOVLNE(Mem{Base: record, Disp: metTerminal}, ref.As32())
	MOVL(ref.As32(), Mem{Base: record, Disp: metTerminal})
	Label("nextTail")
	ADDQ(U8(16), first)
	CMPQ(first, end)
	JB(LabelRef("tail"))
	Label("compared")
}

// collect writes a keys.Found for each walk that met a key, and returns.
func (k kernel) collect() {
	n := vector.Zero()
	k.eachMet("collect", func(record reg.GPVirtual) {
		start, key := GP32(), GP32()
		MOVL(Mem{Base: record, Disp: metStart}, start)
		MOVL(Mem{Base: record, Disp: metTerminal}, key)
		MOVL(start, vector.At(k.scratch, n, 8, 0))
		MOVL(key, vector.At(k.scratch, n, 8, 4))
		CMPL(key, U8(1))
		SBBQ(I8(-1), n)
	})
	steps := GP64()
	MOVQ(k.steps, steps)
	Store(steps, ReturnIndex(1))
	vector.Return(n)
}
