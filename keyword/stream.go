package keyword

import (
	"errors"
	"fmt"
	"io"
	"iter"
	"math"
	"slices"
	"unicode/utf8"

	"github.com/strand/strand/keyword/internal/normal"
	"github.com/strand/strand/multi"
)

// Scan returns the matches in what r gives, as [Matcher.All] would find them, with
// offsets counted from the start of the stream. An error from r ends the text, and
// is yielded after the matches before it.
//
// A match is yielded as soon as a line end follows it, unless a keyword or Skip has
// one, and otherwise within a few times the length of the longest keyword. Scan
// takes O(text + matches). Its memory is in proportion to the longest keyword, the
// longest run of marks, and the skipped characters inside what may become a match.
func (m *Matcher) Scan(r io.Reader) iter.Seq2[multi.Match, error] {
	return func(yield func(multi.Match, error) bool) {
		st := m.newStream()
		defer st.block.Free()
		var err error
		for err == nil {
			_, err = st.read(r, st.next)
			more := st.advance(err != nil, func(match multi.Match) bool {
				match.Start, match.End = st.base+match.Start, st.base+match.End
				return yield(match, nil)
			})
			if !more {
				return
			}
		}
		if !errors.Is(err, io.EOF) {
			yield(multi.Match{}, err)
		}
	}
}

// A stream searches text that arrives in pieces. Its source is the part that is still needed.
type stream struct {
	searcher
	base     int  // the offset of source in the stream
	examined int  // source[:examined] has been searched for barriers
	credit   int  // bytes that may be looked at again
	eager    bool // hold back as little as can be

	symbols   []rune // for heldFrom
	positions []int
}

// Deciding what to hold back reads all that is held. So that the time stays linear,
// that is paid from a credit which new text earns. It runs out only when kilobytes
// of a keyword's beginning arrive a few bytes at a time.
const (
	maxCredit      = 4 << 20
	creditPerByte  = 8
	creditPerPiece = 128
)

func (m *Matcher) newStream() stream {
	return stream{searcher: m.newSearcher(nil, 0), credit: maxCredit}
}

var errOffsets = fmt.Errorf("keyword: %w: the stream's offsets overflow int", multi.ErrTooLarge)

// makeRoom leaves room for n more bytes. It may drop the source before the offset
// keep, and returns by how much the rest has moved.
func (st *stream) makeRoom(n, keep int) (moved int) {
	if cap(st.source)-len(st.source) >= n {
		return 0
	}
	moved = max(keep-context, 0)
	st.source = st.source[:copy(st.source, st.source[moved:])]
	st.source = slices.Grow(st.source, max(n, len(st.source)))
	st.base, st.next, st.free, st.examined = st.base+moved, st.next-moved, max(st.free-moved, 0), st.examined-moved
	return moved
}

// read adds what one call of r gives, after makeRoom.
func (st *stream) read(r io.Reader, keep int) (moved int, err error) {
	const maxEmptyReads = 100 // as in bufio
	// The buffer starts small, for short streams.
	block := st.tuning.maxBlock
	moved = st.makeRoom(block/16+min(st.base+len(st.source), 2*block)+1, keep)
	old := len(st.source)
	for range maxEmptyReads {
		n, err := r.Read(st.source[old:cap(st.source)])
		if n > math.MaxInt-st.base-old {
			return moved, errOffsets
		}
		if st.source = st.source[:old+n]; n > 0 || err != nil {
			return moved, err
		}
	}
	return moved, io.ErrNoProgress
}

// advance yields the matches that more text cannot change, with offsets into the
// source, and reports whether yield wants more. None starts before st.next after it.
func (st *stream) advance(ended bool, yield func(multi.Match) bool) bool {
	source, examined := st.source, st.examined
	st.examined = len(source)
	if ended {
		return st.search(len(source), yield)
	}
	floor := st.next
	for i := len(source) - 1; i >= examined; i-- {
		if st.barrier[source[i]] {
			floor = i + 1
			break
		}
	}
	if floor == len(source) {
		// A line of a log is short, and mostly ASCII.
		if !st.opts.hasWordRule() && st.free <= st.next && st.isShortAndPlain(source[st.next:]) {
			origin := st.next
			st.next = floor
			for match := range st.keys.All(source[origin:]) {
				if match.Start, match.End = origin+match.Start, origin+match.End; !yield(match) {
					return false
				}
			}
		}
		return st.search(floor, yield)
	}
	st.credit = int(min(int64(st.credit)+creditPerByte*int64(len(source)-examined)+creditPerPiece, max(maxCredit, int64(len(source)))))
	if st.credit < len(source)-floor {
		if floor == st.next {
			return true
		}
		st.source = source[:floor] // so that the search reads nothing past the barrier
		defer func() { st.source = source }()
		return st.search(floor, yield)
	}
	st.credit -= len(source) - floor
	if !st.search(st.decided(floor), yield) {
		return false
	}
	// A match that ends in what is held rules out the others that start inside it.
	return !st.eager || st.free <= st.next || st.search(st.decided(st.next), yield)
}

// decided returns the offset, from floor on, before which every match's start is decided.
func (st *stream) decided(floor int) int {
	t, x, source := st.table, st.block, st.source
	// The last segment is open if a mark could still change it.
	end := len(source)
	for i := end - 1; i >= max(floor, len(source)-utf8.UTFMax+1); i-- {
		if !utf8.FullRune(source[i:]) {
			end = i
		}
	}
	open := end
	if last, _ := utf8.DecodeLastRune(source[floor:end]); end > floor && !t.Final(last) {
		open = t.PreviousBoundary(source[:end], end-1, floor)
	}
	// No match that starts before start can reach the open segment.
	start := open
	x.Reset(source[:end], start, normal.Everything)
	for size := st.reach; start > floor && len(x.Bytes()) < st.reach; size *= 2 {
		start = t.PreviousBoundary(source[:end], max(open-size, floor), floor)
		x.Reset(source[:end], start, normal.Everything)
		x.Extend(open)
	}
	if !st.eager && end-start <= st.tuning.maxHeld+4*st.reach {
		return start
	}
	return st.heldFrom(start, open, end)
}
