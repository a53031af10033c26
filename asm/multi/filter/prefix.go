package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/strand/strand/asm/internal/vector"
)

// The layout of a Prefix, and of a gramTable. A lengthTable starts alike.
const (
	prefixClasses  = 0 // four tables of 16 bytes
	prefixShifts   = 64
	prefixStep     = 104
	prefixCaseBits = 112
	prefixGramAt   = 120
	prefixGrams    = 128
	prefixLengths  = 176

	tableFactor, tableShift, tableWords, tableProbes = 0, 8, 16, 40
)

// A classifier holds a Prefix's byte classes in registers.
type classifier struct {
	prefix          reg.GPVirtual
	tables          [4]reg.VecVirtual
	lowNibble, zero reg.VecVirtual
}

func newClassifier(prefix reg.GPVirtual) classifier {
	c := classifier{prefix: prefix, lowNibble: vector.AVX2.Constant(0x0F), zero: YMM()}
	for i := range c.tables {
		c.tables[i] = YMM()
		VBROADCASTI128(Mem{Base: prefix, Disp: prefixClasses + 16*i}, c.tables[i])
	}
	VPXOR(c.zero, c.zero, c.zero)
	return c
}

// runs returns a mask of the positions from text[at:] on, up to a step and below
// to, that pass the classes.
func (c classifier) runs(text, at reg.GPVirtual, to Op) reg.GPVirtual {
	var outside [2][2]reg.GPVirtual // of each class, in each vector
	for half := range 2 {
		low, high := vector.AVX2.Load(vector.At(text, at, 1, 32*half)), YMM()
		VPSRLW(U8(4), low, high)
		VPAND(c.lowNibble, low, low)
		VPAND(c.lowNibble, high, high)
		for class := range 2 {
			a, b := YMM(), YMM()
			VPSHUFB(low, c.tables[2*class], a)
			VPSHUFB(high, c.tables[2*class+1], b)
			VPAND(a, b, a)
			VPCMPEQB(c.zero, a, a)
			outside[class][half] = GP64()
			VPMOVMSKB(a, outside[class][half].As32())
		}
	}
	for _, halves := range outside {
		SHLQ(U8(32), halves[1])
		ORQ(halves[1], halves[0])
	}
	broken := outside[1][0]
	for i := range 5 {
		shifted := GP64()
		MOVQ(Mem{Base: c.prefix, Disp: prefixShifts + 8*i}, shifted)
		if i == 3 {
			Comment("Runs are mostly of eight bytes or fewer.")
			TESTQ(shifted, shifted)
			JZ(LabelRef("covered"))
		}
		SHRXQ(shifted, broken, shifted)
		ORQ(shifted, broken)
	}
	Label("covered")
	ORQ(outside[0][0], broken)
	NOTQ(broken)
	left, step := GP64(), Mem{Base: c.prefix, Disp: prefixStep}
	MOVQ(to, left)
	SUBQ(at, left)
	CMPQ(left, step)
	CMOVQGT(step, left)
	BZHIQ(left, broken, broken)
	return broken
}

func runs() {
	vector.Func("runsAVX2", "func(prefix *uint8, text *byte, starts int, out *int) (hits, total int)",
		"is Prefix.runsPortable, but writes hits. It also returns the number of their bits.")
	prefix, text, starts, cursor := vector.Argument("prefix"), vector.Argument("text"), vector.Argument("starts"), vector.Argument("out")
	c, at, total := newClassifier(prefix), vector.Zero(), vector.Zero()
	Label("loop")
	PREFETCHT0(vector.At(text, at, 1, vector.PrefetchAhead))
	mask, count := c.runs(text, at, starts), GP64()
	POPCNTQ(mask, count)
	ADDQ(count, total)
	vector.AppendHit(cursor, at, mask)
	ADDQ(Mem{Base: prefix, Disp: prefixStep}, at)
	CMPQ(at, starts)
	JL(LabelRef("loop"))
	Store(total, ReturnIndex(1))
	vector.ReturnHits(cursor, "out")
}

// A table is a gramTable's or a lengthTable's fields, in registers or in memory.
type table struct {
	factor       Op
	shift, words reg.GPVirtual
}

func loadTable(prefix reg.GPVirtual, offset int) table {
	t := table{factor: Mem{Base: prefix, Disp: offset + tableFactor}, shift: GP64(), words: GP64()}
	MOVQ(Mem{Base: prefix, Disp: offset + tableShift}, t.shift)
	MOVQ(Mem{Base: prefix, Disp: offset + tableWords}, t.words)
	return t
}

func (t table) hash(gram reg.GPVirtual) reg.GPVirtual {
	hash := GP64()
	MOVQ(gram, hash)
	IMULQ(t.factor, hash)
	SHRXQ(t.shift, hash, hash)
	return hash
}

// cut is lengthTable.cut, in place.
func (t table) cut(gram reg.GPVirtual) {
	width := t.hash(gram)
	MOVBLZX(vector.At(t.words, width, 1, 0), width.As32())
	BZHIQ(width, gram, gram)
}

// test returns a register whose lowest bit says whether the table has all the gram's bits.
func (t table) test(gram reg.GPVirtual, bits int) reg.GPVirtual {
	hash, word := t.hash(gram), GP64()
	MOVQ(hash, word)
	SHRQ(U8(6*bits), word)
	if bits == 1 {
		SHRXQ(hash, vector.At(t.words, word, 8, 0), word)
		return word
	}
	first := GP64()
	MOVQ(vector.At(t.words, word, 8, 0), word)
	SHRXQ(hash, word, first)
	SHRQ(U8(6), hash)
	SHRXQ(hash, word, word)
	ANDQ(first, word)
	return word
}

func keepGrams(name string, bits int, byLength bool) {
	vector.Func("keep"+name+"BMI2", "func(prefix *uint8, text *byte, positions *uint32, count int) int",
		"is Prefix.keepGramsPortable for at least one position.")
	prefix, text, in, out := vector.Argument("prefix"), vector.Argument("text"), vector.Argument("positions"), vector.Argument("positions")
	grams := loadTable(prefix, prefixGrams)
	var lengths table
	if byLength {
		lengths = loadTable(prefix, prefixLengths)
	}
	Comment("The answers for 64 positions are gathered in a mask. A store that waited for each would hold up later loads.")
	Label("group")
	i, mask := vector.Argument("count"), GP64()
	MOVL(U32(64), mask.As32())
	CMPQ(i, mask)
	CMOVQGT(mask, i)
	XORL(mask.As32(), mask.As32())
	Label("test")
	gram := GP64()
	MOVL(vector.At(in, i, 4, -4), gram.As32())
	MOVQ(vector.At(text, gram, 1, 0), gram)
	ORQ(Mem{Base: prefix, Disp: prefixCaseBits}, gram)
	if byLength {
		lengths.cut(gram)
	}
	known := grams.test(gram, bits)
	ANDL(U8(1), known.As32())
	LEAQ(vector.At(known, mask, 2, 0), mask)
	DECQ(i)
	JNZ(LabelRef("test"))
	TESTQ(mask, mask)
	JZ(LabelRef("kept"))
	Label("keep")
	TZCNTQ(mask, i)
	MOVL(vector.At(in, i, 4, 0), i.As32())
	MOVL(i.As32(), Mem{Base: out})
	ADDQ(U8(4), out)
	BLSRQ(mask, mask)
	JNZ(LabelRef("keep"))
	Label("kept")
	ADDQ(U32(4*64), in)
	SUBQ(U8(64), vector.InFrame("count"))
	JG(LabelRef("group"))
	SUBQ(vector.InFrame("positions"), out)
	SHRQ(U8(2), out)
	Store(out, ReturnIndex(0))
	RET()
}

func next() {
	vector.Func("nextAVX2", "func(prefix *uint8, text *byte, from, to int) int", "is Prefix.nextPortable.")
	prefix, text, at := vector.Argument("prefix"), vector.Argument("text"), vector.Argument("from")
	c, known, lengths := newClassifier(prefix), loadTable(prefix, prefixGrams), loadTable(prefix, prefixLengths)
	position, grams := GP64(), vector.Argument("text")
	ADDQ(Mem{Base: prefix, Disp: prefixGramAt}, grams)

	Label("window")
	mask := c.runs(text, at, vector.InFrame("to"))
	JZ(LabelRef("advance"))
	Label("position")
	gram := GP64()
	TZCNTQ(mask, position)
	ADDQ(at, position)
	MOVQ(vector.At(grams, position, 1, 0), gram)
	ORQ(Mem{Base: prefix, Disp: prefixCaseBits}, gram)
	CMPQ(Mem{Base: prefix, Disp: prefixGrams + tableProbes}, U8(1))
	JNE(LabelRef("twoBits"))
	TESTB(U8(1), known.test(gram, 1).As8())
	JNZ(LabelRef("done"))
	Label("tested")
	BLSRQ(mask, mask)
	JNZ(LabelRef("position"))
	Label("advance")
	ADDQ(Mem{Base: prefix, Disp: prefixStep}, at)
	CMPQ(at, vector.InFrame("to"))
	JL(LabelRef("window"))
	MOVQ(vector.InFrame("to"), position)
	Label("done")
	vector.Return(position)

	Label("twoBits")
	TESTQ(lengths.words, lengths.words)
	JZ(LabelRef("cut"))
	lengths.cut(gram)
	Label("cut")
	TESTB(U8(1), known.test(gram, 2).As8())
	JZ(LabelRef("tested"))
	JMP(LabelRef("done"))
}
