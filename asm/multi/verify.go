package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"

	"github.com/strand/strand/asm/internal/vector"
)

// The layout of an entry.
const (
	entryShift  = 4 // log2 of its size
	entryKey    = 8
	entryTail   = 12
	entryAnchor = 13
	entryUnused = 14
)

func pairUp(name string, wide bool) {
	vector.Func("pairUp"+name+"AVX2",
		"func(buckets *uint32, entries *uint64, low, high, shift uint64, stride int, text *byte, candidates *uint32, count int, pairs *uint64, room int) int",
		"is tier.pairUpPortable for at least one candidate. It also requests each bucket's entries.")
	buckets, entries, text := vector.Argument("buckets"), vector.Argument("entries"), vector.Argument("text")
	low, shift, pairs := vector.Argument("low"), vector.Argument("shift"), vector.Argument("pairs")
	candidate, count, n := vector.Argument("candidates"), vector.Argument("count"), vector.Zero()
	steps, four := YMM(), YMM()
	packed := GP64()
	MOVQ(U64(0x0403020100), packed)
	VMOVQ(packed, steps.AsX())
	VPSRLDQ(U8(4), steps.AsX(), four.AsX())
	VPBROADCASTQ(four.AsX(), four)
	VPMOVZXBQ(steps.AsX(), steps)

	Label("loop")
	at, next, size, run := GP64(), GP64(), GP64(), YMM()
	MOVL(Mem{Base: candidate}, at.As32())
	IMULQ(vector.InFrame("stride"), at)
	bucket := hashGram(vector.At(text, at, 1, 0), low, vector.InFrame("high"), wide)
	SHRXQ(shift, bucket, bucket)
	MOVL(vector.At(buckets, bucket, 4, 0), next.As32())
	MOVL(vector.At(buckets, bucket, 4, 4), size.As32())
	SUBL(next.As32(), size.As32())
	SHLQ(U8(32), at)
	ORQ(next, at)
	ADDQ(next, next)
	PREFETCHT0(vector.At(entries, next, 1<<(entryShift-1), 0))
	VMOVQ(at, run.AsX())
	VPBROADCASTQ(run.AsX(), run)
	VPADDQ(steps, run, run)
	VMOVDQU(run, vector.At(pairs, n, 8, 0))
	ADDQ(size, n)
	CMPQ(n, vector.InFrame("room"))
	JG(LabelRef("done"))
	CMPQ(size, U8(4))
	JA(LabelRef("long"))
	Label("next")
	ADDQ(U8(4), candidate)
	DECQ(count)
	JNZ(LabelRef("loop"))
	Label("done")
	vector.Return(n)

	Label("long")
	NEGQ(size)
	LEAQ(vector.At(n, size, 1, 4), size)
	Label("more")
	VPADDQ(four, run, run)
	VMOVDQU(run, vector.At(pairs, size, 8, 0))
	ADDQ(U8(4), size)
	CMPQ(size, n)
	JB(LabelRef("more"))
	JMP(LabelRef("next"))
}

func weed() {
	vector.Func("weedBMI2", "func(entries *uint64, factor uint64, text *byte, starts int, pairs *uint64, count int, out *uint64) int",
		"is tier.weedPortable for at least one pair.")
	entries, text, starts := vector.Argument("entries"), vector.Argument("text"), vector.Argument("starts")
	pair, count, out := vector.Argument("pairs"), vector.Argument("count"), vector.Argument("out")
	n := vector.Zero()

	Label("loop")
	entry, start, mixed, scratch := GP64(), GP64(), GP64(), GP64()
	field := func(offset int) Mem { return vector.At(entries, entry, 1, offset) }
	MOVL(Mem{Base: pair}, entry.As32())
	MOVL(Mem{Base: pair, Disp: 4}, start.As32())
	SHLQ(U8(entryShift), entry)
	MOVBLZX(field(entryAnchor), scratch.As32())
	SUBQ(scratch, start)
	CMPQ(start, starts)
	JAE(LabelRef("next"))
	MOVBLZX(field(entryTail), mixed.As32())
	ADDQ(start, mixed)
	MOVQ(vector.At(text, mixed, 1, 0), mixed)
	IMULQ(vector.InFrame("factor"), mixed)
	ADDQ(vector.At(text, start, 1, 0), mixed)
	MOVBLZX(field(entryUnused), scratch.As32())
	SHLXQ(scratch, mixed, mixed)
	MOVL(field(entryKey), scratch.As32())
	SHLQ(U8(32), start)
	ORQ(start, scratch)
	MOVQ(scratch, vector.At(out, n, 8, 0))
	XORQ(field(0), mixed)
	CMPQ(mixed, U8(1))
	ADCQ(U8(0), n)
	Label("next")
	ADDQ(U8(8), pair)
	DECQ(count)
	JNZ(LabelRef("loop"))
	Store(n, ReturnIndex(0))
	RET()
}
