// Package lcp finds the lengths of the common prefixes of neighbours in a suffix array.
//
// Most are short, so the text is compared directly, a batch of suffixes at a time
// and in stages. The first 32 bytes, the head, cost one cache miss per suffix. The
// pairs that are still equal go on to the next 64, the body. No stage branches on
// the text, so the misses overlap: see compare.go.
//
// The few pairs that are left are compared to their end, within a budget that is
// linear in the text. Once that is spent, samples bound their lengths, which keeps
// the time linear on any text: see samples.go.
package lcp

import (
	"iter"

	"github.com/strand/strand/internal/hugepage"
	"github.com/strand/strand/internal/prefetch"
	"github.com/strand/strand/internal/view"
)

// batchSize is small enough that a batch's heads are still in the cache when its
// bodies are compared.
const batchSize = 512

// The budget is in bytes compared, and comes to about what the samples would cost.
// Most of it is earned along the way, so a text that needs them finds out early.
const (
	initialBudget = 8   // for each symbol of the text
	earnedBudget  = 32  // for each entry that is done
	costPerPair   = 128 // the cache misses that start a comparison
)

// Array returns the LCP array: its first entry is 0, and entry i compares sa[i-1]
// and sa[i]. It allocates at most n/32 entries beside the result.
//
// If the text is documents with separators between them, and sa is sorted as if a
// separator were below every symbol, room gives the symbols from a position to
// its document's end. An entry is then right once it is cut to the room of
// sa[i-1]. For a plain text, room is nil.
func Array[I int32 | int64, E view.Integer](text []E, sa []I, room func(p int) int) []I {
	lcp := hugepage.Make[I](len(sa))
	f := newFinder(text, sa, room)
	for from := 1; from < len(sa); from += min(batchSize, len(sa)-from) {
		f.fill(lcp[from:][:min(batchSize, len(sa)-from)], from)
	}
	return lcp
}

// Batches yields the LCP array of a plain text from entry 1 on, in batches that
// share their memory, each with the place of its first entry.
func Batches[I int32 | int64, E view.Integer](text []E, sa []I) iter.Seq2[int, []I] {
	return func(yield func(int, []I) bool) {
		f, room := newFinder(text, sa, nil), make([]I, min(batchSize, len(sa)))
		for from := 1; from < len(sa); from += min(batchSize, len(sa)-from) {
			batch := room[:min(batchSize, len(sa)-from)]
			if f.fill(batch, from); !yield(from, batch) {
				return
			}
		}
	}
}

type finder[I int32 | int64, E view.Integer] struct {
	text    []E
	sa      []I
	room    func(p int) int
	budget  int64
	samples []I // nil until the budget is spent
}

func newFinder[I int32 | int64, E view.Integer](text []E, sa []I, room func(p int) int) finder[I, E] {
	return finder[I, E]{text: text, sa: sa, room: room, budget: initialBudget * int64(len(text))}
}

// fill sets lcp to a batch of the LCP array, from an entry above 0 on.
func (f *finder[I, E]) fill(lcp []I, from int) {
	f.budget += earnedBudget * int64(len(lcp))
	var room [batchSize]uint16
	sa := f.sa[from-1:] // lcp[i] compares sa[i] and sa[i+1]
	open := compareHeads(f.text, sa, lcp, room[:len(lcp)])
	// A batch in which no head differs lies in a long repeat, where the samples settle more.
	if len(open) < len(lcp) || f.samples == nil {
		open = compareBodies(f.text, sa, lcp, open)
	}
	for len(open) > 0 {
		group := open[:min(len(open), groupSize)]
		open = open[len(group):]
		f.finish(sa, lcp, group)
	}
}

// groupSize is the number of long prefixes whose cache misses are made to overlap.
// A word has a bit for each.
const groupSize = 64

// finish raises the listed entries of lcp from lower bounds to their values.
func (f *finder[I, E]) finish(sa, lcp []I, list []uint16) {
	if f.samples != nil {
		list = f.bound(sa, lcp, list)
	}
	var ps, qs [groupSize]I
	for k, i := range list {
		ps[k], qs[k] = sa[i+1]+lcp[i], sa[i]+lcp[i]
	}
	prefetch.Elements(f.text, ps[:len(list)])
	prefetch.Elements(f.text, qs[:len(list)])
	sampled := f.samples != nil
	for k, i := range list {
		known := lcp[i]
		lcp[i] = f.extend(sa[i+1], sa[i], known)
		// One comparison takes linear time at worst, so the last may overdraw the budget.
		if f.budget -= int64(lcp[i]-known)*int64(view.Width[E]()) + costPerPair; f.budget < 0 && !sampled {
			f.takeSamples()
			f.finish(sa, lcp, list[k+1:])
			return
		}
	}
}

// extend returns the common prefix of the suffix at p and its predecessor in the
// array, at q, of which known symbols are proven.
func (f *finder[I, E]) extend(p, q, known I) I {
	a, b := f.text[p+known:], f.text[q+known:]
	if f.room != nil {
		b = b[:max(f.room(int(q))-int(known), 0)]
	}
	return known + I(sharedBytes(view.Memory(a), view.Memory(b))/view.Width[E]())
}
