package infix

import (
	"cmp"
	"slices"
	"unicode/utf8"

	"github.com/strand/strand/edit/internal/bitvector"
)

// The window moves on by minStep characters at first, so that a search that stops
// early has read little, and then by more, up to what stays in the cache.
const (
	minStep = 512
	maxStep = 32 << 10
)

// sortBatch is how many new matches may wait within one step.
const sortBatch = 1024

// A scan is the state of one search.
type scan struct {
	*Searcher
	text     string
	anyMatch bool // whether to stop at the first sign of a match
	stopped  bool
	window   window
	parts    partScanner
	choice   choice

	trackers []tracker
	columns  []bitvector.Block // of all trackers
	started  []int             // the trackers to reset, so that a short text costs little however many there are

	found   []Match // not yet yielded or dropped
	waiting int     // how many of them the last settle left
	end     int     // of the last match yielded
}

func (s *Searcher) newScan(text string, anyMatch bool) *scan {
	sc, ok := s.scans.Get().(*scan)
	if !ok {
		sc = &scan{Searcher: s, trackers: make([]tracker, len(s.patterns)), columns: make([]bitvector.Block, s.blocks)}
	}
	sc.text, sc.anyMatch, sc.stopped, sc.waiting, sc.end = text, anyMatch, false, 0, 0
	sc.choice.byParts = false
	return sc
}

func (sc *scan) release() {
	for _, i := range sc.started {
		sc.trackers[i] = tracker{}
	}
	sc.text, sc.found, sc.started = "", sc.found[:0], sc.started[:0]
	sc.scans.Put(sc)
}

// run moves the window over the text. In each step the filters answer for the
// characters from done up to stop, and the window holds what they read around those.
func (sc *scan) run(yield func(Match) bool) {
	w, ahead := &sc.window, max(sc.rare.longest, sc.common.longest)+sideReach
	start, done := place{}, 0
	for step := minStep; !sc.stopped; step = min(2*step, sc.maxStep) {
		stop := done + max(step, ahead)
		w.fill(sc.text, start, stop+ahead-start.index, &sc.folding)
		last := w.end.offset == len(sc.text)
		if last {
			stop = w.end.index
		}
		if len(sc.parted) > 0 {
			sc.scanCommon(done, stop)
		}
		if sc.rare.matcher != nil && !sc.stopped {
			sc.scanPieces(&sc.rare, done, stop, func(at int, _ int64) bool {
				if len(sc.found) > 2*sc.waiting+sortBatch {
					sc.settleBefore(at, yield)
				}
				return true
			})
		}
		if last {
			sc.settle(len(sc.text), yield)
			return
		}
		sc.settleBefore(stop, yield)
		start, done = w.place(sc.text, stop-maxWarmUp), stop
	}
}

// settleBefore settles what it can once the filters have answered for the
// characters before index. Trackers report out of order, but no later match starts
// more than reach characters before there.
func (sc *scan) settleBefore(index int, yield func(Match) bool) {
	if len(sc.found) > 0 {
		offset := sc.window.place(sc.text, index).offset
		sc.settle(offset-min(sc.reach, offset/utf8.UTFMax+1)*utf8.UTFMax, yield)
	}
}

// settle yields or drops the matches that start before offset.
func (sc *scan) settle(offset int, yield func(Match) bool) {
	if len(sc.found) == 0 {
		return
	}
	slices.SortFunc(sc.found, compareMatches)
	settled := 0
	for ; settled < len(sc.found) && sc.found[settled].Start < offset && !sc.stopped; settled++ {
		if m := sc.found[settled]; m.Start >= sc.end {
			sc.end, sc.stopped = m.End, !yield(m)
		}
	}
	sc.found = slices.Delete(sc.found, 0, settled)
	sc.waiting = len(sc.found)
}

func compareMatches(a, b Match) int {
	if a.Start != b.Start {
		return a.Start - b.Start
	}
	return cmp.Or(a.Distance-b.Distance, b.End-a.End, a.Pattern-b.Pattern)
}
