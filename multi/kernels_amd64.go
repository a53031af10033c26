//go:build !purego

package multi

import "github.com/strand/strand/internal/cpu"

func (f *teddy) kernel(padded []byte, positions int, out []hit) int {
	switch {
	case f.level < cpu.AVX2:
		return f.markPortable(padded, positions, out)
	case f.gram <= 2:
		return teddy2AVX2(&f.nibbles, &padded[0], positions, &out[0].at)
	case f.gram == 3:
		return teddy3AVX2(&f.nibbles, &padded[0], positions, &out[0].at)
	default:
		return teddy4AVX2(&f.nibbles, &padded[0], positions, &out[0].at)
	}
}

func (f *sieve) kernel(padded []byte, positions int, out []hit) int {
	if f.level < cpu.AVX512 {
		return f.markPortable(padded, positions, out)
	}
	return sieveAVX512(&f.rounds[0][0][0], len(f.rounds), &f.offsets, sieveFactor, &padded[0], positions, &out[0].at)
}

func (f *bloom) kernel(padded []byte, positions int, out []uint32) int {
	switch {
	case f.level < cpu.AVX2:
		return f.scanPortable(padded, positions, out)
	case f.hash.high == 0:
		return bloomNarrowBMI2(&f.words[0], f.hash.low, 0, f.shift, f.stride, &padded[0], positions, &out[0])
	default:
		return bloomWideBMI2(&f.words[0], f.hash.low, f.hash.high, f.shift, f.stride, &padded[0], positions, &out[0])
	}
}

func lowerASCII(level cpu.Level, dst, src []byte) bool {
	switch {
	case level >= cpu.AVX512 && len(src) >= 64:
		return lowerAVX512(&dst[0], &src[0], len(src))
	case level >= cpu.AVX2 && len(src) >= 32:
		return lowerAVX2(&dst[0], &src[0], len(src))
	default:
		return lowerASCIIPortable(dst, src)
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
