package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/strand/strand/asm/internal/vector"
)

const hitCount = 32

func filter(w vector.Width, count int) {
	doc := fmt.Sprintf("is scanner.filterPortable for %d probes.", count)
	if w == vector.AVX512 {
		doc += " The first probe's bytes must start a cache line."
	}
	vector.Func(fmt.Sprintf("filter%d%s", count, w), "func(text, pattern *byte, offsets *[6]int, at, stride, vectors int, found *int) (n, left int)", doc)
	text, pattern, offsets := vector.Argument("text"), vector.Argument("pattern"), vector.Argument("offsets")
	probes := make([]probe, count)
	for i := range probes {
		offset := GP64()
		MOVQ(Mem{Base: offsets, Disp: 8 * i}, offset)
		probes[i] = newProbe(w, text, pattern, offset)
	}
	compare := loading(probes)
	if w == vector.AVX512 {
		compare = shifting(probes)
	}
	stride, left := vector.InFrame("stride"), vector.Argument("vectors")
	at, cursor, ahead, full := vector.Argument("at"), vector.Argument("found"), vector.Argument("stride"), GP64()
	IMUL3Q(U32(2*vector.PrefetchAhead/64), ahead, ahead) // this loop is about twice as fast as the others
	ADDQ(probes[0].text, ahead)
	LEAQ(Mem{Base: cursor, Disp: vector.HitSize * hitCount}, full)

	Label("loop")
	PREFETCHT0(vector.At(ahead, at, 1, 0))
	vector.AppendHit(cursor, at, compare(at))
	ADDQ(stride, at)
	DECQ(left)
	JZ(LabelRef("done"))
	CMPQ(cursor, full)
	JB(LabelRef("loop"))
	Label("done")
	Store(left, ReturnIndex(1))
	vector.ReturnHits(cursor, "found")
}

// A comparer emits code that gives a bit for each of 64 positions where all probes agree.
type comparer func(at reg.GPVirtual) reg.GPVirtual

func loading(probes []probe) comparer {
	return func(at reg.GPVirtual) reg.GPVirtual {
		low, high := compare(vector.AVX2, probes, at, 0), compare(vector.AVX2, probes, at, 32)
		SHLQ(U8(32), high)
		ORQ(high, low)
		return low
	}
}

// shifting takes every probe's bytes from two aligned loads; see [vector.Shifter].
func shifting(probes []probe) comparer {
	const w = vector.AVX512
	var shifters []vector.Shifter
	for _, p := range probes[1:] {
		SUBQ(probes[0].text, p.text)
		shifters = append(shifters, vector.NewShifter(p.text))
	}
	return func(at reg.GPVirtual) reg.GPVirtual {
		line, next := w.Load(vector.At(probes[0].text, at, 1, 0)), w.Load(vector.At(probes[0].text, at, 1, 64))
		differ := ZMM()
		VPXORD(line, probes[0].want, differ)
		for i, s := range shifters {
			VPTERNLOGD(orXOR, s.Shift(line, next), probes[i+1].want, differ)
		}
		return zeros(differ)
	}
}
