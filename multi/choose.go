package multi

// sortFrom orders s.matches[first:] by Start, then End, keeping the order of
// equals, or reports that the budget ran out. A tier finds occurrences in the
// order of their anchors, which is nearly that.
func (s *searcher) sortFrom(first int) bool {
	matches := s.matches[first:]
	for i := 1; i < len(matches); i++ {
		if matches[i-1].Start < matches[i].Start {
			continue
		}
		x, j := matches[i], i
		for ; j > 0 && (matches[j-1].Start > x.Start || matches[j-1].Start == x.Start && matches[j-1].End > x.End); j-- {
			matches[j] = matches[j-1]
		}
		matches[j] = x
		if s.work -= i - j; s.work < 0 {
			return false
		}
	}
	return true
}

// merge joins the sorted runs s.matches[:split] and s.matches[split:]. The first
// comes from shorter keys, so it goes first where the starts are equal.
func (s *searcher) merge(split int) {
	if split == 0 || split == len(s.matches) {
		return
	}
	in := s.matches
	out := sized(s.merged, len(in))
	i, j, n := 0, split, 0
	for ; i < split && j < len(in); n++ {
		second := bit(in[j].Start < in[i].Start)
		out[n] = in[i+(j-i)&-second]
		i += 1 - second
		j += second
	}
	n += copy(out[n:], in[i:split])
	copy(out[n:], in[j:])
	s.matches, s.merged = out, in
}

// bit is 1 for true. It compiles without a branch, for loops that would
// mispredict one.
func bit(b bool) int {
	if b {
		return 1
	}
	return 0
}

// choose reduces sorted occurrences, in place, to the matches.
func (m *Matcher) choose(found []Match, text []byte) []Match {
	if m.edges.any() {
		n := 0
		for _, x := range found {
			found[n] = x
			n += bit(m.edges.canStart(text, x.Start) && m.edges.canEnd(text, x.End))
		}
		found = found[:n]
	}
	if m.opts.Kind == Overlapping || len(found) == 0 {
		return found
	}
	longest := m.opts.Kind == LeftmostLongest
	last := 0
	for _, x := range found[1:] {
		switch best := &found[last]; {
		case x.Start >= best.End:
			last++
			found[last] = x
		case x.Start > best.Start:
		case longest && x.End > best.End, !longest && x.Pattern < best.Pattern:
			*best = x
		}
	}
	return found[:last+1]
}
