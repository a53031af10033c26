package trigger

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/strand/strand/multi"
	"github.com/strand/strand/regexset/internal/expr"
	"github.com/strand/strand/regexset/internal/shiftor"
	"github.com/strand/strand/search"
)

// A Scanner finds the triggers of some probes. It is safe for concurrent use.
type Scanner struct {
	// Probes holds for each trigger the probes that it serves, by their index, ascending.
	// The sequences are numbered first, and then the literals.
	Probes [][]int32

	sequences    *shiftor.Filter
	literals     *multi.Matcher
	single       *search.Finder // in place of literals, if there is just one
	firstLiteral int
	span         int // the most bytes of text in a literal
	// A text with fewer bytes than these is too short for any rule with such a trigger.
	leastForSequences, leastForLiterals int
	prefix                              string // of every trigger
	mustMerge                           bool   // some rule has a sequence and another trigger
}

// NewScanner returns a scanner for probes, which are in the order of their rules.
func NewScanner(probes []Probe) (*Scanner, error) {
	s := &Scanner{leastForSequences: expr.Unbounded, leastForLiterals: expr.Unbounded}
	ids := map[string]int{}
	// serve reports whether the trigger that key stands for is new.
	serve := func(key string, probe int) bool {
		id, known := ids[key]
		if !known {
			id, ids[key], s.Probes = len(s.Probes), len(s.Probes), append(s.Probes, nil)
		}
		if served := s.Probes[id]; len(served) == 0 || served[len(served)-1] != int32(probe) {
			s.Probes[id] = append(served, int32(probe))
		}
		return !known
	}
	var sequences []shiftor.Sequence
	fold := multi.FoldNone
	for i, p := range probes {
		if p.isSequence() && serve(fmt.Sprint(p.sequence), i) {
			sequences = append(sequences, p.sequence)
		}
		if i > 0 && probes[i-1].Rule == p.Rule && (p.isSequence() || probes[i-1].isSequence()) {
			s.mustMerge = true
		}
		if p.isSequence() {
			s.leastForSequences = min(s.leastForSequences, p.shortest)
		} else {
			fold, s.leastForLiterals = max(fold, p.fold), min(s.leastForLiterals, p.shortest)
		}
	}
	if s.firstLiteral = len(sequences); len(sequences) > 0 {
		s.sequences = shiftor.New(sequences)
	}

	clear(ids)
	var literals []string
	for i, p := range probes {
		for _, literal := range p.literals {
			if fold != multi.FoldNone {
				literal = strings.Map(lowerASCII, literal)
			}
			if serve(literal, i) {
				literals = append(literals, literal)
			}
		}
	}
	if len(sequences) == 0 && len(literals) > 0 && fold == multi.FoldNone {
		s.prefix = commonPrefix(slices.Min(literals), slices.Max(literals))
	}
	switch {
	case len(literals) == 1 && fold == multi.FoldNone:
		s.single, s.span = search.NewFinder(literals[0]), len(literals[0])
	case len(literals) > 0:
		var err error
		if s.literals, err = multi.New(literals, multi.Options{Kind: multi.Overlapping, Fold: fold}); err != nil {
			return nil, err
		}
		s.span = s.literals.MaxMatchLen()
	}
	return s, nil
}

// Prefix returns the text, maybe none, with which every trigger starts.
func (s *Scanner) Prefix() string { return s.prefix }

func commonPrefix(a, b string) string {
	n := 0
	for n < min(len(a), len(b)) && a[n] == b[n] {
		n++
	}
	return a[:n]
}

func lowerASCII(r rune) rune {
	if 'A' <= r && r <= 'Z' {
		return r - 'A' + 'a'
	}
	return r
}

// A Visitor hears of triggers.
type Visitor = shiftor.Visitor

// Scratch is the memory of a scan. The zero value is ready to use.
type Scratch struct {
	symbols shiftor.Symbols
	merger  merger
}

// Scan visits the triggers from from up to but not including to, which must not be
// inside characters. Those of any one rule come in order. It returns false if v did.
func (s *Scanner) Scan(scratch *Scratch, text []byte, from, to int, v Visitor) bool {
	if s.sequences == nil || len(text) < s.leastForSequences {
		return s.scanLiterals(text, from, to, v)
	}
	if !s.mustMerge {
		return s.sequences.Scan(&scratch.symbols, text, from, to, v) && s.scanLiterals(text, from, to, v)
	}
	m := &scratch.merger
	m.Visitor, m.held, m.next = v, m.held[:0], 0
	s.sequences.Scan(&scratch.symbols, text, from, to, (*holder)(m))
	if len(m.held) == 0 {
		return s.scanLiterals(text, from, to, v)
	}
	slices.SortFunc(m.held, func(a, b hit) int { return cmp.Compare(a.at, b.at) })
	return s.scanLiterals(text, from, to, m) && m.release(to)
}

func (s *Scanner) scanLiterals(text []byte, from, to int, v Visitor) bool {
	if len(text) < s.leastForLiterals {
		return true
	}
	text = text[:to+min(s.span+utf8.UTFMax, len(text)-to)]
	switch {
	case s.single != nil:
		for at := from; at < len(text); at++ {
			skip := s.single.Index(text[at:])
			if at += skip; skip < 0 || at >= to {
				break
			}
			if !v.Visit(at, s.firstLiteral) {
				return false
			}
		}
	case s.literals != nil:
		for m := range s.literals.All(text[from:]) {
			if from+m.Start >= to {
				break
			}
			if !v.Visit(from+m.Start, s.firstLiteral+m.Pattern) {
				return false
			}
		}
	}
	return true
}

type hit struct{ at, id int }

// A merger passes on the hits that it is told of, and those that it holds, in order.
type merger struct {
	Visitor
	held []hit
	next int
}

func (m *merger) Visit(at, id int) bool { return m.release(at) && m.Visitor.Visit(at, id) }

// release passes on the held hits before end.
func (m *merger) release(end int) bool {
	for ; m.next < len(m.held) && m.held[m.next].at < end; m.next++ {
		if h := m.held[m.next]; !m.Visitor.Visit(h.at, h.id) {
			return false
		}
	}
	return true
}

// A holder is a merger while it collects its hits.
type holder merger

func (h *holder) Visit(at, id int) bool {
	h.held = append(h.held, hit{at: at, id: id})
	return true
}
