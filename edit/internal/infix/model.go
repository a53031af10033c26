package infix

import (
	"math"
	"math/bits"
)

// A model tells how surprising the bytes of a pattern are, in a text that resembles
// the patterns. It guides choices that affect only speed.
type model struct {
	frequency, surprise [256]float32 // of each byte, the latter in bits
	counts              []uint16     // of the grams in a sample of the patterns, by hash
	shift               uint

	weights []float32 // scratch
	cuts    []int
}

const (
	// sampleSize is the most bytes whose grams are counted. What few patterns of a
	// large set share does no harm.
	sampleSize = 64 << 10
	// discount is the count that a gram can owe to its own pattern and to collisions.
	discount = 3
	// inertia is the count at which a context weighs as much as the shorter ones.
	inertia = 4
	// leastWeight spreads the cuts over a pattern that holds no surprise.
	leastWeight = 0.02
	// sharedWeight is the weight below which a byte is taken to be shared.
	sharedWeight = 0.5
	// longShare is the fewest shared bytes that are worth leaving out of a piece.
	longShare = 8
	// fairShare is the least part of an equal share of surprise that a piece may have.
	fairShare = 0.7
)

// contexts are the numbers of neighbouring bytes from which a byte is predicted:
// few for a short ending such as ".com", and more for DNA, where few say nothing.
var contexts = [...]int{2, 7}

func newModel(patterns []pattern) *model {
	m, total := new(model), 0
	var counts [256]int
	for i := range patterns {
		total += patterns[i].length
		for _, c := range patterns[i].codes {
			counts[c]++
		}
	}
	for c, count := range counts {
		if count > 0 {
			frequency := float64(count) / float64(total)
			m.frequency[c], m.surprise[c] = float32(frequency), float32(-math.Log2(frequency))
		}
	}

	size := bits.Len(uint(4 * min(total, sampleSize-1)))
	m.counts, m.shift = make([]uint16, 1<<size), uint(64-size)
	for i := 0; i < len(patterns); i += total/sampleSize + 1 {
		var recent uint64
		for j, c := range patterns[i].codes[:min(patterns[i].length, sampleSize)] {
			recent = recent<<8 | uint64(c)
			for _, context := range contexts {
				for length := context; length <= min(context+1, j+1); length++ {
					if count := m.count(recent, length); *count < math.MaxUint16 {
						*count++
					}
				}
			}
		}
	}
	return m
}

// count returns that of the gram in the low bytes of recent.
func (m *model) count(recent uint64, length int) *uint16 {
	gram := recent << (uint(64-8*length) % 64) >> (uint(64-8*length) % 64)
	return &m.counts[(gram+uint64(length)<<60)*0x9E3779B97F4A7C15>>(m.shift%64)]
}

// bits returns the surprise of codes if their bytes are taken to be independent.
func (m *model) bits(codes []byte) float64 {
	var sum float64
	for _, c := range codes {
		sum += float64(m.surprise[c])
	}
	return sum
}

// weigh returns the surprise of each byte, given the bytes before it or else those
// after it, whichever tell more. It is next to none in what many patterns share.
func (m *model) weigh(codes []byte) []float32 {
	// The first half holds the chances given the bytes before, the second given those after.
	m.weights = m.weights[:0]
	for range 2 {
		for _, c := range codes {
			m.weights = append(m.weights, m.frequency[c])
		}
	}
	forward, backward := m.weights[:len(codes)], m.weights[len(codes):]
	for _, context := range contexts {
		var recent uint64
		var before float32 // the count of the context that ends one byte earlier
		for j, c := range codes {
			recent = recent<<8 | uint64(c)
			after := float32(max(*m.count(recent, context), discount) - discount)
			if j >= context && before+after > 0 {
				whole := float32(max(*m.count(recent, context+1), discount) - discount)
				forward[j] = (whole + inertia*forward[j]) / (before + inertia)
				backward[j-context] = (whole + inertia*backward[j-context]) / (after + inertia)
			}
			before = after
		}
	}
	for j := range forward {
		// The bits of a float, read as an integer, are close enough to its logarithm.
		logarithm := float32(math.Float32bits(max(forward[j], backward[j])))/(1<<23) - 127
		forward[j] = max(-logarithm, leastWeight)
	}
	return forward
}

// cut returns the edges of count pieces of codes that are about equally surprising.
// They last until the next call.
func (m *model) cut(codes []byte, count int) []int {
	// Pieces of equal length are the quickest to search for, so they stand unless one
	// of them has much less than its share.
	m.cuts = append(m.cuts[:0], 0)
	for left := count; left > 0; left-- {
		at := m.cuts[count-left]
		m.cuts = append(m.cuts, at+(len(codes)-at)/left)
	}
	if count == 1 {
		return m.cuts
	}
	weights, left, least := m.weigh(codes), 0.0, math.Inf(1)
	for i := range count {
		piece := 0.0
		for _, weight := range weights[m.cuts[i]:m.cuts[i+1]] {
			piece += float64(weight)
		}
		left, least = left+piece, min(least, piece)
	}
	if least >= fairShare*left/float64(count) {
		return m.cuts
	}

	for i, at := 1, 0; i < count; i++ {
		// A piece takes one byte, and then each that brings it nearer to its share.
		later := count - i
		goal := left * float64(later) / float64(later+1)
		left, at = left-float64(weights[at]), at+1
		for at < len(codes)-later && left-float64(weights[at])/2 > goal {
			left, at = left-float64(weights[at]), at+1
		}
		m.cuts[i] = at
	}

	// A long shared start or ending adds little to an outer piece but length, and pieces
	// of very different lengths take a pass each.
	if c := m.cuts; c[1]-c[0] >= c[2]-c[1]+longShare {
		for c[1]-c[0] > c[2]-c[1] && weights[c[0]] < sharedWeight {
			c[0]++
		}
	}
	if c := m.cuts[count-2:]; c[2]-c[1] >= c[1]-c[0]+longShare {
		for c[2]-c[1] > c[1]-c[0] && weights[c[2]-1] < sharedWeight {
			c[2]--
		}
	}
	return m.cuts
}
