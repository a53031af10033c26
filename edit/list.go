package edit

import (
	"encoding/binary"
	"math/bits"
	"slices"
	"sync"
	"unicode/utf8"

	"github.com/strand/strand/edit/internal/lanes"
)

// A List is a set of strings, the choices, prepared for comparison with any number
// of queries. On vector processors it compares many choices at once, if they have
// at most 255 characters; longer ones are compared one by one. A List is safe for
// any number of goroutines.
//
// Every query looks at every choice of a suitable length. For one or two edits in
// a large dictionary, package trie is quicker.
type List struct {
	table   *lanes.Table
	slots   []int // by choice: its slot in the table, or the complement of its index in long
	choices []int // by slot
	long    []longChoice
	queries sync.Pool
}

// A longChoice is one that the table cannot hold.
type longChoice struct {
	text   string
	index  int
	length int // in characters
}

// within is [Within], but reads neither string if their lengths settle it.
func (c longChoice) within(query string, length, limit int) (distance int, ok bool) {
	if max(c.length-length, length-c.length) > limit {
		return 0, false
	}
	return Within(query, c.text, limit)
}

// A Neighbor says that the choice of index Index is Distance edits from a query.
type Neighbor struct{ Index, Distance int }

// NewList prepares choices, which may repeat. The List does not keep the slice.
//
// It takes time and memory linear in their number and total length.
func NewList(choices []string) *List {
	l := &List{slots: make([]int, len(choices))}
	// A counting sort by length, which keeps the lengths in slots until it has their places.
	var starts [lanes.MaxLength + 2]int
	for i, choice := range choices {
		if length := utf8.RuneCountInString(choice); length <= lanes.MaxLength {
			l.slots[i] = length
			starts[length+1]++
		} else {
			l.slots[i], l.long = ^len(l.long), append(l.long, longChoice{text: choice, index: i, length: length})
		}
	}
	for length := range lanes.MaxLength {
		starts[length+1] += starts[length]
	}
	sorted := make([]string, len(choices)-len(l.long))
	l.choices = make([]int, len(sorted))
	for i, length := range l.slots {
		if length >= 0 {
			slot := starts[length]
			starts[length]++
			l.slots[i], l.choices[slot], sorted[slot] = slot, i, choices[i]
		}
	}
	l.table = lanes.New(sorted)
	return l
}

// A listQuery is the state of one call.
type listQuery struct {
	lanes.Query
	results []byte   // by slot, as Compare leaves them
	chosen  []uint64 // a bit for each choice; all zero between uses
}

func (l *List) newQuery(query string) *listQuery {
	q, ok := l.queries.Get().(*listQuery)
	if !ok {
		q = &listQuery{results: make([]byte, l.table.Groups()*lanes.Width), chosen: make([]uint64, (len(l.slots)+63)/64)}
	}
	q.Reset(l.table, query)
	return q
}

// AppendDistances appends to dst the [Distance] from query to each choice, in their
// order, and returns the extended slice.
//
// With a query of m characters, a choice of n takes O(n·⌈m/64⌉) time.
func (l *List) AppendDistances(dst []int, query string) []int {
	q := l.newQuery(query)
	defer l.queries.Put(q)
	q.Compare(q.results, 0, l.table.Groups())
	dst = slices.Grow(dst, len(l.slots))
	distances := dst[len(dst):][:len(l.slots)]
	gather(distances, q.results, l.slots, q.Floor())
	for _, choice := range l.long {
		distances[choice.index] = Distance(query, choice.text)
	}
	return dst[:len(dst)+len(distances)]
}

// gather puts the results of the table in the order of the choices.
func gather(distances []int, results []byte, slots []int, floor int) {
	distances = distances[:len(slots)]
	for i, slot := range slots {
		if uint(slot) < uint(len(results)) {
			distances[i] = floor + int(results[slot])
		}
	}
}

// AppendWithin appends to dst the choices that are at most limit edits from query,
// in their order, and returns the extended slice.
//
// It costs no more than [List.AppendDistances], and next to nothing for a choice
// whose length differs from the query's by more than limit.
func (l *List) AppendWithin(dst []Neighbor, query string, limit int) []Neighbor {
	if limit < 0 {
		return dst
	}
	q := l.newQuery(query)
	defer l.queries.Put(q)
	choose := func(i int) { q.chosen[uint(i)/64] |= 1 << (uint(i) % 64) }
	first, end := l.table.Shorter(q.Length()-limit), l.table.Shorter(q.Length()+min(limit, lanes.MaxLength)+1)
	if first < end {
		q.Compare(q.results, first/lanes.Width, (end+lanes.Width-1)/lanes.Width)
		for slot := first; ; slot++ {
			if slot += indexAtMost(q.results[slot:end], limit-q.Floor()); slot == end {
				break
			}
			choose(l.choices[slot])
		}
	}
	for _, choice := range l.long {
		choose(choice.index)
	}

	for word, set := range q.chosen {
		for q.chosen[word] = 0; set != 0; set &= set - 1 {
			i := 64*word + bits.TrailingZeros64(set)
			if slot := l.slots[i]; slot >= 0 {
				dst = append(dst, Neighbor{Index: i, Distance: q.Floor() + int(q.results[slot])})
			} else if distance, ok := l.long[^slot].within(query, q.Length(), limit); ok {
				dst = append(dst, Neighbor{Index: i, Distance: distance})
			}
		}
	}
	return dst
}

// indexAtMost returns the index of the first result that is at most limit, or the
// number of results if none is.
func indexAtMost(results []byte, limit int) (i int) {
	if limit >= 0 && limit < 0x80 {
		// Subtracting limit+1 from each byte sets its top bit where it borrows.
		const eachByte = 0x0101010101010101
		for bound := uint64(limit+1) * eachByte; i+8 <= len(results); i += 8 {
			if word := binary.LittleEndian.Uint64(results[i : i+8]); (word-bound)&^word&(0x80*eachByte) != 0 {
				break
			}
		}
	}
	for i < len(results) && int(results[i]) > limit {
		i++
	}
	return i
}

// AppendNearest appends to dst the k choices nearest to query, or all if there are
// fewer, and returns the extended slice. They are ordered by distance, and choices
// at the same distance by index.
//
// It costs what [List.AppendWithin] does for the distance of the last of them, plus
// at most O(log k) for each choice.
func (l *List) AppendNearest(dst []Neighbor, query string, k int) []Neighbor {
	if k = min(k, len(l.slots)); k <= 0 {
		return dst
	}
	q := l.newQuery(query)
	defer l.queries.Put(q)
	dst = slices.Grow(dst, k)
	best := selection{k: k, kept: dst[len(dst):]}

	// The groups from first up to end are done. They spread out from the query's
	// length, so the difference in length soon rules the others out.
	const batch = 8
	first := l.table.Shorter(q.Length()) / lanes.Width
	for end := first; first > 0 || end < l.table.Groups(); {
		below, above := unlimited, unlimited
		if first > 0 {
			_, longest := l.table.Lengths(first - 1)
			below = q.Length() - longest
		}
		if end < l.table.Groups() {
			shortest, _ := l.table.Lengths(end)
			above = shortest - q.Length()
		}
		if min(below, above) > best.limit() {
			break
		}
		from, to := end, min(end+batch, l.table.Groups())
		if below < above {
			from, to = max(first-batch, 0), first
		}
		first, end = min(first, from), max(end, to)
		l.offerGroups(&best, q, from, to)
	}
	for _, choice := range l.long {
		if distance, ok := choice.within(query, q.Length(), best.limit()); ok {
			best.offer(Neighbor{Index: choice.index, Distance: distance})
		}
	}
	best.sort()
	return dst[:len(dst)+k]
}

func (l *List) offerGroups(best *selection, q *listQuery, from, to int) {
	q.Compare(q.results, from, to)
	for slot, end := from*lanes.Width, min(to*lanes.Width, len(l.choices)); ; slot++ {
		if slot += indexAtMost(q.results[slot:end], best.limit()-q.Floor()); slot == end {
			return
		}
		best.offer(Neighbor{Index: l.choices[slot], Distance: q.Floor() + int(q.results[slot])})
	}
}

// A selection keeps the k nearest of the neighbours that it is offered.
type selection struct {
	k    int
	kept []Neighbor // once there are k, a heap with the furthest on top
}

func (n Neighbor) nearer(other Neighbor) bool {
	return n.Distance < other.Distance || n.Distance == other.Distance && n.Index < other.Index
}

// limit returns the greatest distance that is still worth an offer.
func (s *selection) limit() int {
	if len(s.kept) < s.k {
		return unlimited
	}
	return s.kept[0].Distance
}

func (s *selection) offer(n Neighbor) {
	if len(s.kept) < s.k {
		if s.kept = append(s.kept, n); len(s.kept) == s.k {
			for i := s.k/2 - 1; i >= 0; i-- {
				siftDown(s.kept, i, s.kept[i])
			}
		}
	} else if n.nearer(s.kept[0]) {
		siftDown(s.kept, 0, n)
	}
}

// sort puts the heap in order, nearest first.
func (s *selection) sort() {
	for last := len(s.kept) - 1; last > 0; last-- {
		n := s.kept[last]
		s.kept[last] = s.kept[0]
		siftDown(s.kept[:last], 0, n)
	}
}

// siftDown puts n in place of heap[i], or as far below there as it belongs.
func siftDown(heap []Neighbor, i int, n Neighbor) {
	for child := 2*i + 1; child < len(heap); i, child = child, 2*child+1 {
		if child+1 < len(heap) && heap[child].nearer(heap[child+1]) {
			child++
		}
		if !n.nearer(heap[child]) {
			break
		}
		heap[i] = heap[child]
	}
	heap[i] = n
}
