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
	counts []uint8
	shift  int
}

// gramSizes are the lengths of those stretches, descending.
var gramSizes = [...]int{8, 6, 4, 3, 2}

func (p *planner) takeCensus(rules [][]*expr.Node) {
	total := 0
	for _, items := range rules {
		total += len(items)
	}
	width := min(bits.Len(uint(total))+3, 22)
	p.census = census{counts: make([]uint8, 1<<width), shift: 64 - width}
	var run []byte
	for _, items := range rules {
		for i, item := range items {
			isLetter := p.isLetter(item)
			if isLetter {
				run = utf8.AppendRune(run, p.spell(item.Class).letters[0])
			}
			if !isLetter || i == len(items)-1 {
				p.census.add(run)
				run = run[:0]
			}
		}
	}
}

func (c *census) add(text []byte) {
	latest := uint64(0)
	for i, b := range text {
		latest = latest<<8 | uint64(b)
		for _, size := range gramSizes {
			if count := c.count(latest, size); size <= i+1 && *count < math.MaxUint8 {
				*count++
			}
		}
	}
}

// count returns that of the stretch that is the low size bytes of latest.
func (c *census) count(latest uint64, size int) *uint8 {
	return &c.counts[latest&(1<<(8*size)-1)*0x9E3779B97F4A7C15>>c.shift]
}

// others estimates how many rules hold literal, besides the one that it is from.
func (c *census) others(literal string) int {
	longest := slices.IndexFunc(gramSizes[:], func(size int) bool { return size <= len(literal) })
	if longest < 0 {
		return 0
	}
	size, least := gramSizes[longest], math.MaxUint8
	latest := uint64(0)
	for i := range len(literal) {
		if latest = latest<<8 | uint64(literal[i]); size <= i+1 {
			least = min(least, int(*c.count(latest, size)))
		}
	}
	return max(least-1, 0)
}
