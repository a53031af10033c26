package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/strand/strand/asm/internal/vector"
)

// andAll is the VPTERNLOG table of a & b & c.
const andAll = U8(0x80)

func sieve() {
	const w = vector.AVX512
	ascending := GLOBL("ascending", RODATA|NOPTR)
	for i := range 8 {
		DATA(8*i, U64(0x0706050403020100+0x0808080808080808*uint64(i)))
	}

	vector.Func("sieveAVX512", "func(tables *uint8, rounds int, offsets *[6]int, factor int, "+scanArguments,
		"is sieve.scanPortable, 128 positions at a time.")
	text, offsets := vector.Argument("text"), vector.Argument("offsets")
	var bytes [6]reg.GPVirtual // the text, shifted by each offset
	for i := range bytes {
		bytes[i] = GP64()
		MOVQ(Mem{Base: offsets, Disp: 8 * i}, bytes[i])
		ADDQ(text, bytes[i])
	}
	factor, lanes := w.Splat(vector.Argument("factor")), w.Load(ascending)
	at, cursor := vector.Zero(), vector.Argument("out")

	// Two vectors share the loads of each table and hide each other's latency.
	var mixed [2][3]reg.VecVirtual
	var buckets [2]reg.VecVirtual
	Label("loop")
	for v := range mixed {
		PREFETCHT0(vector.At(bytes[0], at, 1, 64*v+vector.PrefetchAhead))
		for i := range mixed[v] {
			mixed[v][i] = ZMM()
			VGF2P8MULB(vector.At(bytes[i+3], at, 1, 64*v), factor, mixed[v][i])
			VPXORD(vector.At(bytes[i], at, 1, 64*v), mixed[v][i], mixed[v][i])
		}
		buckets[v] = ZMM()
	}
	table, rounds := vector.Argument("tables"), vector.Argument("rounds")
	lookUp := func(first bool) {
		var entries [2][3]reg.VecVirtual
		for i := range 3 {
			upper := w.Load(Mem{Base: table, Disp: 128*i + 64})
			for v := range mixed {
				if entries[v][i] = ZMM(); first && i == 2 {
					entries[v][i] = buckets[v]
				}
				w.Move(Mem{Base: table, Disp: 128 * i}, entries[v][i])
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

	Comment("Write sixteen candidates at a time, real or not, so that the loop seldom repeats.")
	Label("collect")
	for v := range buckets {
		mask, found, base, count := K(), ZMM(), ZMM(), GP64()
		VPTESTMB(buckets[v], buckets[v], mask)
		VPCOMPRESSB(lanes, mask, buckets[v])
		KMOVQ(mask, count)
		POPCNTQ(count, count)
		VPBROADCASTD(at.As32(), base)
		part := GP64()
		MOVQ(cursor, part)
		LEAQ(vector.At(cursor, count, 4, 0), cursor)
		write := fmt.Sprint("write", v)
		Label(write)
		VPMOVZXBD(buckets[v].AsX(), found)
		VPADDD(base, found, found)
		w.Move(found, Mem{Base: part})
		done := fmt.Sprint("written", v)
		ADDQ(U8(64), part)
		CMPQ(part, cursor)
		JAE(LabelRef(done))
		VALIGND(U8(4), buckets[v], buckets[v], buckets[v])
		JMP(LabelRef(write))
		Label(done)
		ADDQ(U8(64), at)
	}
	CMPQ(at, vector.Argument("positions"))
	JB(LabelRef("loop"))
	SUBQ(vector.Argument("out"), cursor)
	SHRQ(U8(2), cursor)
	vector.Return(cursor)
}
