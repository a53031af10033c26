package multi

import (
	"math/bits"

	"github.com/strand/strand/internal/cpu"
)

// A bloom filter has one bit for each gram of the keys, and tries every
// stride-th position of the text. Each key puts in stride consecutive grams, so
// exactly one of them is tried wherever it occurs. This is the filter for large
// sets, and for any set on a processor without vectors.
type bloom struct {
	words  []uint64
	hash   gramHash
	shift  uint64 // a gram's bit is its hash >> shift
	stride int
	level  cpu.Level
}

const bloomFalseRate = 1.0 / 90

// bloomCost returns the cycles that trying one position takes.
func bloomCost(grams, q int, level cpu.Level) float64 {
	cost := 1.6
	if q > 8 {
		cost += 0.5
	}
	if level == cpu.Portable {
		cost *= 1.3
	}
	// The tables leave one cache after another.
	return cost + 0.25*float64(max(bits.Len(uint(grams))-12, 0))
}

func newBloom(hashes []uint64, hash gramHash, stride int, level cpu.Level) *bloom {
	// 64 to 128 bits a gram, more while that is within 16 KiB and fewer past 512 KiB.
	n := len(hashes)
	width := bits.Len(uint(max(min(1024*n, 1<<17-1), min(64*n, 1<<22-1), 16*min(n, 1<<24))))
	f := &bloom{make([]uint64, 1<<(width-6)), hash, uint64(64 - width), stride, level}
	for _, h := range hashes {
		h >>= f.shift
		f.words[h/64] |= 1 << (h % 64)
	}
	return f
}

func (f *bloom) scanPortable(padded []byte, positions int, out []uint32) int {
	words, hash, shift, stride := f.words, f.hash, f.shift&63, f.stride
	n := 0
	if hash.high == 0 {
		for at := 0; at < positions; at += stride {
			h := load(padded, at) * hash.low >> shift
			out[n] = uint32(at)
			n += bit(words[h/64]&(1<<(h%64)) != 0)
		}
		return n
	}
	for at := 0; at < positions; at += stride {
		h := hash.at(padded, at) >> shift
		out[n] = uint32(at)
		n += bit(words[h/64]&(1<<(h%64)) != 0)
	}
	return n
}
