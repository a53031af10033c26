package main

import (
	"fmt"
	"runtime"
	"time"

	"github.com/strand/strand/internal/cpu"
)

// A contender is one implementation's run at a row.
type contender struct {
	name  string
	setup func()     // optional; runs untimed before each run
	run   func() int // returns the answer, or a digest of it; nil if the peer is not built in
}

// slowRun is the total time after which a contender is not run again: noise
// matters little to a run that long.
const slowRun = 3 * time.Second

// quickRace is the least time that a race takes: one burst of noise could cover a shorter one.
const quickRace = time.Second

// race runs the contenders in turn, at least -rounds times, and returns their common
// answer and the best time of each, 0 for one that is not built in. It ends the
// program if the answers differ.
func race(row string, contenders ...contender) (answer int, best []time.Duration) {
	best = make([]time.Duration, len(contenders))
	spent := make([]time.Duration, len(contenders))
	first := ""
	runtime.GC()
	for round, began := 0, time.Now(); round < *rounds || time.Since(began) < quickRace; round++ {
		for i, c := range contenders {
			if c.run == nil || spent[i] > slowRun {
				continue
			}
			if c.setup != nil {
				c.setup()
			}
			start := time.Now()
			got := c.run()
			took := time.Since(start)
			if first == "" {
				first, answer = c.name, got
			}
			if got != answer {
				check(fmt.Errorf("%s: %s answers %d, but %s answers %d", row, first, answer, c.name, got))
			}
			spent[i] += took
			if best[i] == 0 || took < best[i] {
				best[i] = took
			}
		}
	}
	return answer, best
}

// at returns f made to run on the kernels of one level, or nil if this machine lacks it.
func at(level cpu.Level, f func() int) func() int {
	for _, l := range cpu.Levels() {
		if l == level {
			return func() int {
				defer cpu.Use(level)()
				return f()
			}
		}
	}
	return nil
}

// liveHeap returns the bytes of heap in use after a collection.
func liveHeap() int {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return int(stats.HeapAlloc)
}
