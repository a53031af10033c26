// Package normal brings text to the form in which keywords are compared, and
// maps positions in that form back to the source.
//
// The normal form is the text with widths folded, then composed (NFC), and then
// with each character replaced by its value: its base letter, its full case
// folding, or nothing if it is skipped. Simple case folding is left to package
// multi, which does it with vectors.
//
// Most text is its own normal form. A vector filter (filter.go) lists the suspects,
// which are the characters that might not be, and a table (table.go) gives the
// value of each. A character that marks follow is a segment, and takes the whole
// algorithm of UAX #15 (segment.go). Text is copied only once something in it
// changes, and each change is recorded as an edit (text.go, offsets.go).
package normal

import (
	"strings"
	"sync"
	"sync/atomic"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// A Case says which differences of case are ignored.
type Case uint8

// The foldings, from the narrowest.
const (
	CaseExact Case = iota
	CaseASCII
	CaseSimple
	CaseFull
)

// Rules say which differences the normal form removes.
type Rules struct {
	Case           Case
	Accents, Width bool
	Skip           string // valid UTF-8

	// Escape gives each invalid byte a code of its own, so that a keyword that has
	// one cannot match part of a character.
	Escape bool
}

// A Table has the value of each character under some Rules. It fills in as text
// needs it, and is safe for concurrent use.
type Table struct {
	Rules
	skipped map[string]bool // values, as Fold gives them
	basic   plane           // the Basic Multilingual Plane
	planes  [unicode.MaxRune >> 16]atomic.Pointer[plane]
	filter  atomic.Pointer[filter]
	refined sync.Once
	texts   sync.Pool
}

const pageSize = 64 // the characters that differ only in their last byte

type (
	page  [pageSize]entry
	plane [1 << 16 / pageSize]atomic.Pointer[page]
)

var plainPage page

// An entry tells what becomes of a character. It is zero if nothing does.
type entry uint64

// Under these flags are 8 bits for the value's length, and 48 for its bytes. The
// lowest byte is never zero: it is noValue where there is none.
const (
	changed entry = 1 << (63 - iota) // its value is another, or is empty
	joins                            // it can change the character before it
	splits                           // it is several characters, even composed
	stable                           // it joins, but changes nothing unless another mark is beside it
	accent                           // it is a mark that goes with the accents of a letter
)

const (
	maxValue = 6 // bytes; a test checks every character
	noValue  = 0xFF
)

// An Alphabet has the first bytes of the values that matter.
type Alphabet [256]bool

// Everything is the alphabet in which every value matters.
var Everything = NewAlphabet(func(byte) bool { return true })

// NewAlphabet returns an alphabet of some ASCII, and of everything else.
func NewAlphabet(has func(ascii byte) bool) *Alphabet {
	a := new(Alphabet)
	for b := 1; b < len(a); b++ {
		a[b] = b >= utf8.RuneSelf || has(byte(b))
	}
	return a
}

func changeTo(value []byte) entry {
	e := changed | entry(len(value))<<(8*maxValue)
	if len(value) == 0 {
		e |= noValue
	}
	for i, b := range value {
		e |= entry(b) << (8 * i)
	}
	return e
}

func (e entry) size() int { return int(uint8(e >> (8 * maxValue))) }

func (e entry) appendValue(dst []byte) []byte {
	for i := range e.size() {
		dst = append(dst, byte(e>>(8*i)))
	}
	return dst
}

// shared holds the few tables that skip nothing, so that each is filled in once.
var shared = struct {
	sync.Mutex
	tables map[Rules]*Table
}{tables: map[Rules]*Table{}}

// For returns the table of the rules.
func For(rules Rules) *Table {
	if rules.Skip != "" {
		return newTable(rules)
	}
	shared.Lock()
	defer shared.Unlock()
	if shared.tables[rules] == nil {
		shared.tables[rules] = newTable(rules)
	}
	return shared.tables[rules]
}

func newTable(rules Rules) *Table {
	t := &Table{Rules: rules}
	if rules.Skip != "" {
		// A skipped character is known by its value, so its variants are skipped too.
		t.skipped = map[string]bool{}
		for _, r := range norm.NFC.String(strings.Map(t.FoldWidth, rules.Skip)) {
			t.skipped[strings.Map(t.Fold, t.value(r))] = true
		}
	}
	t.filter.Store(t.coarseFilter())
	return t
}

// lookup returns the entry of a valid character.
func (t *Table) lookup(r rune) entry {
	pages := &t.basic
	if r >= 1<<16 {
		slot := &t.planes[r>>16-1]
		if slot.Load() == nil {
			slot.CompareAndSwap(nil, new(plane))
		}
		pages = slot.Load()
	}
	slot := &pages[uint16(r)/pageSize]
	p := slot.Load()
	if p == nil {
		p = t.newPage(r - r%pageSize)
		slot.Store(p) // a goroutine that races with this one stores the same entries
	}
	return p[r%pageSize]
}

func (t *Table) newPage(first rune) *page {
	p := new(page)
	for i := range p {
		if r := first + rune(i); utf8.ValidRune(r) {
			p[i] = t.compute(r)
		}
	}
	if *p == plainPage {
		return &plainPage
	}
	return p
}

func (t *Table) compute(r rune) (e entry) {
	folded := t.FoldWidth(r)
	if t.Accents && isAccent(folded) {
		e |= joins | accent
	}
	var buf [utf8.UTFMax]byte
	properties := norm.NFC.Properties(utf8.AppendRune(buf[:0], folded))
	if !properties.BoundaryBefore() {
		e |= joins
	}
	if e == 0 && folded == r && t.skipped == nil && properties.Decomposition() == nil && (t.Case < CaseSimple || !isCased(r)) {
		return 0 // as most are, and a page of them should take little time
	}
	composed := norm.NFC.String(string(folded))
	first, size := utf8.DecodeRuneInString(composed)
	if size < len(composed) {
		return e | splits | noValue
	}
	switch value := t.value(first); {
	case t.skipped != nil && t.skipped[strings.Map(t.Fold, value)]:
		e |= changeTo(nil)
	case value != string(r):
		e |= changeTo([]byte(value))
	case e == joins && norm.NFC.QuickSpanString(composed) == size:
		e |= stable | noValue
	case e != 0:
		e |= noValue
	}
	return e
}

// Joins reports whether r belongs to the segment of the character before it.
func (t *Table) Joins(r rune) bool { return r >= firstMark && t.lookup(r)&joins != 0 }

// Skips reports whether r is a skipped character.
func (t *Table) Skips(r rune) bool {
	if t.skipped == nil {
		return false
	}
	e := t.lookup(r)
	return e&changed != 0 && e.size() == 0
}

// Final reports whether no mark that follows r can change it, or become part of it.
func (t *Table) Final(r rune) bool {
	r = t.FoldWidth(r)
	var buf [utf8.UTFMax]byte
	return norm.NFC.Properties(utf8.AppendRune(buf[:0], r)).BoundaryAfter() && (!t.Accents || !takesAccents(r) && !isAccent(r))
}

// SkipsComposed reports whether a skipped character is made of several.
func (t *Table) SkipsComposed() bool {
	for value := range t.skipped {
		if norm.NFD.String(value) != value || utf8.RuneCountInString(value) > 1 {
			return true
		}
	}
	return false
}
