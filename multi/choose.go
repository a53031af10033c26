package multi

// order sorts s.found[split:], which a tier has just added, and merges it with
// what is before. It reports false if the budget ran out.
func (s *searcher) order(split int, keys *list) bool {
	if s.unordered || split == len(s.found) {
		return true
	}
	if !s.sort(s.found[split:], keys) {
		return false
	}
	if split > 0 {
		s.merged = sized(s.merged, len(s.found))
		merge(s.merged, s.found, split)
		s.found, s.merged = s.merged, s.found
	}
	return true
}

// sort orders occurrences by start, then length, keeping the order of equals. A
// tier finds them in the order of their anchors, which is nearly that.
func (s *searcher) sort(found []pair, keys *list) bool {
	for i := 1; i < len(found); i++ {
		x, j := found[i], i
		if found[i-1].at() < x.at() {
			continue
		}
		for ; j > 0 && (found[j-1].at() > x.at() || found[j-1].at() == x.at() && keys.length(found[j-1].index()) > keys.length(x.index())); j-- {
			found[j] = found[j-1]
		}
		found[j] = x
		if s.work -= i - j; s.work < 0 {
			return false
		}
	}
	return true
}

// merge joins the sorted runs in[:split] and in[split:]. The first comes from
// shorter keys, so it goes first where the starts are equal. Each step waits for
// the one before, so it works from both ends at once while it can.
func merge(out, in []pair, split int) {
	i, j, k, l := 0, split, split-1, len(in)-1 // in[i:k+1] and in[j:l+1] are left
	front, back := 0, len(in)-1
	for ; i < k && j < l; front, back = front+1, back-1 {
		a, b, c, d := in[i], in[j], in[k], in[l]
		second, first := bit(b.at() < a.at()), bit(d.at() < c.at())
		out[front], out[back] = a^(a^b)&-pair(second), d^(c^d)&-pair(first)
		i, j, k, l = i+1-second, j+second, k-first, l-1+first
	}
	for ; i <= k && j <= l; front++ {
		second := bit(in[j].at() < in[i].at())
		out[front] = in[i+(j-i)&-second]
		i, j = i+1-second, j+second
	}
	front += copy(out[front:], in[i:k+1])
	copy(out[front:], in[j:l+1])
}

// bit is 1 for true. It compiles without a branch, for loops that would
// mispredict one.
func bit(b bool) int {
	if b {
		return 1
	}
	return 0
}

// choose returns the matches among the occurrences in s.found.
func (m *Matcher) choose(s *searcher, w *window) []Match {
	s.matches = sized(s.matches, len(s.found))
	found, text, keys, from := s.matches, w.text, m.keys, w.from
	for i, p := range s.found {
		start := from + p.at()
		found[i] = Match{int(p.index()), start, start + keys.length(p.index())}
	}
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
