// Package shiftor finds many sequences of byte classes in one pass, such as the
// digits and dashes of a card number, by Baeza-Yates and Gonnet's shift-or.
//
// Each position of each sequence has a bit of the state, which is 0 while the text
// so far ends with the sequence up to there. A bank of 256 bits takes four symbols
// in a step. Three spare bits after a sequence keep its ends of the first three
// symbols until the step is over.
//
// A symbol is the first byte of a character, so that a position is one character
// however long, and a line feed stands before and after the text.
package shiftor

import (
	"math/bits"
	"unicode/utf8"

	"github.com/strand/strand/internal/cpu"
	"github.com/strand/strand/regexset/internal/expr"
)

const (
	group = 4 // symbols in a step
	// Spare is the bits that a sequence takes beyond its length.
	Spare = group - 1
	// MaxLen is the length of the longest sequence.
	MaxLen = 64 - Spare
	// BankBits is the bits that one pass over the text serves.
	BankBits = 256
)

// A Sequence is a set of symbols for each position. It is reported at the place
// after its first Behind positions.
type Sequence struct {
	Sets   []expr.ByteSet
	Behind int
}

// A Filter finds a fixed list of sequences. It is safe for concurrent use.
type Filter struct {
	banks   []bank
	longest int
	level   cpu.Level
}

type vector = [BankBits / 64]uint64

type bank struct {
	rows    *[256]vector // for each symbol, the positions that refuse it
	carried vector       // clear in the bits that a step would shift in from another sequence
	finals  vector       // each sequence's last position and spare bits
	used    [len(vector{})]int
	members []member
	owners  [BankBits]uint8 // the member that has each bit
}

type member struct {
	id    int
	last  int // the bit of its last position
	ahead int // its positions after the place to report
}

// New returns a filter for the sequences, each of which has from 1 to [MaxLen] positions.
func New(sequences []Sequence) *Filter {
	f := &Filter{level: cpu.Active()}
	// Going from the longest to the shortest packs the words well.
	var byLength [MaxLen + 1][]int
	for id, s := range sequences {
		byLength[len(s.Sets)] = append(byLength[len(s.Sets)], id)
		f.longest = max(f.longest, len(s.Sets))
	}
	for length := MaxLen; length > 0; length-- {
		b := 0
		for _, id := range byLength[length] {
			for ; ; b++ {
				if b == len(f.banks) {
					f.banks = append(f.banks, bank{rows: new([256]vector), carried: expr.AnyByte})
				}
				if f.banks[b].add(id, sequences[id]) {
					break
				}
			}
		}
	}
	return f
}

// add puts s in the first word that has room, and reports whether one had.
func (b *bank) add(id int, s Sequence) bool {
	for w, first := range b.used {
		length := len(s.Sets)
		if first+length+Spare > 64 {
			continue
		}
		for symbol := range b.rows {
			b.rows[symbol][w] |= (1<<length - 1) << first
		}
		for i, set := range s.Sets {
			for symbol := range set.All() {
				b.rows[symbol][w] &^= 1 << (first + i)
			}
		}
		last := first + length - 1
		b.carried[w] &^= (1<<group - 1) << first
		b.finals[w] |= (1<<group - 1) << last
		for i := range group {
			b.owners[64*w+last+i] = uint8(len(b.members))
		}
		b.members = append(b.members, member{id: id, last: 64*w + last, ahead: length - s.Behind})
		b.used[w] += length + Spare
		return true
	}
	return false
}

// A Visitor hears of the places that a scan finds.
type Visitor interface {
	// Visit is told of a place and what was found there. It returns whether to go on.
	Visit(at, id int) bool
	// Wants reports whether id is still of interest. It is asked at the start of a long scan.
	Wants(id int) bool
}

// longScan is the length from which asking what is wanted costs next to nothing.
const longScan = 1024

// Scan visits the places from from up to but not including to, each sequence's in
// order, and returns false if v did. The end of the text is a place.
func (f *Filter) Scan(s *Symbols, text []byte, from, to int, v Visitor) bool {
	margin := utf8.UTFMax * (f.longest + 2)
	count := s.read(text, max(from-margin, 0), to+min(margin, len(text)-to))
	for i := range f.banks {
		b := &f.banks[i]
		finals, state := b.finals, vector(expr.AnyByte)
		if to-from >= longScan {
			if finals = b.wanted(v); finals == (vector{}) {
				continue
			}
		}
		for next := 0; next < count; {
			next = advance(f.level, b, &finals, &state, s.bytes, next)
			for w := range state {
				// The higher of a sequence's bits is the earlier end.
				for ended := finals[w] &^ state[w]; ended != 0; {
					bit := bits.Len64(ended) - 1
					ended &^= 1 << bit
					m := &b.members[b.owners[64*w+bit]]
					end := next - (64*w + bit - m.last)
					if at := s.position(text, end-m.ahead); end <= count && from <= at && at < to && !v.Visit(at, m.id) {
						return false
					}
				}
			}
		}
	}
	return true
}

func (b *bank) wanted(v Visitor) (finals vector) {
	for _, m := range b.members {
		if v.Wants(m.id) {
			finals[m.last/64] |= (1<<group - 1) << (m.last % 64)
		}
	}
	return finals
}
