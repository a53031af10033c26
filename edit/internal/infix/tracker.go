package infix

import (
	"unicode/utf8"

	"github.com/strand/strand/edit/internal/bitvector"
	"github.com/strand/strand/edit/internal/wavefront"
	"github.com/strand/strand/internal/symbol"
)

// A tracker is one pattern's progress through the text.
type tracker struct {
	at     place
	column column // without blocks until the tracker starts
}

// track finds the matches of a pattern among the characters from earliest up to
// until. Every match that starts before earliest must lie within an earlier call's
// range. It returns how many characters the tracker moved on by.
func (sc *scan) track(index, earliest, until int) int {
	p, t, limit := &sc.patterns[index], &sc.trackers[index], sc.limit
	fresh := t.column.blocks == nil
	if fresh {
		t.column.blocks, sc.started = sc.columns[p.firstBlock:][:p.blocks], append(sc.started, index)
	}
	if earliest = max(earliest, 0); fresh || t.at.index < earliest {
		t.at = sc.window.place(sc.text, earliest)
		p.restart(&t.column, limit)
	}
	from := t.at.index
	for t.at.index < until && sc.seek(p, t, until) {
		if sc.anyMatch {
			sc.stopped = true
			break
		}
		end, distance := t.at, t.column.bottom
		for distance > 0 && t.at.index < end.index+limit && t.at.offset < len(sc.text) {
			if d := sc.read(p, t); d < distance {
				end, distance = t.at, d
			}
		}
		start := sc.start(p, &t.column, end, distance)
		sc.found = append(sc.found, Match{Pattern: p.index, Start: start, End: end.offset, Distance: distance})
		t.at = end
		p.restart(&t.column, limit)
	}
	return t.at.index - from
}

// seek moves t on until the pattern is within the limit, and reports whether that
// happened by character until.
func (sc *scan) seek(p *pattern, t *tracker, until int) bool {
	for t.at.index < until && t.at.offset < len(sc.text) {
		if sc.text[t.at.offset] >= utf8.RuneSelf {
			if sc.read(p, t) <= sc.limit {
				return true
			}
			continue
		}
		text := sc.text[t.at.offset:][:min(until-t.at.index, len(sc.text)-t.at.offset)]
		n, found := p.seekASCII(&t.column, text, sc.limit)
		if t.at.offset, t.at.index = t.at.offset+n, t.at.index+n; found {
			return true
		}
	}
	return false
}

// seekASCII is seek over the ASCII at the start of text. It returns how much it
// read. The column of a pattern of one or two blocks stays in registers.
func (p *pattern) seekASCII(col *column, text string, limit int) (n int, found bool) {
	masks, last, distance := p.forward, uint(p.length-1)%bitvector.Rows, limit+1
	var stays, falls uint64
	switch p.blocks {
	case 1:
		b := col.blocks[0]
		for distance = col.bottom; n < len(text) && text[n] < utf8.RuneSelf && distance > limit; n++ {
			b, stays, falls = b.Next(masks[p.ascii[text[n]]], 1, 0)
			distance += 1 - int(stays>>last&1+falls>>last&1)
		}
		col.blocks[0], col.bottom = b, distance
	case 2:
		if col.height == 1 {
			p.deepen(col)
		}
		upper, lower := col.blocks[0], col.blocks[1]
		for distance = col.bottom; n < len(text) && text[n] < utf8.RuneSelf && distance > limit; n++ {
			first := 2 * int(p.ascii[text[n]])
			upper, stays, falls = upper.Next(masks[first], 1, 0)
			lower, stays, falls = lower.Next(masks[first+1], stays>>63, falls>>63)
			distance += 1 - int(stays>>last&1+falls>>last&1)
		}
		col.blocks[0], col.blocks[1], col.bottom = upper, lower, distance
	default:
		for ; n < len(text) && text[n] < utf8.RuneSelf && distance > limit; n++ {
			distance = p.next(col, masks, int(p.ascii[text[n]]), 1, limit)
		}
	}
	return n, distance <= limit
}

// read moves t on by one character. It returns the distance of the nearest stretch
// that ends there, or any number above the limit if that is.
func (sc *scan) read(p *pattern, t *tracker) int {
	c, size := symbol.First(sc.text[t.at.offset:])
	t.at = place{offset: t.at.offset + size, index: t.at.index + 1}
	return p.next(&t.column, p.forward, p.number(c, &sc.folding), 1, sc.limit)
}

// start returns where the shortest stretch with that end and distance begins.
func (sc *scan) start(p *pattern, col *column, end place, distance int) int {
	if w := &sc.window; distance <= wavefront.MaxFew && !w.wide && p.isASCII() {
		// The codes are the characters themselves, and a word compares eight of them.
		if first := max(end.index-p.length-distance, 0); first >= w.start.index && end.index <= w.end.index {
			return end.offset - wavefront.NearSuffix(p.codes, w.codes(first, end.index), distance)
		}
	}
	p.restart(col, distance)
	for offset := end.offset; ; {
		c, size := rune(sc.text[offset-1]), 1
		if c >= utf8.RuneSelf {
			c, size = symbol.Last(sc.text[:offset])
		}
		if offset -= size; p.next(col, p.backward, p.number(c, &sc.folding), 0, distance) <= distance {
			return offset
		}
	}
}
