package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/strand/strand/asm/internal/vector"
)

// andAll is the VPTERNLOG table of a & b & c.
const andAll = U8(0x80)

func registerBloom(name string, probes int) {
	const w = vector.AVX512
	vector.Func("registerBloom"+name+"AVX512", "func(tables *uint8, rounds int, offsets *[6]int, factor int, "+markArguments,
		"is registerBloom.markPortable, 128 positions at a time. It starts at the cache line that text is in.")
	offsets := vector.Argument("offsets")
	shifters := make([]vector.Shifter, probes)
	for i := range shifters {
		offset := GP64()
		MOVQ(Mem{Base: offsets, Disp: 8 * i}, offset)
		shifters[i] = vector.NewShifter(offset)
	}
	factor := w.Splat(vector.Argument("factor"))
	text, at, cursor := vector.Argument("text"), vector.Argument("text"), vector.Argument("out")
	var firstRound [6]reg.VecVirtual
	tables := vector.Argument("tables")
	for i := range firstRound {
		firstRound[i] = w.Load(Mem{Base: tables, Disp: 64 * i})
	}
	ANDQ(U8(63), at)
	NEGQ(at)

	// Two vectors share the loads of each table and hide each other's latency.
	var mixed [2][3]reg.VecVirtual
	var buckets [2]reg.VecVirtual
	Label("loop")
	var lines [3]reg.VecVirtual
	for v := range lines {
		lines[v] = w.Load(vector.At(text, at, 1, 64*v))
	}
	for v := range mixed {
		PREFETCHT0(vector.At(text, at, 1, 64*v+vector.PrefetchAhead))
		shifted := func(i int) reg.VecVirtual { return shifters[i].Shift(lines[v], lines[v+1]) }
		for i := range mixed[v] {
			if mixed[v][i] = shifted(i); probes > 3 {
				other := shifted(i + 3)
				VGF2P8MULB(factor, other, other)
				VPXORD(other, mixed[v][i], mixed[v][i])
			}
		}
		buckets[v] = ZMM()
	}
	table, rounds := vector.Argument("tables"), vector.Argument("rounds")
	lookUp := func(first bool) {
		var entries [2][3]reg.VecVirtual
		for i := range 3 {
			lower, upper := firstRound[2*i], firstRound[2*i+1]
			if !first {
				lower, upper = w.Load(Mem{Base: table, Disp: 128 * i}), w.Load(Mem{Base: table, Disp: 128*i + 64})
			}
			for v := range mixed {
				if entries[v][i] = ZMM(); first && i == 2 {
					entries[v][i] = buckets[v]
				}
				w.Move(lower, entries[v][i])
				VPERMT2B(upper, mixed[v][i], entries[v][i])
			}
		}
		for v, e := range entries {
			VPTERNLOGD(andAll, e[0], e[1], e[2])
			if !first {
				VPANDD(e[2], buckets[v], buckets[v])
			}
		}
		DECQ(rounds)
	}
	lookUp(true)
	JZ(LabelRef("collect"))
	Label("round")
	ADDQ(U32(3*128), table)
	for _, m := range mixed {
		for i := range m {
			VGF2P8MULB(factor, m[i], m[i])
			VPADDB(m[(i+1)%3], m[i], m[i])
		}
	}
	lookUp(false)
	JNZ(LabelRef("round"))

	Label("collect")
	for _, b := range buckets {
		passed, mask := K(), GP64()
		VPTESTMB(b, b, passed)
		KMOVQ(passed, mask)
		vector.AppendHit(cursor, at, mask)
		ADDQ(U8(64), at)
	}
	CMPQ(at, vector.InFrame("positions"))
	JL(LabelRef("loop"))
	vector.ReturnHits(cursor, "out")
}
