package infix

import (
	"unicode/utf8"

	"github.com/strand/strand/edit/internal/bitvector"
	"github.com/strand/strand/internal/symbol"
)

// A tracker is one pattern's progress through the text.
type tracker struct {
	at     place
	column column // without blocks until the tracker starts
}

// track finds the matches of a pattern that end by character until, given a sign
// of one at character from. A filter must give a sign within each match, and give
// one pattern's signs in order, though it may repeat them.
func (sc *scan) track(index, from, until int) {
	p, t, limit := &sc.patterns[index], &sc.trackers[index], sc.limit
	fresh := t.column.blocks == nil
	if fresh {
		t.column.blocks, sc.started = sc.columns[p.firstBlock:][:p.blocks], append(sc.started, index)
	}
	// A match that starts before earliest had its sign earlier, and has been tracked.
	if earliest := max(from-p.length-limit, 0); fresh || t.at.index < earliest {
		t.at = sc.window.place(sc.text, earliest)
		p.restart(&t.column, limit)
	}
	for t.at.index < until && sc.seek(p, t, until) {
		if sc.anyMatch {
			sc.stopped = true
			return
		}
		end, distance := t.at, t.column.bottom
		for distance > 0 && t.at.index < end.index+limit && t.at.offset < len(sc.text) {
			if d := sc.read(p, t); d < distance {
				end, distance = t.at, d
			}
		}
		start := sc.start(p, &t.column, end.offset, distance)
		sc.found = append(sc.found, Match{Pattern: p.index, Start: start, End: end.offset, Distance: distance})
		t.at = end
		p.restart(&t.column, limit)
	}
}

// seek moves t on until the pattern is within the limit, and reports whether that
// happened by character until.
func (sc *scan) seek(p *pattern, t *tracker, until int) bool {
	for t.at.index < until && t.at.offset < len(sc.text) {
		if p.blocks == 1 && sc.text[t.at.offset] < utf8.RuneSelf {
			if p.seekASCII(t, sc.text[t.at.offset:][:min(until-t.at.index, len(sc.text)-t.at.offset)], sc.limit) {
				return true
			}
		} else if sc.read(p, t) <= sc.limit {
			return true
		}
	}
	return false
}

// seekASCII is seek for a pattern of one block, over the ASCII at the start of text.
func (p *pattern) seekASCII(t *tracker, text string, limit int) bool {
	b, distance, n := t.column.blocks[0], t.column.bottom, 0
	masks, last := p.forward, uint(p.length-1)%bitvector.Rows
	for ; n < len(text) && text[n] < utf8.RuneSelf && distance > limit; n++ {
		var stays, falls uint64
		b, stays, falls = b.Next(masks[p.ascii[text[n]]], 1, 0)
		distance += 1 - int(stays>>last&1+falls>>last&1)
	}
	t.column.blocks[0], t.column.bottom, t.at = b, distance, place{offset: t.at.offset + n, index: t.at.index + n}
	return distance <= limit
}

// read moves t on by one character. It returns the distance of the nearest stretch
// that ends there, or any number above the limit if that is.
func (sc *scan) read(p *pattern, t *tracker) int {
	c, size := symbol.First(sc.text[t.at.offset:])
	t.at = place{offset: t.at.offset + size, index: t.at.index + 1}
	return p.next(&t.column, p.forward, p.number(c, &sc.folding), 1, sc.limit)
}

// start returns where the shortest stretch with that end and distance begins.
func (sc *scan) start(p *pattern, col *column, end, distance int) int {
	p.restart(col, distance)
	for {
		c, size := rune(sc.text[end-1]), 1
		if c >= utf8.RuneSelf {
			c, size = symbol.Last(sc.text[:end])
		}
		if end -= size; p.next(col, p.backward, p.number(c, &sc.folding), 0, distance) <= distance {
			return end
		}
	}
}
