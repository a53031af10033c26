package infix

// The pieces of a pattern are paired, and if one is left over the last three go
// together. Some pair or triple of a match has fewer edits than pieces (Navarro and
// Baeza-Yates 1999). So a piece in the text counts only if the rest of its group is
// around it with at most one edit, or two, and that takes a few word operations.

import (
	"encoding/binary"
	"math"

	"github.com/strand/strand/internal/view"
	"github.com/strand/strand/multi"
)

const (
	// sideLength is the most bytes on one side of a piece that are looked at.
	sideLength = 8
	// sideReach is how far from the piece those can be in the text.
	sideReach = sideLength + 2
)

// These costs are in nanoseconds.
const (
	passCost  = 0.5 // of package multi for a character, if the pieces are short
	hitCost   = 25  // of a piece found, which the patterns that have it share
	checkCost = 10  // of a look at its sides
	trackCost = 4   // of a tracker for a character
)

// A use is one place of a piece in one pattern.
type use struct {
	before, after             uint64 // the bytes on each side, the nearest lowest
	pattern                   int32
	lead                      int32 // the characters before the pattern's last piece
	rest                      int32 // the characters from the piece's start to the pattern's end
	beforeLength, afterLength uint8
	edits                     uint8 // that both sides together may need
}

// pieces finds the pieces of patterns.
type pieces struct {
	matcher *multi.Matcher // of the different pieces; nil if there are none
	longest int
	uses    []use   // by piece
	starts  []int32 // by piece, and one more: where its uses start
}

// groupOf returns which of count pieces go with piece i: those from first up to end.
func groupOf(i, count int) (first, end int) {
	if first = min(i&^1, max(count&^1-2, 0)); first+3 >= count {
		return first, count
	}
	return first, first + 2
}

// pieceCost returns the nanoseconds that a pattern cut at cuts is expected to cost
// for each character of the text, as one of a number of patterns.
func pieceCost(m *model, codes []byte, cuts []int, patterns int) float64 {
	count, shared := len(cuts)-1, 1/math.Sqrt(float64(patterns))
	bitsEach := m.bits(codes) / float64(len(codes))
	cost := 0.0
	for i := range count {
		first, end := groupOf(i, count)
		sides := float64(min(cuts[i]-cuts[first], sideLength) + min(cuts[end]-cuts[i+1], sideLength))
		passes := math.Exp2(-bitsEach * sides)
		for edits := 1; edits < end-first; edits++ {
			passes *= 2 * sides * math.Exp2(bitsEach) / float64(edits)
		}
		chance := math.Exp2(-m.bits(codes[cuts[i]:cuts[i+1]]))
		cost += chance * (hitCost*shared + checkCost + min(passes+1-min(sides, 1), 1)*trackCost*float64(3*len(codes)/2+2*count))
	}
	return cost + min(passCost, 100*cost)/float64(patterns)
}

// A piecesBuilder gathers the pieces of patterns.
type piecesBuilder struct {
	numbers map[string]int
	texts   []string // by piece
	lastUse []int    // by piece
	uses    []use
	pieceOf []int // by use
}

func (b *piecesBuilder) add(pattern int, codes []byte, cuts []int) {
	if b.numbers == nil {
		b.numbers = make(map[string]int)
	}
	for i := range len(cuts) - 1 {
		start, end := cuts[i], cuts[i+1]
		text := view.String(codes[start:end])
		piece, known := b.numbers[text]
		if !known {
			piece, b.numbers[text] = len(b.texts), len(b.texts)
			b.texts, b.lastUse = append(b.texts, text), append(b.lastUse, 0)
		} else if earlier := &b.uses[b.lastUse[piece]]; int(earlier.pattern) == pattern {
			// One use without sides stands for all, or a periodic pattern would be checked many times over.
			earlier.beforeLength, earlier.afterLength = 0, 0
			continue
		}

		first, last := groupOf(i, len(cuts)-1)
		u := use{
			pattern:      int32(pattern),
			lead:         int32(cuts[len(cuts)-2]),
			rest:         int32(len(codes) - start),
			beforeLength: uint8(min(start-cuts[first], sideLength)),
			afterLength:  uint8(min(cuts[last]-end, sideLength)),
			edits:        uint8(last - first - 1),
		}
		for j := range int(u.beforeLength) {
			u.before |= uint64(codes[start-1-j]) << (8 * j)
		}
		for j := range int(u.afterLength) {
			u.after |= uint64(codes[end+j]) << (8 * j)
		}
		b.lastUse[piece], b.uses, b.pieceOf = len(b.uses), append(b.uses, u), append(b.pieceOf, piece)
	}
}

// build returns no pieces and false if they are too many.
func (b *piecesBuilder) build() (_ pieces, ok bool) {
	if len(b.texts) == 0 {
		return pieces{}, true
	}
	matcher, err := multi.New(b.texts, multi.Options{Kind: multi.Overlapping})
	if err != nil || len(b.uses) > math.MaxInt32 {
		return pieces{}, false
	}
	p := pieces{matcher: matcher, uses: make([]use, len(b.uses)), starts: make([]int32, len(b.texts)+1)}
	for _, piece := range b.pieceOf {
		p.starts[piece]++
	}
	for piece, text := range b.texts {
		p.starts[piece+1] += p.starts[piece]
		p.longest = max(p.longest, len(text))
	}
	for i, piece := range b.pieceOf {
		p.starts[piece]--
		p.uses[p.starts[piece]] = b.uses[i]
	}
	return p, true
}

// scanPieces tracks the patterns whose pieces start at the characters from done up
// to stop. Before each piece it calls goOn with where that starts and the nanoseconds
// spent so far. It returns where goOn said no, or else stop.
func (sc *scan) scanPieces(p *pieces, done, stop int, goOn func(at int, cost int64) bool) int {
	w, cost := &sc.window, int64(0)
	origin := padding + done - w.start.index
	for m := range p.matcher.All(w.codes(done, min(stop+p.longest-1, w.end.index))) {
		at := done + m.Start
		if at >= stop || sc.stopped {
			break
		}
		if !goOn(at, cost) {
			return at
		}
		before, after := w.padded[origin+m.Start-16:][:16], w.padded[origin+m.End:][:16]
		nearBefore, farBefore := binary.BigEndian.Uint64(before[8:]), binary.BigEndian.Uint64(before)
		nearAfter, farAfter := load(after), load(after[8:])
		uses := p.uses[p.starts[m.Pattern]:p.starts[m.Pattern+1]]
		cost += hitCost + checkCost*int64(len(uses))
		for i := range uses {
			u := &uses[i]
			spare := int(u.edits) - sideEdits(u.after, u.afterLength, nearAfter, farAfter, int(u.edits))
			if spare >= 0 && sideEdits(u.before, u.beforeLength, nearBefore, farBefore, spare) <= spare {
				cost += trackCost * int64(sc.track(int(u.pattern), at-int(u.lead)-sc.limit, at+int(u.rest)+sc.limit))
			}
		}
	}
	return stop
}

// sideEdits returns the fewest edits that turn the low bytes of side into the start
// of the text in near and far, or limit+1 if that is less. The limit is at most 2.
//
// It is the method of package wavefront in registers. The furthest row on a diagonal
// is a mask of all bits below the top one of that row's byte, so | is the maximum.
func sideEdits(side uint64, length uint8, near, far uint64, limit int) int {
	const done = ^uint64(0)
	tops := uint64(highBits) >> (64 - 8*length)
	differ := func(text uint64) uint64 {
		x := side ^ text
		return (x&^highBits + (highBits - eachByte) | x) & tops
	}
	slide := func(row, differences uint64) uint64 {
		ahead := differences &^ row
		return (ahead - 1) &^ ahead
	}
	down := func(row uint64) uint64 { return row<<8 | 0xFF }

	level := differ(near)
	if level == 0 {
		return 0
	} else if limit == 0 {
		return 1
	}
	first := slide(0, level)
	behind, ahead := differ(near<<8), differ(near>>8|far<<56)
	substituted, deleted, inserted := slide(down(first), level), slide(down(first), behind), slide(first, ahead)
	if substituted|deleted|inserted == done {
		return 1
	} else if limit == 1 {
		return 2
	}
	if slide(down(substituted|inserted)|deleted, level)|
		slide(down(substituted|deleted), behind)|
		slide(down(inserted)|substituted, ahead)|
		slide(down(deleted), differ(near<<16))|
		slide(inserted, differ(near>>16|far<<48)) == done {
		return 2
	}
	return 3
}
