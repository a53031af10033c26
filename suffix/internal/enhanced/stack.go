package enhanced

import "math/bits"

// An interval is an LCP interval that is still open: its first entry in the
// array, and the length of the prefix that its suffixes share.
type interval struct{ start, length int }

// An intervalStack holds nested intervals. In a text of one letter they nest n
// deep, so plain integers would take more memory than the whole index. But both
// numbers rise along the stack, and stay below n. So it keeps their differences,
// in Elias's gamma code, which takes at most 1.5 bits for each unit: 3n in all.
type intervalStack struct {
	top   interval // of length 0 if there is none
	words []uint64 // zero from bit size on
	size  uint64
	n     int
}

func newIntervalStack(n int) intervalStack { return intervalStack{top: interval{start: -1}, n: n} }

// push adds an interval that starts later than the top one, and has a longer prefix.
func (s *intervalStack) push(next interval) {
	s.pushGamma(uint64(next.start - s.top.start))
	s.pushGamma(uint64(next.length - s.top.length))
	s.top = next
}

func (s *intervalStack) pop() interval {
	top := s.top
	s.top.length -= int(s.popGamma())
	s.top.start -= int(s.popGamma())
	return top
}

// pushGamma writes the k+1 bits of v, which is not zero, and k zeros above them.
func (s *intervalStack) pushGamma(v uint64) {
	w, shift := int(s.size/64), s.size%64
	if w+3 > len(s.words) {
		s.grow()
	}
	s.words[w] |= v << shift
	s.words[w+1] = v >> 1 >> (63 - shift)
	s.size += uint64(2*bits.Len64(v) - 1)
}

// grow goes straight from a size that suits most texts to the greatest, so as to leave no garbage.
func (s *intervalStack) grow() {
	size := (s.n/64+2)*3 + 1
	if s.words == nil {
		size = min(size, 512)
	}
	s.words = append(make([]uint64, 0, size), s.words...)[:size]
}

func (s *intervalStack) popGamma() uint64 {
	w := s.size / 64
	for s.words[w] == 0 {
		w--
	}
	zeros := s.size - (w*64 + uint64(bits.Len64(s.words[w])))
	s.size -= 2*zeros + 1
	w, shift := s.size/64, s.size%64
	v := s.words[w]>>shift | s.words[w+1]<<1<<(63-shift)
	s.words[w] &= 1<<shift - 1
	s.words[w+1] = 0
	return v
}
