// Verify generates the amd64 kernel of package multi/internal/verify.
package main

//go:generate go run . -out ../../../multi/internal/verify/walk_amd64.s -stubs ../../../multi/internal/verify/walk_stubs_amd64.go -pkg verify

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/strand/strand/asm/internal/vector"
)

// The layout of a Trie, a perfectHash and a slot.
const (
	first, later, keyData, keyBounds, characters, rootStep = 0, 88, 176, 200, 224, 232

	labelFactor, parentFactor, pilotFactor, bucketShift, places, buckets, slots = 0, 8, 16, 24, 32, 40, 64

	slotParent, slotNode = 8, 12
)

// The layout of a Scratch: the keys found, then the walks under way, then what each walk has met.
const (
	maxBatch   = 256
	walks, met = 8 * maxBatch, (8 + walkSize) * maxBatch

	// A walk has its position, its node, where in met its own is, and one word that
	// holds the hash of its next bytes, and then the address of their slot.
	walkAt, walkNode, walkNext, walkMet, walkSize = 0, 4, 8, 16, 24
	// The last node of each kind is at four times the kind.
	metTerminal, metTail, metStart, metSize = 4, 8, 12, 16
)

type kernel struct {
	trie, scratch, text reg.GPVirtual
	steps               Mem
}

func (k kernel) field(offset int) Mem { return Mem{Base: k.trie, Disp: offset} }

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
	MOVQ(count, k.steps)
	LEAQ(Mem{Base: k.scratch, Disp: walks}, out)
	VPXOR(zero, zero, zero)
	repeat := func() {
		ADDQ(U8(metSize), own)
		ADDQ(U8(4), in)
		DECQ(count)
		JNZ(LabelRef("start"))
	}
	Label("start")
	at, bits, table, record := GP64(), GP64(), GP64(), vector.At(k.scratch, own, 1, met)
	MOVL(Mem{Base: in}, at.As32())
	VMOVDQU(zero, record)
	MOVL(at.As32(), record.Offset(metStart))
	MOVL(own.As32(), Mem{Base: out, Disp: walkMet})
	MOVQ(k.field(characters), table)
	TESTQ(table, table)
	JZ(LabelRef("root"))
	MOVL(vector.At(k.text, at, 1, 0), bits.As32())
	ANDL(U32(0xC0C0F0), bits.As32())
	CMPL(bits.As32(), U32(0x8080E0))
	JNE(LabelRef("root"))
	k.stepByCharacter(table, at, record, out)
	repeat()
	JMP(LabelRef("started"))

	Label("root")
	MOVQ(at, Mem{Base: out, Disp: walkAt})
	MOVBLZX(vector.At(k.text, at, 1, 0), bits.As32())
	MOVBLZX(vector.At(k.trie, bits, 1, rootStep), bits.As32())
	SHLL(U8(3), bits.As32())
	BZHIQ(bits, vector.At(k.text, at, 1, 0), at)
	IMULQ(k.field(first+labelFactor), at)
	MOVQ(at, Mem{Base: out, Disp: walkNext})
	ADDQ(U8(walkSize), out)
	repeat()
	Label("started")
	return out
}

// stepByCharacter takes a first step through the characterTable.
func (k kernel) stepByCharacter(table, at reg.GPVirtual, record Mem, out reg.GPVirtual) {
	node, next := GP64(), GP64()
	MOVBLZX(vector.At(k.text, at, 1, 0), node.As32())
	for i := 1; i < 3; i++ {
		MOVBLZX(vector.At(k.text, at, 1, i), next.As32())
		SHLL(U8(6), node.As32())
		ADDL(next.As32(), node.As32())
	}
	const markers = 0xE0<<12 + 0x80<<6 + 0x80
	MOVL(vector.At(table, node, 4, -4*markers), node.As32())
	ADDQ(U8(3), at)
	zero, step := table, next
	XORL(zero.As32(), zero.As32())
	CMPQ(at, vector.InFrame("size"))
	CMOVLGT(zero.As32(), node.As32())
	MOVL(node.As32(), step.As32())
	SHRL(U8(4), node.As32())
	CMOVLCS(node.As32(), zero.As32())
	MOVL(zero.As32(), record.Offset(metTerminal))
	k.goOn(first, out, at, node, step)
}

// goOn writes the walk at out, and moves out on unless the low three bits of step are 0.
func (k kernel) goOn(table int, out, at, node, step reg.GPVirtual) {
	MOVL(at.As32(), Mem{Base: out, Disp: walkAt})
	MOVL(node.As32(), Mem{Base: out, Disp: walkNode})
	SHLL(U8(3), step.As32())
	ANDL(U8(0x38), step.As32())
	hash := at
	BZHIQ(step, vector.At(k.text, at, 1, 0), hash)
	IMULQ(k.field(table+labelFactor), hash)
	IMULQ(k.field(table+parentFactor), node)
	ADDQ(node, hash)
	MOVQ(hash, Mem{Base: out, Disp: walkNext})
	LEAQ(Mem{Base: out, Disp: walkSize}, hash)
	TESTL(step.As32(), step.As32())
	CMOVQNE(hash, out)
}

// rounds takes a step of every walk until none is left. A round is two passes, so
// that all its slots are requested before any is read, and so that the chain of
// dependent work in each is short enough for the processor to overlap several.
func (k kernel) rounds(out reg.GPVirtual) {
	in, end, table := GP64(), GP64(), GP64()
	pass := func(name string, body func()) {
		LEAQ(Mem{Base: k.scratch, Disp: walks}, in)
		CMPQ(in, out)
		JE(LabelRef("walked"))
		MOVQ(out, end)
		MOVQ(in, out)
		Label(name)
		body()
		ADDQ(U8(walkSize), in)
		CMPQ(in, end)
		JB(LabelRef(name))
	}
	LEAQ(k.field(first), table)
	Label("round")
	pass("find", func() { findSlot(table, Mem{Base: in}, out) })
	pass("step", func() { k.step(Mem{Base: in}, out) })
	LEAQ(k.field(later), table)
	JMP(LabelRef("round"))
	Label("walked")
}

// findSlot is perfectHash.slot for a walk, which it appends at out if there is a slot to try.
func findSlot(table reg.GPVirtual, walk Mem, out reg.GPVirtual) {
	field := func(offset int) Mem { return Mem{Base: table, Disp: offset} }
	hash, top, summary, pilot, place, own := GP64(), GP64(), GP64(), GP64(), XMM(), GP32()
	MOVQ(walk.Offset(walkNext), hash)
	VMOVQ(walk.Offset(walkAt), place)
	MOVL(walk.Offset(walkMet), own)
	VMOVQ(place, Mem{Base: out, Disp: walkAt})
	MOVL(own, Mem{Base: out, Disp: walkMet})
	MOVQ(field(bucketShift), top)
	SHRXQ(top, hash, top)
	MOVQ(top, pilot)
	SHRQ(U8(3), pilot)
	MOVQ(field(buckets), summary)
	MOVWLZX(vector.At(summary, pilot, 2, 0), summary.As32())
	MOVBLZX(summary.As8(), pilot.As32())
	XORQ(pilot, hash)
	IMULQ(field(pilotFactor), hash)
	SHRQ(U8(32), hash)
	IMULQ(field(places), hash)
	SHRQ(U8(32), hash)
	SHLQ(U8(4), hash)
	ADDQ(field(slots), hash)
	MOVQ(hash, Mem{Base: out, Disp: walkNext})
	ANDL(U8(7), top.As32())
	ADDL(U8(8), top.As32())
	LEAQ(Mem{Base: out, Disp: walkSize}, pilot)
	BTL(top.As32(), summary.As32())
	CMOVQCS(pilot, out)
	CMOVQCC(table, hash)
	PREFETCHT0(Mem{Base: hash})
}

// step follows a walk's edge, notes what it meets, and appends it at out if it goes on.
func (k kernel) step(walk Mem, out reg.GPVirtual) {
	at, slot, word, info, scratch, parent := GP64(), GP64(), GP64(), GP64(), GP64(), GP64()
	INCQ(k.steps)
	MOVL(walk.Offset(walkAt), at.As32())
	MOVQ(walk.Offset(walkNext), slot)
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
	MOVL(own.As32(), Mem{Base: out, Disp: walkMet})
	k.goOn(later, out, at, node, info)
}

// eachMet calls body with the address of what each walk has met.
func (k kernel) eachMet(name string, body func(record reg.GPVirtual)) {
	record, count := GP64(), vector.Argument("count")
	LEAQ(Mem{Base: k.scratch, Disp: met}, record)
	Label(name)
	body(record)
	ADDQ(U8(metSize), record)
	DECQ(count)
	JNZ(LabelRef(name))
}

// compareTails lets each key that was met as a tail, and is all there, replace the walk's terminal.
func (k kernel) compareTails() {
	in, end := GP64(), GP64()
	LEAQ(Mem{Base: k.scratch, Disp: walks}, in)
	MOVQ(in, end)
	k.eachMet("list", func(record reg.GPVirtual) {
		next := GP64()
		MOVQ(record, Mem{Base: end})
		LEAQ(Mem{Base: end, Disp: 8}, next)
		CMPL(Mem{Base: record, Disp: metTail}, U8(0))
		CMOVQNE(next, end)
	})
	CMPQ(in, end)
	JE(LabelRef("compared"))

	Label("tail")
	INCQ(k.steps)
	record, ref, key, length, text, equal := GP64(), GP64(), GP64(), GP64(), GP64(), GP64()
	MOVQ(Mem{Base: in}, record)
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
	ADDQ(U8(8), in)
	CMPQ(in, end)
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
