//go:build !purego

package filter

import (
	"unsafe"

	"github.com/strand/strand/internal/cpu"
	"github.com/strand/strand/multi/internal/raw"
)

func (f *teddy) mark(padded []byte, positions int, out []hit) int {
	switch {
	case f.level < cpu.AVX2:
		return f.markPortable(padded, positions, out)
	case f.oneByte && len(f.rounds) == 1:
		return teddyByteAVX2(&f.rounds[0][0][0], 1, &f.offsets, &padded[0], positions, &out[0].at)
	case f.short:
		return teddyShortAVX2(&f.rounds[0][0][0], len(f.rounds), &f.offsets, &padded[0], positions, &out[0].at)
	default:
		return teddyLongAVX2(&f.rounds[0][0][0], len(f.rounds), &f.offsets, &padded[0], positions, &out[0].at)
	}
}

func (f *registerBloom) mark(padded []byte, positions int, out []hit) int {
	if f.level < cpu.AVX512 {
		return f.markPortable(padded, positions, out)
	}
	var n int
	if f.short {
		n = registerBloomShortAVX512(&f.rounds[0][0][0], len(f.rounds), &f.offsets, fieldFactor, &padded[0], positions, &out[0].at)
	} else {
		n = registerBloomLongAVX512(&f.rounds[0][0][0], len(f.rounds), &f.offsets, fieldFactor, &padded[0], positions, &out[0].at)
	}
	if n > 0 && out[0].at < 0 {
		out[0] = hit{mask: out[0].mask >> -out[0].at}
	}
	return n
}

func (f *bloom) mark(padded []byte, tries int, out []hit) int {
	switch {
	case f.level < cpu.AVX2:
		return f.markPortable(padded, tries, out)
	case f.hash.high == 0:
		return bloomNarrowBMI2(&f.words[0], f.hash.low, 0, f.shift, f.stride, &padded[0], tries, &out[0].at)
	default:
		return bloomWideBMI2(&f.words[0], f.hash.low, f.hash.high, f.shift, f.stride, &padded[0], tries, &out[0].at)
	}
}

func expand(level cpu.Level, hits []hit, dense bool, out []uint32) int {
	switch {
	case level == cpu.AVX512:
		return expandAVX512(&hits[0].at, len(hits), &out[0])
	case level < cpu.AVX2:
		return expandPortable(hits, out)
	case dense:
		return expandDenseAVX2(&hits[0].at, len(hits), &out[0])
	default:
		return expandAVX2(&hits[0].at, len(hits), &out[0])
	}
}

func (f *Prefix) runs(s *Scratch, text []byte, starts int) []uint32 {
	if f.level < cpu.AVX2 {
		return f.runsPortable(s, text, starts)
	}
	const hitCost = 15 // cycles; a mask costs about as much as a hit
	s.hits = raw.Sized(s.hits, starts/maxRun+1)
	hits, total := runsAVX2(&f.first.low[0], &text[0], starts, &s.hits[0].at)
	s.Work = stageCost + hitCost*(hits+int(uint32(starts)/uint32(f.step)))
	return s.list(f.level, hits, starts, total > 2*hits)
}

func (f *Prefix) keepGrams(text []byte, positions []uint32) int {
	switch {
	case f.level < cpu.AVX2:
		return f.keepGramsPortable(text, positions)
	case f.grams.probes == 1:
		return keepOneBitBMI2(&f.first.low[0], &text[0], &positions[0], len(positions))
	case f.lengths.widths == nil:
		return keepTwoBitsBMI2(&f.first.low[0], &text[0], &positions[0], len(positions))
	default:
		return keepByLengthBMI2(&f.first.low[0], &text[0], &positions[0], len(positions))
	}
}

// Next returns the first position in [from, to) that f passes, or to. The shortest
// key must fit at each of them, and there must be one.
func (f *Prefix) Next(text []byte, from, to int) int {
	if f.level < cpu.AVX2 {
		return f.nextPortable(text, from, to)
	}
	return nextAVX2(&f.first.low[0], unsafe.SliceData(text), from, to)
}
