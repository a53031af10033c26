//go:build !purego

package multi

import (
	"unsafe"

	"github.com/strand/strand/internal/cpu"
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

func (f *sieve) mark(padded []byte, positions int, out []hit) int {
	if f.level < cpu.AVX512 {
		return f.markPortable(padded, positions, out)
	}
	var n int
	if f.short {
		n = sieveShortAVX512(&f.rounds[0][0][0], len(f.rounds), &f.offsets, sieveFactor, &padded[0], positions, &out[0].at)
	} else {
		n = sieveLongAVX512(&f.rounds[0][0][0], len(f.rounds), &f.offsets, sieveFactor, &padded[0], positions, &out[0].at)
	}
	if n > 0 && out[0].at < 0 {
		out[0] = hit{0, out[0].mask >> -out[0].at}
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

func expand(level cpu.Level, hits []hit, out []uint32) int {
	switch level {
	case cpu.AVX512:
		return expandAVX512(&hits[0].at, len(hits), &out[0])
	case cpu.AVX2:
		return expandAVX2(&hits[0].at, len(hits), &out[0])
	default:
		return expandPortable(hits, out)
	}
}

func (t *tier) pairUp(level cpu.Level, padded []byte, candidates []uint32, pairs []pair) int {
	buckets, entries, out, room := &t.buckets[0], &t.entries[0].print, (*uint64)(&pairs[0]), len(pairs)-pairRun
	switch {
	case level < cpu.AVX2:
		return t.pairUpPortable(padded, candidates, pairs)
	case t.hash.high == 0:
		return pairUpNarrowAVX2(buckets, entries, t.hash.low, 0, t.shift, t.stride, &padded[0], &candidates[0], len(candidates), out, room)
	default:
		return pairUpWideAVX2(buckets, entries, t.hash.low, t.hash.high, t.shift, t.stride, &padded[0], &candidates[0], len(candidates), out, room)
	}
}

func (t *tier) weed(level cpu.Level, padded []byte, starts int, pairs, out []pair) int {
	if level < cpu.AVX2 {
		return t.weedPortable(padded, starts, pairs, out)
	}
	return weedBMI2(&t.entries[0].print, printFactor, &padded[0], starts, (*uint64)(&pairs[0]), len(pairs), (*uint64)(&out[0]))
}

func (f *folder) apply(dst, src []byte, skew int, out []hit) int {
	rules := (*uint8)(unsafe.Pointer(unsafe.SliceData(f.rules)))
	switch f.level {
	case cpu.AVX512:
		return foldAVX512(rules, len(f.rules), &dst[0], &src[0], -skew, len(src), &out[0].at)
	case cpu.AVX2:
		return foldAVX2(rules, len(f.rules), &dst[0], &src[0], -(skew % 32), len(src), &out[0].at)
	default:
		return f.applyPortable(dst, src, out)
	}
}
