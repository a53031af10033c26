package lcp

// If a suffix shares h symbols with its predecessor in the array, the suffix one
// further on in the text shares at least h-1 with its own. So the lengths at every
// 32nd position, found in text order, take linear time in all, and they bound the
// lengths between them from both sides (the sparse Φ method: Kärkkäinen, Manzini
// and Puglisi, 2009). Inside a long repeat the two bounds meet, and the text need
// not be read at all.

import (
	"math/bits"

	"github.com/strand/strand/internal/hugepage"
	"github.com/strand/strand/internal/prefetch"
)

const (
	sampleShift = 5
	sampleStep  = 1 << sampleShift
)

// takeSamples finds, for every sampleStep-th position, the common prefix of its
// suffix and the one before that in the array.
func (f *finder[I, E]) takeSamples() {
	sa, count := f.sa, (len(f.sa)-1)/sampleStep+1
	f.samples = hugepage.Make[I](count + 1) // one more, of 0, follows the last
	samples := f.samples[:count]
	for from := 1; from < len(sa); from += min(64, len(sa)-from) {
		for set := sampled(sa[from:]); set != 0; set &= set - 1 {
			i := from + bits.TrailingZeros64(set)
			samples[sa[i]>>sampleShift] = sa[i-1]
		}
	}
	var known I
	for i, before := range samples {
		prefetch.Ahead(f.text, samples, i)
		if p := I(i * sampleStep); p == sa[0] {
			known = 0
		} else {
			known = f.extend(p, before, max(known-sampleStep, 0))
		}
		samples[i] = known
	}
}

// bound raises the listed entries of lcp to what the samples prove. It returns
// the list without those that are now exact.
func (f *finder[I, E]) bound(sa, lcp []I, list []uint16) []uint16 {
	var places [groupSize]I
	for k, i := range list {
		places[k] = sa[i+1] >> sampleShift
	}
	prefetch.Elements(f.samples, places[:len(list)])
	var open uint64
	for k, i := range list {
		before, after := f.samples[places[k]], f.samples[places[k]+1]
		lcp[i] = max(lcp[i], before-sa[i+1]&(sampleStep-1))
		gap := uint64(after - (before - sampleStep)) // between the two bounds
		open |= -gap >> 63 << (k % groupSize)
	}
	count := 0
	for ; open != 0; open &= open - 1 {
		list[count] = list[bits.TrailingZeros64(open)]
		count++
	}
	return list[:count]
}
