package suffix

// Suffix sorting by induction (SA-IS: Nong, Zhang and Chan, 2009).
//
// A suffix is "rising" if it is smaller than the next one, and "falling" if
// not. A rising suffix just after a falling one is a "valley". (The paper says
// S, L and LMS.) At most half of the suffixes are valleys, and once they are in
// order two passes put all the others in order: see induce.go.
//
// To order the valleys, each gets a name: a number that never contradicts the
// order of the suffixes, and that two valleys share only if their texts are
// equal up to and including the next valley. The names, in text order, are a
// text of at most half the length whose suffix array is the order wanted. Each
// level takes linear time, so all of them do.
//
// The paper finds the names by two more passes of induction. Those wait on
// memory at every symbol, so here they are found in cheaper ways:
//
//   - In most byte texts few different strings lie between valleys. One
//     sequential pass collects them in a hash table, and only they are sorted:
//     see dictionary.go.
//   - Otherwise the valleys are radix sorted: see valleysort.go. That looks a
//     little past the next valley for free, which leaves many with no tie, and
//     those stay out of the next level.
//
// The shorter texts, their arrays and their tables all live in unused parts of
// the result.

import (
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/strand/strand/internal/hugepage"
	"github.com/strand/strand/internal/view"
)

type (
	offset interface{ int32 | int64 }
	symbol interface {
		byte | uint16 | int32 | int64
	}
)

// A level is one text of the recursion, which is at most log n deep.
type level[S symbol, I offset] struct {
	text     []S
	alphabet int // every symbol is below it
	sa       []I
	spare    []I // free memory outside sa
	valleys  bitset
	progress meter
}

// sortSuffixes fills sa with the suffix array of text.
func sortSuffixes[S symbol, I offset](text []S, alphabet int, sa, spare []I, progress meter) {
	if len(text) < 2 {
		clear(sa)
		return
	}
	l := level[S, I]{text, alphabet, sa, spare, findValleys(text), progress}
	m := l.valleys.count()
	if !l.orderByDictionary(m) {
		l.orderByRadix(m)
	}
	l.induce(m)
}

// The shares of a level's time that have passed when its valleys have names,
// when they are in order, and when the falling suffixes are.
const (
	named   = 0.2
	ordered = 0.65
	fallen  = 0.85
)

// findValleys returns the set of positions at which a valley starts.
func findValleys[S symbol](text []S) bitset {
	set := newBitset(len(text))
	markRising(text, set)
	before := uint64(1) // position 0 follows nothing that falls
	for i, rising := range set {
		set[i] = rising &^ (rising<<1 | before)
		before = rising >> 63
	}
	return set
}

// markRising sets the bit of each rising suffix.
func markRising[S symbol](text []S, set bitset) {
	var rising uint64 // the word after this one
	for w := (len(text) - 1) / 64; w >= 0; w-- {
		// A suffix rises if its symbol is less than the next, or equal and that one
		// rises. Each step hands that down runs of twice the length.
		less, greater := compareNeighbours(text[w*64:])
		equal := ^(less | greater)
		rising = less | equal&(rising<<63)
		for run := 1; run < 64; run *= 2 {
			rising |= equal & (rising >> run)
			equal &= equal >> run
		}
		set[w] = rising
	}
}

// compareNeighboursPortable compares each of the first 64 symbols with the next.
// The end of the text is below every symbol.
func compareNeighboursPortable[S symbol](text []S) (less, greater uint64) {
	if view.Width[S]() == 1 && len(text) > 64 {
		const high, gather = 0x8080808080808080, 0x0002040810204081
		block := (*[65]byte)(view.Memory(text))
		for i := 0; i < 64; i += 8 {
			a, b := binary.LittleEndian.Uint64(block[i:]), binary.LittleEndian.Uint64(block[i+1:])
			// The top bit of each byte is that of the mean of one byte and the other's complement.
			half := ^(a ^ b) >> 1 &^ high
			less = less>>8 | (b&^a+half)&high*gather&(0xff<<56)
			greater = greater>>8 | (a&^b+half)&high*gather&(0xff<<56)
		}
		return less, greater
	}
	count := min(len(text)-1, 64)
	greater = ^uint64(0)
	for i := count - 1; i >= 0; i-- {
		step := int64(text[i]) - int64(text[i+1])
		less, greater = less<<1|uint64(step)>>63, greater<<1|uint64(-step)>>63
	}
	return less, greater
}

// orderByDictionary leaves the m valleys in order in sa[:m], or reports that
// this text does not suit it.
func (l *level[S, I]) orderByDictionary(m int) bool {
	if view.Width[S]() != 1 {
		return false
	}
	n := len(l.sa)
	names := l.sa[n-m:]
	listMembers(l.valleys, names)
	alphabet, ok := nameByDictionary(view.Memory(l.text), names, l.sa[:n-m])
	if ok {
		l.orderByNames(l.valleys, names, alphabet, l.sa[:n-m])
	}
	return ok
}

// orderByRadix leaves the m valleys in order in sa[:m].
func (l *level[S, I]) orderByRadix(m int) {
	n := len(l.sa)
	order, rest := l.sa[:m], l.sa[m:]
	listMembers(l.valleys, order)
	tied := sortValleys(l.text, l.alphabet, order, rest)
	if tied == 0 {
		return
	}

	// Leaving valleys out pays only if they are many, and needs room for the
	// order so far beside the next level's text and array.
	kept, size := l.valleys, m
	if tied < m/4*3 {
		undecided := l.undecided(order)
		if count := undecided.count(); m+2*count <= n {
			kept, size = undecided, count
		}
	}

	// No two valleys are adjacent, so half a position is still unique.
	alphabet := 0
	var list [256]uint8
	for batch := range slices.Chunk(order, len(list)) {
		// Listing the kept ones first, with no branch, lets the misses overlap.
		count := 0
		for i, entry := range batch {
			list[count] = uint8(i)
			if size == m {
				count++
			} else {
				count += kept.bit(int(unmarked(entry)))
			}
		}
		for _, i := range list[:count] {
			p := unmarked(batch[i])
			alphabet += int(1 + signMask(batch[i]))
			rest[p/2], batch[i] = I(alphabet-1), ^p
		}
	}
	end := len(rest)
	for p := range kept.backward() {
		end--
		rest[end] = rest[p/2]
	}
	names := rest[end:]

	if size == m {
		l.orderByNames(kept, names, alphabet, l.sa[:n-m])
		return
	}
	l.orderByNames(kept, names, alphabet, rest[:end])
	next := 0
	for i, entry := range order {
		open := signMask(entry)
		order[i] = entry&^open | rest[next]&open
		next -= int(open)
	}
}

// undecided returns the valleys that the next level needs: those with a tie,
// and the one after each, whose unique name ends every comparison that gets there.
func (l *level[S, I]) undecided(order []I) bitset {
	set := newBitset(len(l.text))
	var follower I // all ones if the next entry is tied to this one
	for i := len(order) - 1; i >= 0; i-- {
		entry := order[i]
		p := uint(unmarked(entry))
		set[p/64] |= uint64((signMask(entry)|follower)&1) << (p % 64)
		follower = signMask(entry)
	}
	// A one added just above a tied valley carries up to the next valley.
	var top, carry uint64
	for i, tied := range set {
		var sum uint64
		sum, carry = bits.Add64(^l.valleys[i], tied<<1|top, carry)
		set[i] |= sum & l.valleys[i]
		top = tied >> 63
	}
	return set
}

// orderByNames puts the members of set, which have the given names, in order at
// the start of room. It overwrites names.
func (l *level[S, I]) orderByNames(set bitset, names []I, alphabet int, room []I) {
	order, spare := room[:len(names)], room[len(names):]
	if len(l.spare) > len(spare) {
		spare = l.spare
	}
	l.progress.report(named)
	sortSuffixes(names, alphabet, order, spare, l.progress.part(named, ordered))
	positions := names
	listMembers(set, positions)
	for i, rank := range order {
		order[i] = positions[rank]
	}
}

// table returns n zeroed entries that last until the level ends.
func (l *level[S, I]) table(n int) []I {
	if len(l.spare) < n {
		return hugepage.Make[I](n)
	}
	t := l.spare[:n]
	l.spare = l.spare[n:]
	clear(t)
	return t
}

// An entry of an array under construction is a position p, or ^p if it is
// marked. Each pass says what its mark means.

// signMask returns all ones for a marked entry, and otherwise zero.
func signMask[I offset](entry I) I { return entry >> (8*view.Width[I]() - 1) }

func unmarked[I offset](entry I) I { return entry ^ signMask(entry) }
