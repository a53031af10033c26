package grep

import (
	"cmp"
	"iter"
	"runtime"
	"sync"

	"github.com/strand/strand/cmd/strand/internal/walk"
)

// A job is a file, and its place in the output.
type job struct {
	walk.File
	turn int64
}

// Run searches the files and reports whether it selected a line. An error is
// a failure to write. Run does not wait for a read that it no longer needs.
func (s *Search) Run(files iter.Seq[walk.File]) (selected bool, err error) {
	out := newOutput(s)
	go func() {
		last := &reporter{Search: s, out: out}
		last.turn, last.tally = s.searchAll(files, out)
		last.printTally()
		if warning := out.packed.Warning(); warning != nil {
			last.tell(s.Input.Warn, warning)
		}
		out.finish(last.turn, &last.transcript)
		out.end()
	}()
	<-out.ended
	return out.selected, out.err
}

// searchAll returns the number of files, and the matches of each pattern in them.
func (s *Search) searchAll(files iter.Seq[walk.File], out *output) (count int64, tally []int64) {
	// The walk shares the cores with the search, and a long queue lets each run undisturbed.
	const queued = 512
	cores := min(cmp.Or(s.Cores, runtime.GOMAXPROCS(0)), mostCores)
	var reporters []*reporter
	var working sync.WaitGroup
	jobs := make(chan job, queued)
	helpers := newCrew(cores, jobs)
	for f := range files {
		if out.hasEnded.Load() {
			break
		}
		jobs <- job{File: f, turn: count}
		if count++; len(reporters) < cores {
			r := &reporter{Search: s, out: out, helpers: helpers}
			reporters = append(reporters, r)
			working.Go(func() {
				for j := range jobs {
					if !out.hasEnded.Load() {
						r.file(j)
					}
				}
			})
		}
	}
	close(jobs)
	working.Wait()
	for _, r := range reporters {
		if tally == nil {
			tally = r.tally
			continue
		}
		for i, n := range r.tally {
			tally[i] += n
		}
	}
	return count, tally
}

// mostCores bounds the buffers and open files that a mistaken Cores could ask for.
const mostCores = 256
