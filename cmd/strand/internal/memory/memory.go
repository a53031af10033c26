// Package memory tells how much memory this process can hope for, so that a
// command can spill or refuse a job before the system kills it.
package memory

import (
	"math/bits"
	"runtime/debug"
	"sync"
)

// assumed stands in where the system does not say.
const assumed = 32 << 30

// Total returns the bytes that the heap may grow to: physical memory, or less
// under a Linux control group, a Windows job, ulimit -v or ulimit -d, or where
// addresses have 32 bits.
//
// The first call asks the system, which takes a few files' reading. It also has
// the garbage collector work harder near that limit, so that garbage does not
// take the room that a caller has counted on.
func Total() int64 { return total() }

var total = sync.OnceValue(func() int64 {
	// The runtime reserves more than this for the heap as it starts.
	const least = 32 << 20
	total := min(physical(), max(addressable(), least))
	if bits.UintSize == 32 {
		total = min(total, 2<<30)
	}
	debug.SetMemoryLimit(min(debug.SetMemoryLimit(-1), total/8*7))
	return total
})

// Share returns an nth of [Total] in whole MiB, and at least one: the limit on
// input that takes n bytes of memory for each of its own.
func Share(n int64) int64 { return max(Total()/n>>20, 1) << 20 }

// CollectEagerly suits work that drops one large table after another. They hold
// no pointers, so a collection costs next to nothing.
func CollectEagerly() { debug.SetGCPercent(5) }
