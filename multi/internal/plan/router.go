package plan

import (
	"math"
	"sync"
	"sync/atomic"
)

// A Route is one way of finding the longest key at each start of a block.
type Route uint8

// The routes.
const (
	ByPrefix    Route = iota // the prefix filter, then the trie
	ByClasses                // that filter without its hashing, for a dictionary that nearly every character starts
	ByTiers                  // the tiers, then the trie
	ByAutomaton              // no filter
	Routes                   // how many there are
)

// A Router learns which route is cheapest for the texts that a matcher meets. Now
// and then a search tries every route on a sample of its block, and reports the
// work. Searches otherwise only read it, so goroutines do not contend.
type Router struct {
	route         atomic.Uint32
	dense         atomic.Bool
	short         atomic.Int32
	interval      atomic.Int32
	leastInterval int

	mu      sync.Mutex
	cycles  [Routes]float64 // these three are sums in which each sample fades
	matches float64
	bytes   float64
}

// A Sample is what each route took, in cycles, on a piece of text.
type Sample struct {
	Cycles  [Routes]float64 // +Inf for a route that is not there
	Matches int
	Bytes   int
}

// NewSample returns a sample of that many bytes, in which no route is there yet.
func NewSample(bytes int) Sample {
	s := Sample{Bytes: bytes}
	for route := range s.Cycles {
		s.Cycles[route] = math.Inf(1)
	}
	return s
}

// SampleBytes is the size of a whole sample.
const SampleBytes = 1 << 10

// Weight returns what share of a whole sample s counts as.
func (s *Sample) Weight() float64 { return float64(s.Bytes+32) / (SampleBytes + 32) }

const (
	// The work between samples doubles while they bring no news, up to this many times the least.
	mostIntervals = 64

	// Beyond this, the walks that a short search makes one by one are better batched.
	mostShort = 512
	// blockCost is what a search by blocks takes to set up.
	blockCost = 120
)

// Init starts r off with a guess. tiers is what [Tiers] said they cost, or 0 if there are none.
func (r *Router) Init(tiers float64, limits Limits) {
	r.leastInterval = limits.Interval
	const weight, prefix = 128, 1.2 // in bytes; in cycles per byte on a usual text
	if tiers == 0 {
		tiers = math.Inf(1)
	}
	guess := NewSample(weight)
	guess.Cycles[ByPrefix], guess.Cycles[ByTiers] = weight*prefix, weight*tiers
	r.Learn(guess)
	r.interval.Store(int32(r.leastInterval))
}

// Route returns the route for the next block.
func (r *Router) Route() Route { return Route(r.route.Load()) }

// Dense reports whether even a short text is likely to hold a match.
func (r *Router) Dense() bool { return r.dense.Load() }

// Short returns up to how many bytes the prefix filter, with no set-up, beats a search by blocks.
func (r *Router) Short() int { return int(r.short.Load()) }

// Interval returns the cycles of work after which a sample is due.
func (r *Router) Interval() int { return int(r.interval.Load()) }

// Learn takes a sample in, unless another goroutine is doing so.
func (r *Router) Learn(s Sample) {
	if !r.mu.TryLock() {
		return
	}
	defer r.mu.Unlock()
	const news = 1.5
	before, bytes, fade := r.bytes, float64(s.Bytes), 1-s.Weight()/5
	r.bytes, r.matches = fade*r.bytes+bytes, fade*r.matches+float64(s.Matches)
	best, bestOnSample := ByPrefix, ByPrefix
	for route, cycles := range s.Cycles {
		if math.IsInf(r.cycles[route], 1) { // it may be there now
			r.cycles[route] = cycles / bytes * before
		}
		if r.cycles[route] = fade*r.cycles[route] + cycles; r.cycles[route] < r.cycles[best] {
			best = Route(route)
		}
		if cycles < s.Cycles[bestOnSample] {
			bestOnSample = Route(route)
		}
	}
	interval := min(r.Interval()+int(s.Weight()*float64(r.Interval())), mostIntervals*r.leastInterval)
	if s.Cycles[best] > news*s.Cycles[bestOnSample] {
		interval = max(int(float64(r.Interval())/(1+7*s.Weight())), r.leastInterval)
	}
	saving := (r.cycles[ByPrefix] - r.cycles[ByTiers]) / r.bytes
	r.interval.Store(int32(interval))
	r.route.Store(uint32(best))
	r.dense.Store(r.matches > r.bytes/32)
	r.short.Store(int32(blockCost / max(saving, blockCost/float64(mostShort))))
}
