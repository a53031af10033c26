package multi

// A search takes the text a block of start positions at a time:
//
//  1. open: the block becomes a window, which is the text itself where that is
//     safe, or else a folded or padded copy (fold.go);
//  2. filter: each tier of keys proposes positions and verifies them (tier.go),
//     and the Kind picks among the occurrences (choose.go);
//  3. but if that goes over a budget linear in the block, the automaton does the
//     block instead (automaton.go), and the next few too.
//
// A block is at least as long as the longest key, so looking past its end at
// most doubles the work, and the whole search is linear.

import (
	"math"
	"slices"
	"sync"
	"unicode/utf8"

	"github.com/strand/strand/internal/cpu"
)

const (
	// firstBlock is small so that a search that stops early has done little.
	// Blocks then grow fourfold.
	firstBlock = 128
	// overread is how far past the last position a filter may read: it finishes
	// a round of two cache lines and loads the next, or a round of eight strides.
	overread = 256
	// context is how many bytes on each side decide a match's edges.
	context = utf8.UTFMax
	// maxBackoff bounds the blocks left to the automaton before the filters are tried again.
	maxBackoff = 32
)

// A window is one block, ready to search.
type window struct {
	text     []byte // compared with the keys
	padded   []byte // text, and more if need be: readable to reach+overread past to
	from, to int    // matches start in text[from:to]
}

// A searcher is the state and the scratch memory of one search.
type searcher struct {
	level     cpu.Level
	unordered bool // the caller only counts overlapping matches
	block     int  // size of the next block
	skip      int  // blocks still left to the automaton
	backoff   int  // what skip is set to when the filters next fail
	work      int  // what remains of this block's budget

	copied        []byte
	shrinks       []shrink
	hits          []hit
	candidates    []uint32
	pairs         []pair
	states        []uint32
	found, merged []pair
	matches       []Match
}

var searchers = sync.Pool{New: func() any { return new(searcher) }}

func (m *Matcher) newSearcher(block int) *searcher {
	s := searchers.Get().(*searcher)
	s.level, s.unordered, s.block, s.skip, s.backoff = m.tuning.level, false, block, 0, 0
	return s
}

// sized returns buf with length n, and with whatever contents.
func sized[E any](buf []E, n int) []E {
	if n > cap(buf) {
		return slices.Grow(buf[:0], n)[:n]
	}
	return buf[:n]
}

func (m *Matcher) searchText(text []byte, block int, emit func([]Match) bool) {
	s := m.newSearcher(block)
	m.search(s, text, 0, len(text), emit)
	searchers.Put(s)
}

// search passes emit the matches that start in text[from:to], in batches that
// are never empty and are its own until it returns. It returns where the next
// match may start, and false if emit did.
func (m *Matcher) search(s *searcher, text []byte, from, to int, emit func([]Match) bool) (next int, more bool) {
	if len(m.tiers) == 0 {
		return max(from, to), true
	}
	for from < to {
		s.block = min(s.block, m.tuning.block)
		end := to
		if size := max(s.block, m.longest); to-from > size+size/2 {
			end = from + size
		}
		s.block *= 4

		w, origin, end := m.open(s, text, from, end)
		from = end
		deliver := func(batch []Match) bool {
			if len(batch) == 0 {
				return true
			}
			if origin != 0 || len(s.shrinks) > 0 {
				locate(batch, origin, s.shrinks)
			}
			if m.opts.Kind != Overlapping {
				from = max(from, batch[len(batch)-1].End)
			}
			return emit(batch)
		}
		if m.filter(s, &w) {
			more = deliver(m.choose(s, &w))
		} else {
			more = m.automaton().search(s, &w, deliver)
		}
		if !more {
			return from, false
		}
	}
	return from, true
}

// open returns the window for starts in text[from:end], where end is near to,
// and the position in text of the window's first byte.
func (m *Matcher) open(s *searcher, text []byte, from, to int) (w window, origin, end int) {
	s.shrinks = s.shrinks[:0]
	margin := m.reach + overread
	// Near the end of the text, a padded copy spares the filters all bounds checks.
	if safe := len(text) - margin; m.folder == nil && (to <= safe || safe-from > 4*firstBlock) {
		to = min(to, safe)
		return window{text, text, from, to}, 0, to
	}
	if m.opts.Fold == FoldUnicode {
		to = runeStartFrom(text, to)
	}
	origin = max(from-context, 0)
	source := text[origin : to+min(m.span+context, len(text)-to)]
	var copied []byte
	if m.folder == nil {
		s.copied = sized(s.copied, len(source)+margin)
		copied = s.copied[:copy(s.copied, source)]
	} else {
		copied = m.folder.fold(s, source, margin)
	}
	return window{copied, copied[:len(copied)+margin], folded(from-origin, s.shrinks), folded(to-origin, s.shrinks)}, origin, to
}

// filter leaves every occurrence that starts in the window in s.found, in the
// order of [Overlapping], or reports that the automaton must do the block.
func (m *Matcher) filter(s *searcher, w *window) bool {
	if s.skip > 0 {
		s.skip--
		return false
	}
	budget := m.tuning.slack + min((w.to-w.from)/16, math.MaxInt32/256)*m.tuning.budget
	loan := m.loan(budget)
	s.work = budget + loan
	s.found = s.found[:0]
	for i := range m.tiers {
		earlier := len(s.found)
		if !m.tiers[i].search(s, w, &m.keys) || !s.order(earlier, &m.keys) {
			s.skip = s.backoff
			s.backoff = min(2*s.backoff+1, maxBackoff)
			return false
		}
	}
	if s.backoff = 0; s.work < loan {
		m.backup.borrowed.Add(int64(loan - s.work))
	}
	return true
}
