package trigger

import (
	"math"
	"math/bits"
	"unicode/utf8"

	"github.com/strand/strand/regexset/internal/expr"
)

// A census counts, by their hashes, the stretches of 4 and of 8 bytes in the rules' plain text.
type census struct {
	counts []uint16
	shift  int
}

const shortGram, longGram = 4, 8

func (p *planner) takeCensus(rules [][]*expr.Node) {
	total := 0
	for _, items := range rules {
		total += len(items)
	}
	width := min(bits.Len(uint(total))+3, 22)
	p.census = census{counts: make([]uint16, 1<<width), shift: 64 - width}
	var run []byte
	for _, items := range rules {
		for i, item := range items {
			isLetter := p.isLetter(item)
			if isLetter {
				run = utf8.AppendRune(run, p.spell(item.Class).letters[0])
			}
			if !isLetter || i == len(items)-1 {
				p.census.add(string(run))
				run = run[:0]
			}
		}
	}
}

func (c *census) add(text string) {
	for _, size := range [...]int{shortGram, longGram} {
		for i := 0; i+size <= len(text); i++ {
			if count := c.count(text[i : i+size]); *count < math.MaxUint16 {
				*count++
			}
		}
	}
}

func (c *census) count(gram string) *uint16 {
	word := uint64(0)
	for i := range len(gram) {
		word = word<<8 | uint64(gram[i])
	}
	return &c.counts[word*0x9E3779B97F4A7C15>>c.shift]
}

// others estimates how many rules hold literal, besides the one that it is from.
func (c *census) others(literal string) int {
	size := longGram
	if len(literal) < longGram {
		size = shortGram
	}
	if len(literal) < size {
		return 0
	}
	least := math.MaxUint16
	for i := 0; i+size <= len(literal); i++ {
		least = min(least, int(*c.count(literal[i : i+size])))
	}
	return max(least-1, 0)
}
