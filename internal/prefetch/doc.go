// Package prefetch brings data that is scattered in memory into the cache, many
// pieces at once, shortly before it is needed.
//
// Go has no way to say so, and the kernels use the processor's own instruction.
// Their portable twins load the data in a short loop where no load waits for
// another, so that the misses overlap as they would not between hard branches.
package prefetch
