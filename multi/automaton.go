package multi

// The automaton is Aho and Corasick's, but of the reversed keys, and it reads a
// block backwards. Its state at a position then names the longest key that
// starts there, and that key's chain names the shorter ones. Leftmost matches
// are picked from those going forwards, with no text read twice, which a
// forward automaton cannot do on {a, aaa…ab}.

import (
	"bytes"
	"slices"
	"unsafe"
)

// A keyRef is a key's index plus one, so that zero is none.
type keyRef uint32

// States are numbered breadth first, so the children of one are consecutive,
// and the shallow ones, where a search spends its time, come first.
type automaton struct {
	keys  list
	kind  Kind
	edges edges
	depth int // of the deepest state

	// The first dense states have a full row: the next state for each class of
	// bytes. The rest have only their children and a failure link.
	dense uint32
	width uint32 // of a row; odd, so that one column does not fall in few cache sets
	class [256]uint8
	rows  []uint32

	states []state // and one more, to end the children of the last
	labels []byte  // the byte that leads to each state

	shorter []keyRef // by keyRef: the longest proper prefix of the key that may match too
	twins   []keyRef // by keyRef: the next equal key; nil if none matters
}

type state struct {
	children uint32 // the first of them
	fail     uint32
	longest  keyRef
}

func (a *automaton) step(s uint32, b byte) uint32 {
	if s < a.dense {
		return a.rows[s*a.width+uint32(a.class[b])]
	}
	return a.stepSparse(s, b)
}

func (a *automaton) stepSparse(s uint32, b byte) uint32 {
	for ; s >= a.dense; s = a.states[s].fail {
		child, end := a.states[s].children, a.states[s+1].children
		if end-child > 8 {
			if i := bytes.IndexByte(a.labels[child:end], b); i >= 0 {
				return child + uint32(i)
			}
			continue
		}
		for ; child < end; child++ {
			if a.labels[child] == b {
				return child
			}
		}
	}
	return a.rows[s*a.width+uint32(a.class[b])]
}

// stateAt returns the state in which a backward run reaches text[at:].
func (a *automaton) stateAt(text []byte, at int) (s uint32) {
	for i := at + min(a.depth, len(text)-at) - 1; i >= at; i-- {
		s = a.step(s, text[i])
	}
	return s
}

// run sets out[i] to the state at text[i:].
func (a *automaton) run(text []byte, out []uint32) {
	// Four stretches at once hide the latency of each one's loads.
	part := len(out) / 4
	if part%512 == 0 {
		part = max(part-17, 0) // or they would compete for cache sets
	}
	if part < 2*a.depth {
		part = 0
	}
	s3 := a.stateAt(text, len(out))
	for i := len(out) - 1; i >= 4*part; i-- {
		s3 = a.step(s3, text[i])
		out[i] = s3
	}
	if part == 0 {
		return
	}
	s0, s1, s2 := a.stateAt(text, part), a.stateAt(text, 2*part), a.stateAt(text, 3*part)
	if int(a.dense) == len(a.labels) {
		a.runDense(text[:4*part], out[:4*part], s0, s1, s2, s3)
		return
	}
	lanes, rows, dense, width := [4]uint32{s0, s1, s2, s3}, a.rows, a.dense, a.width
	for i := part - 1; i >= 0; i-- {
		for lane, at := 0, i; lane < len(lanes); lane, at = lane+1, at+part {
			s := lanes[lane]
			if s < dense { // step, which is too long to be inlined
				s = rows[s*width+uint32(a.class[text[at]])]
			} else {
				s = a.stepSparse(s, text[at])
			}
			lanes[lane], out[at] = s, s
		}
	}
}

// runDense is run's last loop where every state has a row. With no call in it,
// the states stay in registers.
func (a *automaton) runDense(text []byte, out []uint32, s0, s1, s2, s3 uint32) {
	rows, class, width, part := a.rows, &a.class, a.width, len(text)/4
	out = out[:len(text)]
	for i := part - 1; i >= 0; i-- {
		s0 = rows[s0*width+uint32(class[text[i]])]
		out[i] = s0
		s1 = rows[s1*width+uint32(class[text[i+part]])]
		out[i+part] = s1
		s2 = rows[s2*width+uint32(class[text[i+2*part]])]
		out[i+2*part] = s2
		s3 = rows[s3*width+uint32(class[text[i+3*part]])]
		out[i+3*part] = s3
	}
}

// search delivers the matches that start in the window, and reports whether
// deliver wants more.
func (a *automaton) search(s *searcher, w *window, deliver func([]Match) bool) bool {
	s.states = sized(s.states, w.to-w.from)
	a.run(w.text[w.from:], s.states)

	// Here a pair is a position and the longest key there.
	starts, states, n := sized(s.pairs, len(s.states)), a.states, 0
	for at, state := range s.states {
		longest := states[state].longest
		starts[n] = newPair(at, uint32(longest))
		n += bit(longest != 0)
	}
	s.pairs = starts[:n]
	if a.edges.any() {
		s.pairs = a.keepEdges(s.pairs, w)
	}
	if a.kind == Overlapping {
		return a.deliverAll(s, w, deliver)
	}

	matches, n, free := sized(s.matches, len(s.pairs)), 0, 0
	for _, p := range s.pairs {
		start := w.from + p.at()
		end := start + a.keys.length(p.index()-1)
		matches[n] = Match{int(p.index() - 1), start, end}
		take := bit(start >= free)
		n += take
		free += (end - free) & -take
	}
	s.matches = matches
	return deliver(matches[:n])
}

// keepEdges replaces the key at each start by the best of its chain that has
// allowed edges, and drops the starts that have none.
func (a *automaton) keepEdges(starts []pair, w *window) []pair {
	n := 0
	for _, p := range starts {
		start := w.from + p.at()
		if !a.edges.canStart(w.text, start) {
			continue
		}
		best := a.firstToEnd(keyRef(p.index()), w.text, start)
		if best != 0 && a.kind == LeftmostFirst {
			// The build could not tell whether prefixes this near in length can end.
			settled := a.length(best) - context
			for k := a.shorter[best]; k != 0 && a.length(k) > settled; k = a.shorter[k] {
				if k < best && a.edges.canEnd(w.text, start+a.length(k)) {
					best = k
				}
			}
		}
		starts[n] = newPair(p.at(), uint32(best))
		n += bit(best != 0)
	}
	return starts[:n]
}

// firstToEnd returns the first key of the chain from k on that can end where it
// does when it stands at text[start:]. A chain leaves out the prefixes that are
// followed, within the key, by something that rules them out, so this takes O(1).
func (a *automaton) firstToEnd(k keyRef, text []byte, start int) keyRef {
	for k != 0 && !a.edges.canEnd(text, start+a.length(k)) {
		k = a.shorter[k]
	}
	return k
}

func (a *automaton) length(k keyRef) int { return a.keys.length(uint32(k - 1)) }

// deliverAll delivers every key of each start's chain. There may be far more of
// them than bytes in the block, so they go in batches.
func (a *automaton) deliverAll(s *searcher, w *window, deliver func([]Match) bool) bool {
	const batch = 512
	matches := s.matches[:0]
	for _, p := range s.pairs {
		start, first := w.from+p.at(), len(matches)
		if k := keyRef(p.index()); a.edges.any() || a.twins != nil {
			matches = a.appendChain(matches, k, w.text, start)
		} else {
			for ; k != 0; k = a.shorter[k] {
				matches = append(matches, Match{int(k - 1), start, start + a.length(k)})
			}
		}
		// A chain has the longest key first. The starts are all the same.
		for i, j := first, len(matches)-1; i < j; i, j = i+1, j-1 {
			x, y := &matches[i], &matches[j]
			x.Pattern, x.End, y.Pattern, y.End = y.Pattern, y.End, x.Pattern, x.End
		}
		if len(matches) >= batch {
			if s.matches = matches; !deliver(matches) {
				return false
			}
			matches = matches[:0]
		}
	}
	s.matches = matches
	return deliver(matches)
}

// appendChain appends the matches at text[start:] from key k on, in reverse order.
func (a *automaton) appendChain(matches []Match, k keyRef, text []byte, start int) []Match {
	for ; k != 0; k = a.firstToEnd(a.shorter[k], text, start) {
		equal, end := len(matches), start+a.length(k)
		matches = append(matches, Match{int(k - 1), start, end})
		if a.twins != nil {
			for twin := a.twins[k]; twin != 0; twin = a.twins[twin] {
				matches = append(matches, Match{int(twin - 1), start, end})
			}
			slices.Reverse(matches[equal:])
		}
	}
	return matches
}

func (a *automaton) size() int {
	return int(unsafe.Sizeof(*a)) + int(unsafe.Sizeof(state{}))*cap(a.states) + cap(a.labels) +
		4*(len(a.rows)+len(a.shorter)+len(a.twins))
}
