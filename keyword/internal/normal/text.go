package normal

import (
	"unicode/utf8"
)

// A Text is the normal form of a stretch of a source, which can be extended. It
// holds memory for reuse, and is for one goroutine.
type Text struct {
	table  *Table
	wanted *Alphabet
	source []byte
	from   int // where the stretch starts in source
	next   int // and ends: everything before has been looked at

	out       []byte // the normal form of source[from:copied], if there are edits
	copied    int
	edits     []edit
	tangled   bool
	stableEnd int    // the end of the last stable mark that was passed over
	wary      int    // stretches that must still stay unchanged for x to be calm
	hints     [2]int // the edits at which the last start and end were found

	suspects   suspectList
	pairChunks int // still to be filtered by pairs
	suspected  int // since the filter was last asked to refine itself
	composer
}

// An edit says that source[start:end], one composed character, became
// out[outStart:outEnd]. That is empty for a run of skipped characters.
//
// Composing can reorder marks, or cut one character in two, so that several
// characters have no stretch of source each. They are a tangle, and their edits
// all have the stretch of the whole.
type edit struct{ start, end, outStart, outEnd int }

// NewText returns a Text, which is to be [Text.Reset] first and [Text.Free]d last.
func (t *Table) NewText() *Text {
	if x, ok := t.texts.Get().(*Text); ok {
		return x
	}
	return &Text{table: t}
}

// Free gives x back to its table.
func (x *Text) Free() {
	x.source, x.wanted = nil, nil
	x.table.texts.Put(x)
}

// Reset makes x the empty stretch at source[from], which must start a segment or
// follow a [Table.Final] character.
//
// A character whose value is not in the wanted alphabet may be left as it is.
func (x *Text) Reset(source []byte, from int, wanted *Alphabet) {
	if x.wanted, x.wary = wanted, max(x.wary-1, 0); x.Changed() {
		x.wary = waryFor
	}
	x.source, x.from, x.next, x.copied = source, from, from, from
	x.stableEnd = -1
	x.out, x.edits, x.tangled, x.hints = x.out[:0], x.edits[:0], false, [2]int{}
}

// Bytes returns the normal form. It is part of the source unless x has [Text.Changed].
func (x *Text) Bytes() []byte {
	if x.Changed() {
		return x.out
	}
	return x.source[x.from:x.next]
}

// Changed reports whether the normal form differs from the source.
func (x *Text) Changed() bool { return len(x.edits) > 0 }

// Calm reports whether none of the last many stretches has changed, so that the
// next is unlikely to.
func (x *Text) Calm() bool { return x.wary == 0 && !x.Changed() }

const waryFor = 1024

// Tangled reports whether two characters of the normal form share any source.
func (x *Text) Tangled() bool { return x.tangled }

// Limit returns where the stretch ends in the source.
func (x *Text) Limit() int { return x.next }

// Extend makes the stretch reach source[to], which must be a place that
// [Text.Reset] would take. It takes time linear in what it adds.
func (x *Text) Extend(to int) {
	for x.next < to {
		base, n := x.next, min(to-x.next, chunkSize)
		if x.table.Escape {
			if n = validPrefix(x.source[base:], n); n == 0 {
				x.escape(base)
				continue
			}
		}
		for suspects := x.filter(base, n); len(suspects) > 0; {
			if suspects = x.patch(base, suspects); len(suspects) > 0 {
				if at := base + int(suspects[0]); at >= x.next {
					x.examine(at)
				}
				suspects = suspects[1:]
			}
		}
		x.next = max(x.next, base+n)
	}
	if x.Changed() {
		x.copyTo(x.next)
	}
}

// filter returns the suspects in source[base:base+n], as offsets from base.
func (x *Text) filter(base, n int) []uint16 {
	t := x.table
	count := t.filter.Load().suspects(&x.suspects, x.source[base:], n, x.pairChunks > 0)
	if x.pairChunks = max(x.pairChunks-1, 0); x.pairChunks == 0 && count > n/crowded+4 {
		x.pairChunks = pairChunks
	}
	if x.suspected += count; x.suspected > refineAfter {
		x.suspected = 0
		t.refined.Do(t.refine)
	}
	return x.suspects[:count]
}

const (
	crowded     = 8      // with a suspect in this many bytes, going by pairs may pay
	pairChunks  = 256    // and is done for this many chunks
	refineAfter = 50_000 // suspects that take about as long as refining the filter
)

// examine deals with any suspect. It is the portable twin of the kernel in patch.
func (x *Text) examine(at int) {
	r, size := utf8.DecodeRune(x.source[at:])
	if isInvalid(r, size) {
		return
	}
	switch e, end := x.table.lookup(r), at+size; {
	case !x.wanted[byte(e)]:
		x.next = end
		return
	case e&stable != 0 && at != x.stableEnd:
		x.stableEnd, x.next = end, end
		return
	case e&joins != 0:
		if at == x.stableEnd {
			at = characterStart(x.source, at-1)
		}
		if r, size := utf8.DecodeLastRune(x.source[x.from:at]); !isInvalid(r, size) {
			at -= size
			x.undo(at)
		}
		x.segment(at)
	case e&splits != 0:
		x.segment(at)
	default:
		x.replace(at, end, e)
	}
	// Skipping must not make a character of the invalid bytes on either side.
	if !x.table.Escape && x.next < len(x.source) && !utf8.RuneStart(x.source[x.next]) {
		if n := len(x.edits); n > 0 && x.edits[n-1].end == x.next && x.edits[n-1].outStart == len(x.out) {
			x.escape(x.next)
		}
	}
}

// undo takes the last character, at source[at], out of the normal form, if it is there.
// That is rarer than it would be to look ahead for a mark after each one.
func (x *Text) undo(at int) {
	if at >= x.copied {
		return
	}
	switch last := &x.edits[len(x.edits)-1]; {
	case last.end <= at: // it was only copied
		x.out = x.out[:len(x.out)-(x.copied-at)]
	case last.start < at: // it ends a run of skipped characters
		last.end = at
	default:
		x.out, x.edits = x.out[:last.outStart], x.edits[:len(x.edits)-1]
	}
	if x.copied = at; !x.Changed() {
		x.out, x.copied = x.out[:0], x.from
	}
}

func isInvalid(r rune, size int) bool { return r == utf8.RuneError && size <= 1 }

// validPrefix returns how many bytes come before the first invalid one in text. It
// stops within a character of the given number.
func validPrefix(text []byte, most int) (n int) {
	if whole := characterStart(text, most); whole > 0 && utf8.Valid(text[:whole]) {
		return whole
	}
	for n < most {
		r, size := utf8.DecodeRune(text[n:])
		if isInvalid(r, size) {
			break
		}
		n += size
	}
	return n
}

// escape codes an invalid byte as an overlong character, which no valid text holds.
func (x *Text) escape(at int) {
	b := x.source[at]
	x.replace(at, at+1, changeTo([]byte{0xC0 | b>>6&1, 0x80 | b&0x3F}))
}

func (x *Text) copyTo(at int) {
	if at > x.copied {
		x.out, x.copied = append(x.out, x.source[x.copied:at]...), at
	}
}

// replace puts the value of e in the place of source[start:end].
func (x *Text) replace(start, end int, e entry) {
	x.copyTo(start)
	outStart := len(x.out)
	x.out, x.copied, x.next = e.appendValue(x.out), end, end
	if n := len(x.edits); e.size() == 0 && n > 0 && x.edits[n-1].outStart == outStart {
		x.edits[n-1].end = end // one edit for a run, so that its length costs no memory
	} else {
		x.edits = append(x.edits, edit{start: start, end: end, outStart: outStart, outEnd: len(x.out)})
	}
}
