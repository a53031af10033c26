package enhanced

// The suffixes that start with a given passage are an interval of the array. The
// LCP intervals, whose passage cannot grow to the right, nest like the nodes of a
// suffix tree, and one pass over the LCP array with a stack closes each in turn
// (Abouelhoda, Kurtz and Ohlebusch, 2004). An interval's occurrences differ in some
// way, such as in the byte before them, exactly if two neighbours in it do.

import "unicode/utf8"

// A Filter selects repeats, as suffix.RepeatOptions describes.
type Filter struct {
	MinLength          int
	Shared, WholeRunes bool
}

// A Repeat is a passage, and the ranks from Lo up to Hi of the suffixes that start with it.
type Repeat struct {
	Text   []byte
	Lo, Hi int
}

func (s *sorted[I]) Repeats(filter *Filter, yield func(Repeat) bool) {
	// These are the last entries to differ from the one before: in what precedes
	// the suffix, and in its document.
	var lastLeftChange, lastDocumentChange int
	lengths := s.lcp()
	open := newIntervalStack(len(lengths))
	for i := 1; i <= len(lengths); i++ {
		length := 0
		if i < len(lengths) && int(lengths[i]) >= filter.MinLength {
			if length = int(lengths[i]); filter.WholeRunes {
				length = wholeRunes(s.Text[s.sa[i]:][:length])
			}
		}
		start := i - 1
		for open.top.length > length {
			closed := open.pop()
			start = closed.start
			if closed.length >= filter.MinLength && lastLeftChange > start && (lastDocumentChange > start || !filter.Shared) {
				if !yield(Repeat{Text: s.Text[s.sa[start]:][:closed.length:closed.length], Lo: start + 1, Hi: i + 1}) {
					return
				}
			}
		}
		if length == 0 {
			continue
		}
		if open.top.length < length {
			open.push(interval{start: start, length: length})
		}
		p, q := int(s.sa[i-1]), int(s.sa[i])
		a, _ := s.Position(p)
		b, _ := s.Position(q)
		if !endAlike(s.Text[p-a.Offset:p], s.Text[q-b.Offset:q], filter.WholeRunes) {
			lastLeftChange = i
		}
		if a.Document != b.Document {
			lastDocumentChange = i
		}
	}
}

// wholeRunes returns the length of passage without the unfinished code points at
// its end, or 0 if it starts inside one.
func wholeRunes(passage []byte) int {
	if len(passage) == 0 || !utf8.RuneStart(passage[0]) {
		return 0
	}
	// Only invalid text has more than one. Giving up on a long row of them keeps the time linear.
	const mostUnfinished = 16
	end := len(passage)
	for range mostUnfinished {
		last := end - 1
		for last > max(end-utf8.UTFMax, 0) && !utf8.RuneStart(passage[last]) {
			last--
		}
		if end == 0 || utf8.FullRune(passage[last:end]) {
			return end
		}
		end = last
	}
	return len(passage)
}

// endAlike reports whether a and b end in the same byte, or in the same code point.
func endAlike(a, b []byte, runes bool) bool {
	for k := 1; k <= min(len(a), len(b)) && a[len(a)-k] == b[len(b)-k]; k++ {
		if !runes || utf8.RuneStart(a[len(a)-k]) {
			return true
		}
	}
	return false
}
