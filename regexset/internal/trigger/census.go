package trigger

import (
	"math"
	"math/bits"
	"slices"
	"unicode/utf8"

	"github.com/strand/strand/regexset/internal/expr"
)

// A census counts, by their hashes, the short stretches in the rules' plain text.
type census struct {
	counts []uint16
	shift  int
}

// gramSizes are the lengths of those stretches, descending.
var gramSizes = [...]int{8, 6, 4, 3, 2}

func (p *planner) takeCensus(rules [][]*expr.Node) {
	total := 0
	for _, items := range rules {
		total += len(items)
	}
	width := min(bits.Len(uint(total))+4, 22)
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
	for _, size := range gramSizes {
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
	longest := slices.IndexFunc(gramSizes[:], func(size int) bool { return size <= len(literal) })
	if longest < 0 {
		return 0
	}
	size, least := gramSizes[longest], math.MaxUint16
	for i := 0; i+size <= len(literal); i++ {
		least = min(least, int(*c.count(literal[i : i+size])))
	}
	return max(least-1, 0)
}
