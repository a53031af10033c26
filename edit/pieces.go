package edit

import (
	"math/bits"
	"slices"
)

// A gram is the low bytes of up to 8 characters in a row, the last one lowest.
// Equal grams only suggest equal characters, which is enough for a filter.
type gram uint64

func (g gram) push(c rune) gram { return g<<8 | gram(byte(c)) }

// A piece is the end of one part of a pattern.
type piece struct {
	gram, mask gram
	pattern    int
}

// pieces is a hash table of the pieces of all patterns.
type pieces struct {
	all    []piece  // ordered by bucket
	masks  []gram   // one for each length of piece
	filter []uint64 // a word for each bucket, a bit for each piece
	starts []int    // where each bucket begins in all
	shift  uint
}

// add cuts a pattern into parts of about equal length.
func (p *pieces) add(pattern int, characters []rune, parts int) {
	for ; parts > 0; parts-- {
		part := characters[:len(characters)/parts]
		characters = characters[len(part):]
		// Each length costs a probe at every character, and long pieces are rare enough as it is.
		length := [...]int{0, 1, 2, 3, 4, 4, 6, 6, 8}[min(len(part), 8)]
		next := piece{pattern: pattern}
		for _, c := range part[len(part)-length:] {
			next.gram, next.mask = next.gram.push(c), next.mask.push(0xFF)
		}
		p.all = append(p.all, next)
		if !slices.Contains(p.masks, next.mask) {
			p.masks = append(p.masks, next.mask)
		}
	}
}

// locate returns the bucket of g and its bit in that bucket's filter word.
func (p *pieces) locate(g gram) (bucket int, bit uint64) {
	hash := uint64(g) * 0x9E3779B97F4A7C15 >> (p.shift % 64)
	return int(hash / wordBits), 1 << (hash % wordBits)
}

// index builds the table once all pieces are added.
func (p *pieces) index() {
	size := max(bits.Len(uint(len(p.all))), 6)
	p.shift = uint(64 - size - 6)
	p.filter, p.starts = make([]uint64, 1<<size), make([]int, 1<<size+1)
	for _, piece := range p.all {
		bucket, bit := p.locate(piece.gram)
		p.filter[bucket] |= bit
		p.starts[bucket]++
	}
	for i := range 1 << size {
		p.starts[i+1] += p.starts[i]
	}
	ordered := make([]piece, len(p.all))
	for _, piece := range p.all {
		bucket, _ := p.locate(piece.gram)
		p.starts[bucket]--
		ordered[p.starts[bucket]] = piece
	}
	p.all = ordered
}

// candidates returns pieces among which are all that equal g.
func (p *pieces) candidates(g gram) []piece {
	bucket, bit := p.locate(g)
	if p.filter[bucket]&bit == 0 {
		return nil
	}
	return p.all[p.starts[bucket]:p.starts[bucket+1]]
}
