package edit

import "github.com/strand/strand/internal/symbol"

// A place is a position in the text, in bytes and in characters.
type place struct{ offset, index int }

// A tracker is one pattern's progress through the text.
type tracker struct {
	started  bool
	at       place
	distance int // of the nearest stretch that ends there
}

// A scan is the state of one search.
type scan struct {
	*Searcher
	text   string
	at     place // of the search for pieces
	recent gram
	found  []Match

	trackers []tracker
	columns  []block // of all trackers
	started  []int   // the trackers to reset, so that a short text costs little however many there are
}

func (s *Searcher) newScan(text string) *scan {
	sc, ok := s.scans.Get().(*scan)
	if !ok {
		sc = &scan{Searcher: s, trackers: make([]tracker, len(s.patterns)), columns: make([]block, s.blocks)}
	}
	sc.text = text
	return sc
}

func (sc *scan) release() {
	for _, i := range sc.started {
		sc.trackers[i] = tracker{}
	}
	sc.text, sc.at, sc.recent, sc.found, sc.started = "", place{}, 0, sc.found[:0], sc.started[:0]
	sc.scans.Put(sc)
}

// step reads on to the next place where a piece may end, and tracks the patterns
// it belongs to. It returns false if it reached offset stop instead.
func (sc *scan) step(stop int) bool {
	text, at, recent, fold, pieces := sc.text, sc.at, sc.recent, sc.options.Fold, &sc.pieces
	hit := false
	for !hit && at.offset < stop {
		c, size := symbol.First(text[at.offset:])
		at, recent = place{at.offset + size, at.index + 1}, recent.push(fold.apply(c))
		for _, mask := range pieces.masks {
			bucket, bit := pieces.locate(recent & mask)
			hit = hit || pieces.filter[bucket]&bit != 0
		}
	}
	sc.at, sc.recent = at, recent
	if !hit {
		return false
	}
	for _, mask := range pieces.masks {
		for _, piece := range pieces.candidates(recent & mask) {
			if piece.mask == mask && piece.gram == recent&mask {
				sc.track(piece.pattern)
			}
		}
	}
	return true
}

// track runs a pattern over all the text that a match around sc.at could cover.
func (sc *scan) track(index int) {
	p, t, limit := &sc.patterns[index], &sc.trackers[index], sc.options.Limit
	column := sc.columns[p.firstBlock:][:p.blocks]
	reach := p.length + limit
	if !t.started || t.at.index < sc.at.index-reach {
		if !t.started {
			t.started, sc.started = true, append(sc.started, index)
		}
		for t.at = sc.at; t.at.offset > 0 && t.at.index > sc.at.index-reach; t.at.index-- {
			_, size := symbol.Last(sc.text[:t.at.offset])
			t.at.offset -= size
		}
		t.distance = p.restart(column)
	}
	for t.at.index < sc.at.index+reach && sc.read(p, t, column) {
		if t.distance > limit {
			continue
		}
		best := *t
		for best.distance > 0 && t.at.index < best.at.index+limit && sc.read(p, t, column) {
			if t.distance < best.distance {
				best = *t
			}
		}
		sc.found = append(sc.found, Match{index, sc.start(p, best, column), best.at.offset, best.distance})
		t.at, t.distance = best.at, p.restart(column)
	}
}

// read moves t on by one character, if there is one.
func (sc *scan) read(p *pattern, t *tracker, column []block) bool {
	if t.at.offset == len(sc.text) {
		return false
	}
	c, size := symbol.First(sc.text[t.at.offset:])
	t.at = place{t.at.offset + size, t.at.index + 1}
	t.distance += p.next(column, p.forward, sc.options.Fold.apply(c), 1)
	return true
}

// start returns where the shortest stretch with the end and distance of t begins.
func (sc *scan) start(p *pattern, t tracker, column []block) int {
	offset := t.at.offset
	for distance := p.restart(column); distance > t.distance; {
		c, size := symbol.Last(sc.text[:offset])
		offset -= size
		distance += p.next(column, p.backward, sc.options.Fold.apply(c), 0)
	}
	return offset
}
