package strsort

import (
	"runtime"
	"sort"
	"sync"
)

// grain is the number of strings that are worth a goroutine. Tests lower it.
var grain = 1 << 14

// A crew bounds how many goroutines work at once: each holds a place in the
// channel while it does. The nil crew is one goroutine alone.
type crew chan struct{}

// newCrew returns a crew for n strings, in which the caller holds a place.
func newCrew(workers, n int) crew {
	if workers < 1 {
		workers = runtime.GOMAXPROCS(0)
	}
	if workers == 1 || n < 2*grain {
		return nil
	}
	c := make(crew, workers)
	c <- struct{}{}
	return c
}

// shares reports whether a job of n strings should be divided.
func (c crew) shares(n int) bool { return c != nil && n >= 2*grain }

// each runs job(0) to job(n-1), and gives up the caller's place while it waits.
func (c crew) each(n int, job func(i int)) {
	var jobs sync.WaitGroup
	for i := range n {
		jobs.Go(func() {
			c <- struct{}{}
			job(i)
			<-c
		})
	}
	<-c
	jobs.Wait()
	c <- struct{}{}
}

// splitTogether is a round with each of its steps divided among the crew. It
// returns the run that it leaves unsorted.
func (s *sorter[E]) splitTogether(r round) (major group) {
	n := r.end - r.start
	pieces := min(n/grain, 8*cap(s.crew))
	cuts := make([]int, pieces+1)
	for i := range cuts {
		cuts[i] = r.start + int(int64(n)*int64(i)/int64(pieces))
	}
	s.crew.each(pieces, func(i int) {
		s.pack(&r, cuts[i], cuts[i+1])
		copy(s.spare[cuts[i]:cuts[i+1]], s.items[cuts[i]:cuts[i+1]])
	})
	sortWords(s.words[r.start:r.end], s.ties(&r), s.crew)
	s.crew.each(pieces, func(i int) { s.gather(&r, cuts[i], cuts[i+1]) })

	for i, cut := range cuts[:pieces] { // move each cut back to the start of its run
		digit := s.words[cut] >> r.shift
		cuts[i] = r.start + sort.Search(cut-r.start, func(j int) bool { return s.words[r.start+j]>>r.shift >= digit })
	}
	s.crew.each(pieces, func(i int) {
		if g := s.sortRuns(&r, cuts[i], cuts[i+1]); g.end > g.start {
			major = g // only one piece can have it
		}
	})
	return major
}
