package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/strand/strand/asm/internal/vector"
)

// teddy takes low nibbles from the first lows of its six bytes, and high ones from
// the rest. If it makes fewer than six probes, it makes only one round.
func teddy(name string, lows int, probes ...int) {
	const w = vector.AVX2
	vector.Func("teddy"+name+"AVX2", "func(tables *uint8, rounds int, offsets *[6]int, "+markArguments,
		"is teddy.markPortable, 64 positions at a time.")
	offsets, tables := vector.Argument("offsets"), vector.Argument("tables")
	var bytes [6]reg.GPVirtual // the text, shifted by each offset
	var firstRound [6]reg.VecVirtual
	for _, i := range probes {
		bytes[i], firstRound[i] = vector.Argument("text"), YMM()
		ADDQ(Mem{Base: offsets, Disp: 8 * i}, bytes[i])
		VBROADCASTI128(Mem{Base: tables, Disp: 16 * i}, firstRound[i])
	}
	var lastRound reg.GPVirtual
	if len(probes) == len(bytes) {
		lastRound = vector.Argument("rounds")
		IMUL3Q(U8(6*16), lastRound, lastRound)
		LEAQ(vector.At(tables, lastRound, 1, -6*16), lastRound)
	}
	lowNibble, at, cursor := w.Constant(0x0F), vector.Zero(), vector.Argument("out")

	half := func(name string, skip int) reg.GPVirtual {
		var nibbles [6]reg.VecVirtual
		buckets, entry := YMM(), YMM()
		for _, i := range probes {
			source := Op(vector.At(bytes[i], at, 1, skip))
			if nibbles[i] = YMM(); i >= lows {
				VPSRLW(U8(4), w.Load(source), nibbles[i])
				source = nibbles[i]
			}
			VPAND(source, lowNibble, nibbles[i])
			if i == 0 {
				VPSHUFB(nibbles[i], firstRound[i], buckets)
			} else {
				VPSHUFB(nibbles[i], firstRound[i], entry)
				VPAND(entry, buckets, buckets)
			}
		}
		if lastRound != nil {
			laterRounds(name, tables, lastRound, nibbles, buckets)
		}
		empty := GP64()
		VPXOR(entry, entry, entry)
		VPCMPEQB(entry, buckets, buckets)
		VPMOVMSKB(buckets, empty.As32())
		return empty
	}
	Label("loop")
	PREFETCHT0(vector.At(bytes[0], at, 1, vector.PrefetchAhead))
	mask, upper := half("lower", 0), half("upper", 32)
	SHLQ(U8(32), upper)
	ORQ(upper, mask)
	NOTQ(mask)
	vector.AppendHit(cursor, at, mask)
	ADDQ(U8(64), at)
	CMPQ(at, vector.InFrame("positions"))
	JB(LabelRef("loop"))
	vector.ReturnHits(cursor, "out")
}

func laterRounds(name string, tables, lastRound reg.GPVirtual, nibbles [6]reg.VecVirtual, buckets reg.VecVirtual) {
	CMPQ(tables, lastRound)
	JE(LabelRef(name + "Done"))
	round, entry := GP64(), YMM()
	MOVQ(tables, round)
	Label(name + "Round")
	ADDQ(U8(6*16), round)
	for i, x := range nibbles {
		VPXOR(nibbles[(i+1)%6], x, x)
		VBROADCASTI128(Mem{Base: round, Disp: 16 * i}, entry)
		VPSHUFB(x, entry, entry)
		VPAND(entry, buckets, buckets)
	}
	CMPQ(round, lastRound)
	JNE(LabelRef(name + "Round"))
	Label(name + "Done")
}
