package normal

// A segment is a character and those after it that join it. Normalising one never
// touches another. Package norm can compose a segment, but does not tell which
// characters became which, so the steps of UAX #15 are taken here with its data.

import (
	"encoding/binary"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// maxMarks is the most marks that are composed together, as in Unicode's
// stream-safe format. A longer run is taken in pieces, which keeps the time linear.
const maxMarks = 30

func (t *Table) joinsAt(source []byte, at int) bool {
	if at >= len(source) || source[at] < firstMarkLead {
		return false
	}
	r, _ := utf8.DecodeRune(source[at:])
	return t.Joins(r)
}

// NextBoundary returns the start of the first segment at or after source[at], or len(source).
func (t *Table) NextBoundary(source []byte, at int) int {
	if at >= len(source) {
		return len(source)
	}
	if start := characterStart(source, at); start < at {
		_, size := utf8.DecodeRune(source[start:])
		at = start + size
	}
	for t.joinsAt(source, at) {
		_, size := utf8.DecodeRune(source[at:])
		at += size
	}
	return at
}

// PreviousBoundary returns the start of the segment that holds source[at], or floor
// if that is later.
func (t *Table) PreviousBoundary(source []byte, at, floor int) int {
	at = characterStart(source, at)
	for at > floor && t.joinsAt(source, at) {
		at = characterStart(source, at-1)
	}
	return max(at, floor)
}

// characterStart returns the start of the valid character that holds source[at], or else at.
func characterStart(source []byte, at int) int {
	for i := at; at < len(source) && i >= 0 && i > at-utf8.UTFMax; i-- {
		if utf8.RuneStart(source[i]) {
			if _, size := utf8.DecodeRune(source[i:]); i+size > at {
				return i
			}
			break
		}
	}
	return at
}

// A composer holds the memory that segments need.
type composer struct {
	chars []char
	pair  [2 * utf8.UTFMax]byte
	iter  norm.Iter
	pairs [256]knownPair
	known *[knownSegments]knownSegment
}

// A char is a character, and the source that it was made of.
type char struct {
	r          rune
	class      uint8 // its canonical combining class; 0 for a starter
	start, end int
}

// A knownSegment caches a short segment that stays as it is or becomes one
// character. Text with marks has few different ones, and many of each.
type knownSegment struct {
	text  segmentText
	value entry
}

// A segmentText has the bytes of a segment, padded with zeros, which join nothing.
type segmentText [2]uint64

const knownSegments = 1 << 12

// segment normalises the segment at source[start].
func (x *Text) segment(start int) {
	end := x.pieceEnd(start)
	var slot *knownSegment
	var text segmentText
	if padded := ([16]byte{}); end-start <= len(padded) {
		copy(padded[:], x.source[start:end])
		text = segmentText{binary.LittleEndian.Uint64(padded[:]), binary.LittleEndian.Uint64(padded[8:])}
		if slot = x.slotOf(text); slot.text == text {
			if x.next = end; slot.value != 0 {
				x.replace(start, end, slot.value)
			}
			return
		}
	}
	x.compose(x.source, start, end)
	more := x.table.joinsAt(x.source, end)
	if value, ok := x.asOne(start, end); ok && !more {
		if slot != nil {
			*slot = knownSegment{text: text, value: value}
		}
		if x.next = end; value != 0 {
			x.replace(start, end, value)
		}
		return
	}
	accented := x.emit(false)
	for x.table.joinsAt(x.source, x.next) {
		x.compose(x.source, x.next, x.pieceEnd(x.next))
		accented = x.emit(accented)
	}
}

func (c *composer) slotOf(text segmentText) *knownSegment {
	if c.known == nil {
		c.known = new([knownSegments]knownSegment)
	}
	const golden = 0x9E3779B97F4A7C15
	hash := (text[0]*golden + text[1]) * golden
	return &c.known[hash>>52%knownSegments]
}

// pieceEnd returns the end of the segment at source[at], or of its first maxMarks marks.
func (x *Text) pieceEnd(at int) int {
	r, size := utf8.DecodeRune(x.source[at:])
	if !x.table.Joins(r) {
		at += size
	}
	for marks := 0; marks < maxMarks && at < len(x.source) && x.source[at] >= firstMarkLead; marks++ {
		if r, size = utf8.DecodeRune(x.source[at:]); x.table.lookup(r)&joins == 0 {
			break
		}
		at += size
	}
	return at
}

// compose sets x.chars to the composed form of source[start:end], which is valid.
func (x *Text) compose(source []byte, start, end int) {
	x.chars = x.chars[:0]
	for at := start; at < end; {
		r, size := utf8.DecodeRune(source[at:])
		parts := utf8.AppendRune(x.pair[:0], x.table.FoldWidth(r))
		properties := norm.NFD.Properties(parts)
		if decomposed := properties.Decomposition(); decomposed != nil {
			parts, properties = decomposed, norm.NFD.Properties(decomposed)
		}
		for {
			part, n := utf8.DecodeRune(parts)
			x.insert(char{r: part, class: properties.CCC(), start: at, end: at + size})
			if parts = parts[n:]; len(parts) == 0 {
				break
			}
			properties = norm.NFD.Properties(parts)
		}
		at += size
	}
	kept, starter := 0, -1
	for _, c := range x.chars {
		if starter >= 0 && (starter == kept-1 || x.chars[kept-1].class < c.class) {
			base := &x.chars[starter]
			if r, ok := x.combine(base.r, c.r); ok {
				base.r, base.end = r, max(base.end, c.end)
				continue
			}
		}
		if c.class == 0 {
			starter = kept
		}
		x.chars[kept], kept = c, kept+1
	}
	x.chars = x.chars[:kept]
}

// insert adds a character in canonical order.
func (c *composer) insert(added char) {
	i := len(c.chars)
	for c.chars = append(c.chars, added); i > 0 && added.class != 0 && c.chars[i-1].class > added.class; i-- {
		c.chars[i-1], c.chars[i] = added, c.chars[i-1]
	}
}

// A knownPair caches what two characters compose to, which is 0 for nothing.
type knownPair struct{ base, mark, composed rune }

// The numbering of Hangul, from section 3.12 of the Unicode standard.
const (
	firstSyllable, firstLeading, firstVowel, beforeTrailing = 0xAC00, 0x1100, 0x1161, 0x11A7
	leadings, vowels, trailings                             = 19, 21, 28
)

// combine returns the character that two compose to, if there is one.
func (c *composer) combine(base, mark rune) (rune, bool) {
	// Hangul has too many pairs to cache.
	if l, v := uint32(base-firstLeading), uint32(mark-firstVowel); l < leadings && v < vowels {
		return firstSyllable + rune(l*vowels+v)*trailings, true
	}
	if s, t := uint32(base-firstSyllable), mark-beforeTrailing; s < leadings*vowels*trailings && 0 < t && t < trailings {
		return base + t, s%trailings == 0
	}
	slot := &c.pairs[uint32(base*31+mark)%uint32(len(c.pairs))]
	if slot.base != base || slot.mark != mark {
		*slot = knownPair{base: base, mark: mark}
		c.iter.Init(norm.NFC, utf8.AppendRune(utf8.AppendRune(c.pair[:0], base), mark))
		composed := c.iter.Next()
		if r, size := utf8.DecodeRune(composed); size == len(composed) && c.iter.Done() {
			slot.composed = r
		}
	}
	return slot.composed, slot.composed != 0
}

// valueOf returns the entry of a composed character, with its value even if that is itself.
func (x *Text) valueOf(r rune) entry {
	e := x.table.lookup(r)
	if e&changed == 0 {
		e = e&accent | changeTo(utf8.AppendRune(x.pair[:0], r))
	}
	return e
}

// ignoresAccentsOf reports whether the accents after r are to be dropped.
func (t *Table) ignoresAccentsOf(r rune) bool { return t.Accents && takesAccents(r) }

// asOne returns what x.chars make of source[start:end], if that is no edit (zero) or one.
func (x *Text) asOne(start, end int) (value entry, ok bool) {
	same, allAccents, at := true, true, start
	for i, c := range x.chars {
		e := x.table.lookup(c.r)
		r, size := utf8.DecodeRune(x.source[at:end])
		same = same && r == c.r && e&changed == 0 && (e&accent == 0 || !x.table.ignoresAccentsOf(x.chars[0].r))
		allAccents, at = allAccents && (i == 0 || e&accent != 0), at+size
	}
	if same && at == end {
		return 0, true
	}
	first := x.chars[0].r
	return x.valueOf(first), len(x.chars) == 1 || allAccents && x.table.ignoresAccentsOf(first)
}

// emit makes an edit of each of x.chars. accented says, before and after, whether
// the last letter is one whose accents are dropped.
func (x *Text) emit(accented bool) bool {
	for rest := x.chars; len(rest) > 0; {
		// A tangle takes in every later character that starts before it ends.
		n, start, end := 1, rest[0].start, rest[0].end
		for i := 1; i < len(rest); i++ {
			if rest[i].start < end {
				for ; n <= i; n++ {
					start, end = min(start, rest[n].start), max(end, rest[n].end)
				}
			}
		}
		x.tangled = x.tangled || n > 1
		for _, c := range rest[:n] {
			e := x.valueOf(c.r)
			if accented && e&accent != 0 {
				x.edits[len(x.edits)-1].end, x.copied, x.next = end, end, end
				continue
			}
			if c.class == 0 && e&accent == 0 {
				accented = x.table.ignoresAccentsOf(c.r)
			}
			x.replace(start, end, e)
		}
		rest = rest[n:]
	}
	return accented
}

// LastComposed returns the character that source ends with once it is composed, as
// far as its last two show.
func (x *Text) LastComposed(source []byte) rune {
	r, size := utf8.DecodeLastRune(source)
	if r < firstMark || x.table.lookup(r)&(joins|splits) == 0 {
		return x.table.FoldWidth(r)
	}
	start := len(source) - size
	if r, size := utf8.DecodeLastRune(source[:start]); !isInvalid(r, size) {
		start -= size
	}
	x.compose(source, start, len(source))
	return x.chars[len(x.chars)-1].r
}

// AppendStarters appends the characters of r's decomposition that are not
// combining, folded. Marks that follow r can add to these, but never change them.
func (x *Text) AppendStarters(dst []rune, r rune) []rune {
	if r < utf8.RuneSelf {
		return append(dst, x.table.Fold(r))
	}
	for x.iter.Init(norm.NFD, utf8.AppendRune(x.pair[:0], r)); !x.iter.Done(); {
		for parts := x.iter.Next(); len(parts) > 0; {
			part, size := utf8.DecodeRune(parts)
			if folded := x.table.Fold(part); folded != part || norm.NFD.Properties(parts).CCC() == 0 {
				dst = append(dst, folded)
			}
			parts = parts[size:]
		}
	}
	return dst
}
