package filter

import (
	"math/bits"

	"github.com/strand/strand/internal/cpu"
	"github.com/strand/strand/multi/internal/raw"
)

// A bloom filter has one bit for each gram of the keys, and tries every
// stride-th position of the text. Each key puts in stride consecutive grams, so
// exactly one of them is tried wherever it occurs. This is the filter for large
// sets, and for any set on a processor without vectors.
type bloom struct {
	words  []uint64
	hash   GramHash
	shift  uint64 // a gram's bit is its hash >> shift
	stride int
	level  cpu.Level
}

// bloomCost returns the cycles that trying one position takes, false candidates included.
func bloomCost(grams, q int, level cpu.Level) float64 {
	cost := 1.75
	if q > 8 {
		cost += 0.6
	}
	if level < cpu.AVX2 {
		cost *= 1.5
	}
	// The tables leave one cache after another.
	return cost + 0.25*float64(max(bits.Len(uint(grams))-12, 0)) + falseCost*float64(grams)/float64(int(1)<<bloomWidth(grams))
}

// bloomWidth returns log2 of the bits for n grams: 128 to 256 each, but more
// while that is within 16 KiB, and fewer past 512 KiB.
func bloomWidth(n int) int {
	grams := uint64(min(n, 1<<24))
	return bits.Len64(max(min(1024*grams, 1<<17-1), min(128*grams, 1<<22-1), 16*grams))
}

func newBloom(grams, q, stride int, level cpu.Level) *bloom {
	width := bloomWidth(grams)
	return &bloom{words: make([]uint64, 1<<(width-6)), hash: NewGramHash(q), shift: uint64(64 - width), stride: stride, level: level}
}

func (f *bloom) add(padded []byte, at int) {
	h := f.hash.At(padded, at) >> f.shift
	f.words[h/64] |= 1 << (h % 64)
}

// markPortable tries positions 0, stride, 2·stride and so on, and numbers them 0, 1, 2.
func (f *bloom) markPortable(padded []byte, tries int, out []hit) (n int) {
	for first := 0; first < tries; first += 64 {
		mask := f.try(padded[first*f.stride:cap(padded)], min(tries-first, 64))
		out[n] = hit{at: first, mask: mask}
		n += raw.Bit(mask != 0)
	}
	return n
}

// try returns a hit's mask. Its bits enter from the top.
func (f *bloom) try(padded []byte, tries int) (mask uint64) {
	words, hash, shift, stride := f.words, f.hash, f.shift&63, f.stride
	at, end := 0, tries*stride
	if hash.high == 0 {
		for ; at < end; at += stride {
			h := raw.Load(padded, at) * hash.low >> shift
			mask = mask>>1 | *raw.At(words, int(h/64))>>(h%64)<<63
		}
	}
	for ; at < end; at += stride {
		h := hash.At(padded, at) >> shift
		mask = mask>>1 | *raw.At(words, int(h/64))>>(h%64)<<63
	}
	return mask >> (64 - tries)
}
