package strsort

import (
	"runtime"
	"sync"
)

// grain is the number of strings that are worth a goroutine. Tests lower it.
var grain = 1 << 14

// A worker is the right to use a core, and the scratch memory that goes with it.
type worker struct{ words []uint64 }

// scratch returns n words, for n up to cachedGroup.
func (w *worker) scratch(n int) []uint64 {
	if len(w.words) < n {
		w.words = make([]uint64, min(4*n, cachedGroup))
	}
	return w.words[:n]
}

// A pool holds the workers that are idle. The nil pool is one goroutine alone.
type pool chan *worker

// newPool returns a pool for n strings. The caller brings one of the workers.
func newPool(workers, n int) pool {
	if workers < 1 {
		workers = runtime.GOMAXPROCS(0)
	}
	if workers = min(workers, n/grain); workers < 2 {
		return nil
	}
	p := make(pool, workers)
	for range workers - 1 {
		p <- new(worker)
	}
	return p
}

// pieces returns the number of jobs into which to divide n strings.
func (p pool) pieces(n int) int { return max(min(n/grain, 8*cap(p)), 1) }

// each runs jobs 0 to n-1, each with a worker. They have the use of the caller's until
// they are done.
func (p pool) each(n int, w *worker, job func(i int, w *worker)) {
	if n == 1 {
		job(0, w)
		return
	}
	var jobs sync.WaitGroup
	for i := range n {
		jobs.Go(func() {
			w := <-p
			job(i, w)
			p <- w
		})
	}
	p <- new(*w)
	jobs.Wait()
	*w = *<-p
}
