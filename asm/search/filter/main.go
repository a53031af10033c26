// Filter generates the amd64 kernels with which package search reads long texts.
package main

//go:generate go run . -out ../../../search/filter_amd64.s -stubs ../../../search/filter_stubs_amd64.go -pkg search

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/strand/strand/asm/internal/vector"
	"github.com/strand/strand/asm/search/internal/probe"
)

const (
	hitCount      = 32
	prefetchAhead = 2 * vector.PrefetchAhead // these loops are about twice as fast as others
)

func main() {
	ConstraintExpr("!purego")
	for _, w := range []vector.Width{vector.AVX2, vector.AVX512} {
		for _, probes := range []int{2, 3, 6} {
			filter(w, probes)
		}
	}
	for _, probes := range []int{1, 2, 3} {
		coarse(probes)
	}
	Generate()
}

func loadProbes(w vector.Width, text, pattern, offsets reg.GPVirtual, count int) []probe.Probe {
	probes := make([]probe.Probe, count)
	for i := range probes {
		offset := GP64()
		MOVQ(Mem{Base: offsets, Disp: 8 * i}, offset)
		probes[i] = probe.New(w, text, pattern, offset)
	}
	return probes
}

func filter(w vector.Width, count int) {
	doc := fmt.Sprintf("is scanner.filterPortable for %d probes.", count)
	if w == vector.AVX512 {
		doc += " The first probe's bytes must start a cache line."
	}
	vector.Func(fmt.Sprintf("filter%d%s", count, w), "func(text, pattern *byte, offsets *[6]int, at, stride, vectors int, found *int) (n, left int)", doc)
	text, pattern, offsets := vector.Argument("text"), vector.Argument("pattern"), vector.Argument("offsets")
	probes := loadProbes(w, text, pattern, offsets, count)
	compare := loading(probes)
	if w == vector.AVX512 {
		compare = shifting(probes)
	}
	stride, left := vector.InFrame("stride"), vector.Argument("vectors")
	at, cursor, ahead, full := vector.Argument("at"), vector.Argument("found"), vector.Argument("stride"), GP64()
	IMUL3Q(U32(prefetchAhead/64), ahead, ahead)
	ADDQ(probes[0].Text, ahead)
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

func loading(probes []probe.Probe) comparer {
	return func(at reg.GPVirtual) reg.GPVirtual {
		low, high := probe.Compare(vector.AVX2, probes, at, 0), probe.Compare(vector.AVX2, probes, at, 32)
		SHLQ(U8(32), high)
		ORQ(high, low)
		return low
	}
}

// shifting takes every probe's bytes from two aligned loads; see [vector.Shifter].
func shifting(probes []probe.Probe) comparer {
	const w = vector.AVX512
	var shifters []vector.Shifter
	for _, p := range probes[1:] {
		SUBQ(probes[0].Text, p.Text)
		shifters = append(shifters, vector.NewShifter(p.Text))
	}
	return func(at reg.GPVirtual) reg.GPVirtual {
		line, next := w.Load(vector.At(probes[0].Text, at, 1, 0)), w.Load(vector.At(probes[0].Text, at, 1, 64))
		differ := ZMM()
		VPXORD(line, probes[0].Want, differ)
		for i, s := range shifters {
			VPTERNLOGD(probe.OrXOR, s.Shift(line, next), probes[i+1].Want, differ)
		}
		return probe.Zeros(differ)
	}
}
