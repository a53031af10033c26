package dfa

import (
	"math/bits"
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/strand/strand/regexset/internal/expr"
	"github.com/strand/strand/regexset/internal/nfa"
)

// The columns of a row that stand for no class of characters.
const (
	decodeColumn = 0 // of every byte outside ASCII; it is never filled
	edgeColumn   = 1 // of the end of the text
)

// A Program is an automaton with its alphabet: the characters that it cannot
// tell apart share a column. It is safe for concurrent use.
type Program struct {
	*nfa.Program
	byteColumns [256]uint8
	starts      []rune  // of each run of characters with one column
	runColumns  []int32 // for those runs
	members     []rune  // one of each column
	// contexts maps those that no assertion tells from [expr.Other] to it, which saves states.
	contexts [expr.Contexts]expr.Context
}

// NewProgram finds the alphabet of p.
func NewProgram(p *nfa.Program) *Program {
	d := &Program{Program: p, members: []rune{decodeColumn: -1, edgeColumn: -1}}
	sets, starts := d.distinctions(), runeSet{1}
	for _, set := range sets {
		for _, r := range set {
			if starts.add(r.Lo); r.Hi < unicode.MaxRune {
				starts.add(r.Hi + 1)
			}
		}
	}
	d.starts = starts.sorted()

	// Each set splits the groups of runs that it has members of.
	groups := make([]int, len(d.starts))
	splits := []int{0} // for each group, the latest that was split from it
	for _, set := range sets {
		firstNew, run := len(splits), 0
		for i, r := range set {
			if i == 0 {
				run = d.run(r.Lo)
			}
			for ; run < len(groups) && d.starts[run] <= r.Hi; run++ {
				if d.starts[run] < r.Lo {
					continue
				}
				if splits[groups[run]] < firstNew {
					splits[groups[run]] = len(splits)
					splits = append(splits, 0)
				}
				groups[run] = splits[groups[run]]
			}
		}
	}
	// Columns are numbered in order of character, so those of ASCII fit a byte.
	columns := make([]int32, len(splits))
	for run, group := range groups {
		if columns[group] == 0 {
			columns[group], d.members = int32(len(d.members)), append(d.members, d.starts[run])
		}
		d.runColumns = append(d.runColumns, columns[group])
	}
	for r := range rune(utf8.RuneSelf) {
		d.byteColumns[r] = uint8(d.runColumns[d.run(r)])
	}
	return d
}

// A runeSet has a bit for each character. It sorts the thousands of ends of Unicode's
// classes in a tenth of the time that comparing them takes.
type runeSet []uint64

func (s *runeSet) add(r rune) {
	if word := int(r / 64); word >= len(*s) {
		*s = append(*s, make([]uint64, word+1-len(*s))...)
	}
	(*s)[r/64] |= 1 << (r % 64)
}

func (s runeSet) sorted() (runes []rune) {
	for i, word := range s {
		for ; word != 0; word &= word - 1 {
			runes = append(runes, rune(64*i+bits.TrailingZeros64(word)))
		}
	}
	return runes
}

// distinctions returns the sets of characters that the program tests for, and fills p.contexts.
func (p *Program) distinctions() (sets [][]expr.Range) {
	classes, looks := map[*expr.Class]bool{}, map[expr.Look]bool{}
	for _, in := range p.Insts {
		if in.Op == nfa.Char && !classes[in.Class] {
			classes[in.Class], sets = true, append(sets, in.Class.Ranges)
		}
		if in.Op == nfa.Assert && !looks[in.Look] {
			looks[in.Look] = true
			for c := range expr.Contexts {
				if p.contexts[c] != c && in.Look.Distinguishes(c) {
					p.contexts[c], sets = c, append(sets, c.Ranges())
				}
			}
		}
	}
	return sets
}

// run returns the index of the run that holds r.
func (p *Program) run(r rune) int {
	i, exact := slices.BinarySearch(p.starts, r)
	if !exact {
		i--
	}
	return i
}

// A columnMemo remembers the columns of recent characters outside ASCII. A text
// keeps to a few of them, and a class such as \pL has a thousand runs to search.
type columnMemo [512]struct {
	r      rune
	column int32
}

func (d *DFA) wideColumn(r rune) int {
	if d.memo == nil {
		d.memo = new(columnMemo)
	}
	entry := &d.memo[uint(r)%uint(len(d.memo))]
	if entry.r != r {
		entry.r, entry.column = r, d.program.runColumns[d.program.run(r)]
	}
	return int(entry.column)
}
