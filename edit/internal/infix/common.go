package infix

// Whether pieces are common depends on the text: those of a list of numbers are all
// over a log and nowhere in a novel. So the pieces go first, for as long as they
// cost less than the parts would. After they have lost, they are tried again ever
// more seldom.

const (
	// credit is how many characters' worth of parts the pieces may spend in advance.
	credit = 256
	// maxPause is the most windows between two trials of the pieces.
	maxPause = 63
)

// A choice is what a scan has learnt of the two filters. It carries over to the
// next text, which may be the next line.
type choice struct {
	byParts     bool // whether the parts answered last, in this text
	pause, left int  // the windows to leave to the parts after the last loss, and those still to come
}

// scanCommon answers for the patterns that have both filters.
func (sc *scan) scanCommon(done, stop int) {
	c := &sc.choice
	if c.left > 0 {
		c.left--
	} else if sc.common.matcher != nil {
		sc.switchFilter(done, false)
		allowed := sc.partCost - passCost
		if stop-done < credit/2 {
			// There is no room for stretches, so the parts would leave it all to the trackers.
			allowed = trackCost * float64(len(sc.parted))
		}
		start, advance := done, min(credit, stop-done)
		done = sc.scanPieces(&sc.common, done, stop, func(at int, cost int64) bool {
			return float64(cost) <= allowed*float64(min(at-start+advance, stop-start))
		})
		if done == stop {
			c.pause = 0
			return
		}
		c.pause = min(2*c.pause+1, maxPause)
		c.left = c.pause
	}
	sc.switchFilter(done, true)
	for i := 0; i < len(sc.parted) && !sc.stopped; i++ {
		sc.scanParts(&sc.parted[i], done, stop)
	}
}

// switchFilter makes one filter answer from character at on. A match across there
// may have its piece on one side and its part on the other, where neither is looked
// for, so the trackers cover it.
func (sc *scan) switchFilter(at int, byParts bool) {
	if sc.choice.byParts != byParts && at > 0 {
		for i := 0; i < len(sc.parted) && !sc.stopped; i++ {
			index := sc.parted[i].pattern
			reach := sc.patterns[index].length + sc.limit
			sc.track(index, at-reach, at+reach)
		}
	}
	sc.choice.byParts = byParts
}
