// Package lanes compares one query with many short choices, a choice to each byte
// of a vector.
//
// The choices are sorted by length into groups of 32, and each group is stored
// column by column, so one load fetches a character of every choice. The query is
// the rows of 32 edit tables at once, in blocks of 8: the step of package
// bitvector works on a byte as it does on a word. The rows that match a character
// are looked up by byte shuffles, one for each half of each byte of its code.
//
// Shorter choices of a group are padded in front. Over padding, row 0 of the table
// stays level, which leaves the column as it began.
package lanes

import (
	"unicode/utf8"

	"github.com/strand/strand/internal/symbol"
)

const (
	// Width is the number of choices in a group.
	Width = 32
	// MaxLength is the most characters in a choice, so that a result fits a byte.
	MaxLength = 255
)

// A code numbers a character among those of the choices. Its low byte is 0 only
// for padding.
type code uint32

// A Table holds choices in slots, by rising length.
type Table struct {
	ascii  [utf8.RuneSelf]code // 0 if no choice has the character
	wide   map[rune]code
	planes int // the bytes in a code

	columns []byte // by group, column, plane and lane
	starts  []int  // by group, and one more: where it starts in columns
	lengths []byte // by slot; the last group is filled up with its longest
	slots   [MaxLength + 2]int
}

// New returns a table of choices, which must be in order of rising length and of
// at most MaxLength characters each.
func New(choices []string) *Table {
	t := &Table{wide: make(map[rune]code), lengths: make([]byte, (len(choices)+Width-1)/Width*Width)}
	t.numberCharacters(choices)
	for slot := range t.lengths {
		length := utf8.RuneCountInString(choices[min(slot, len(choices)-1)])
		t.lengths[slot] = byte(length)
		if slot < len(choices) {
			t.slots[length+1]++
		}
	}
	for length := range MaxLength + 1 {
		t.slots[length+1] += t.slots[length]
	}

	t.starts = make([]int, t.Groups()+1)
	for g := range t.Groups() {
		_, longest := t.Lengths(g)
		t.starts[g+1] = t.starts[g] + longest*t.planes*Width
	}
	t.columns = make([]byte, t.starts[t.Groups()])
	for slot, s := range choices {
		at := t.starts[slot/Width+1] - int(t.lengths[slot])*t.planes*Width + slot%Width
		for len(s) > 0 {
			c, size := symbol.First(s)
			for number, plane := t.code(c), 0; plane < t.planes; plane++ {
				t.columns[at], at = byte(number>>(8*plane)), at+Width
			}
			s = s[size:]
		}
	}
	return t
}

func (t *Table) numberCharacters(choices []string) {
	last := code(0)
	for _, s := range choices {
		for len(s) > 0 {
			c, size := symbol.First(s)
			if s = s[size:]; t.code(c) != 0 {
				continue
			}
			if last++; byte(last) == 0 {
				last++
			}
			if c < utf8.RuneSelf {
				t.ascii[c] = last
			} else {
				t.wide[c] = last
			}
		}
	}
	for t.planes = 1; last>>(8*t.planes) != 0; {
		t.planes++
	}
}

func (t *Table) code(c rune) code {
	if c < utf8.RuneSelf {
		return t.ascii[c]
	}
	return t.wide[c]
}

// Groups returns the number of groups. Group g has the slots from g*Width on.
func (t *Table) Groups() int { return len(t.lengths) / Width }

// Lengths returns those of the shortest and the longest choice of a group.
func (t *Table) Lengths(group int) (shortest, longest int) {
	return int(t.lengths[group*Width]), int(t.lengths[group*Width+Width-1])
}

// Shorter returns how many choices have fewer characters than length.
func (t *Table) Shorter(length int) int { return t.slots[min(max(length, 0), MaxLength+1)] }
