// Package filter proposes the positions of a text at which a key may start. It
// misses none, and leaves the rest to package verify.
//
// An automaton makes one dependent load for each byte. A filter does independent
// work at each position, in vectors where it can, and so is many times faster
// wherever matches are rare. There are two, and which is cheaper depends on the text:
//
//   - A [Prefix] filter tests each byte's class with vectors, and hashes the first
//     bytes only where a long enough run of the keys' alphabet begins. It suits
//     numbers, words and Chinese among other text, and has next to no set-up.
//   - [Tiers] split the keys by length, and look for one rare gram (a few
//     consecutive bytes) of each key, with the method that suits their number and
//     length: Teddy, a Bloom filter in registers, or a Bloom filter that skips.
//     They suit few keys, long keys, and text in the keys' own alphabet. Keys
//     that share a punctuation mark, as host names do, get a [Pivot] instead.
//
// Each stage runs over a whole block without a branch that depends on the text,
// so cache misses overlap and little is mispredicted.
package filter

// Overread is how far past the last position a filter may read: it finishes a
// round of two cache lines and loads the next, or a round of eight strides.
// Below the AVX2 level those bytes must be within the text's capacity. From that
// level on, only assembly reads them, and it is enough that they are mapped.
const Overread = 256

// stageCost is the cycles that a stage takes to start and to end, whatever it is given.
const stageCost = 40

// A Scratch is the memory of one search. What a Scan returns lasts until the next.
type Scratch struct {
	// Work is a model of the cycles that the last Scan took.
	Work int

	hits       []hit
	candidates []uint32
	grams      []gramHit
	starts     startSet
}
