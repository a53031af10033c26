// Package sais sorts suffixes by induction (SA-IS: Nong, Zhang and Chan, 2009).
//
// A suffix is S-type if it is smaller than the next one, and L-type if it is
// larger. An S-type suffix just after an L-type one is an LMS suffix (leftmost S):
// see classify.go. At most half of the suffixes are LMS, and once they are in
// order two passes put all the others in order: see induce.go.
//
// To order the LMS suffixes, each gets a name: a number that never contradicts
// their order, and that two of them share only if their LMS substrings are equal.
// An LMS substring runs from one LMS position to the next, both included. The
// names, in text order, are a text of at most half the length whose suffix array
// is the order wanted. Each level takes linear time, so all of them do.
//
// The paper finds the names by two more passes of induction. Those wait on
// memory at every symbol, so here they are found in cheaper ways:
//
//   - Most byte texts have few different LMS substrings. One sequential pass
//     collects them in a hash table, and only they are sorted: see dictionary.go.
//   - Otherwise the LMS suffixes are radix sorted: see lmssort.go. That looks a
//     little past the LMS substring for free, which leaves many with no tie, and
//     those stay out of the next level.
//
// The shorter texts and their arrays live in unused parts of the result, and so
// do their bucket tables where there is room.
package sais

import (
	"math/bits"
	"slices"

	"github.com/strand/strand/internal/hugepage"
	"github.com/strand/strand/internal/view"
)

// An Offset is an entry of a suffix array.
type Offset interface{ int32 | int64 }

// A Symbol is an element of a text. It is never negative.
type Symbol interface {
	byte | uint16 | int32 | int64
}

// A level is one text of the recursion, which is at most log n deep.
type level[S Symbol, I Offset] struct {
	text     []S
	alphabet int // every symbol is below it
	sa       []I
	spare    []I    // free memory outside sa, with room for the bucket tables
	lms      bitset // the LMS positions
	progress Meter
}

// Sort fills sa, which may hold anything, with the suffix array of text. Every
// symbol is below alphabet.
//
// It allocates under n/2 bytes of bit sets and two tables with an entry for each
// symbol. On contrived texts, the deeper levels' tables add up to n entries.
func Sort[S Symbol, I Offset](text []S, alphabet int, sa []I, progress Meter) {
	hugepage.Collapse(text)
	sortLevel(text, alphabet, sa, nil, progress)
}

func sortLevel[S Symbol, I Offset](text []S, alphabet int, sa, spare []I, progress Meter) {
	if len(text) < 2 {
		clear(sa)
		return
	}
	// The tables are needed only after the deeper levels, which can use their memory first.
	if tables := 2*alphabet + 1; len(spare) < tables {
		spare = hugepage.Make[I](tables)
	}
	l := level[S, I]{text: text, alphabet: alphabet, sa: sa, spare: spare, lms: findLMS(text), progress: progress}
	m := l.lms.count()
	if !l.orderByDictionary(m) {
		l.orderByRadix(m)
	}
	l.induce(m)
}

// The shares of a level's time that have passed when its LMS suffixes have names,
// when they are in order, and when the L-type suffixes are.
const (
	named    = 0.2
	ordered  = 0.65
	inducedL = 0.85
)

// orderByDictionary leaves the m LMS suffixes in order in sa[:m], or reports that
// this text does not suit it.
func (l *level[S, I]) orderByDictionary(m int) bool {
	if view.Width[S]() != 1 {
		return false
	}
	n := len(l.sa)
	names := l.sa[n-m:]
	listMembers(l.lms, names)
	alphabet, ok := nameByDictionary(view.Memory(l.text), names, l.sa[:n-m])
	if ok {
		l.orderByNames(l.lms, names, alphabet, l.sa[:n-m])
	}
	return ok
}

// orderByRadix leaves the m LMS suffixes in order in sa[:m].
func (l *level[S, I]) orderByRadix(m int) {
	n := len(l.sa)
	order, rest := l.sa[:m], l.sa[m:]
	listMembers(l.lms, order)
	tied := sortLMS(l.text, l.alphabet, order, rest)
	if tied == 0 {
		return
	}

	// Leaving suffixes out pays only if they are many, and needs room for the
	// order so far beside the next level's text and array.
	kept, size := l.lms, m
	if tied < m/4*3 {
		undecided := l.undecided(order)
		if count := undecided.count(); m+2*count <= n {
			kept, size = undecided, count
		}
	}

	// No two LMS positions are adjacent, so half a position is still unique.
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

// undecided returns the LMS suffixes that the next level needs: those with a tie,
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
	// A one added just above a tied position carries up to the next LMS position.
	var top, carry uint64
	for i, tied := range set {
		var sum uint64
		sum, carry = bits.Add64(^l.lms[i], tied<<1|top, carry)
		set[i] |= sum & l.lms[i]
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
	l.progress.Report(named)
	sortLevel(names, alphabet, order, spare, l.progress.part(named, ordered))
	positions := names
	listMembers(set, positions)
	for i, rank := range order {
		order[i] = positions[rank]
	}
}

// An entry of an array under construction is a position p, or ^p if it is
// marked. Each pass says what its mark means.

// signMask returns all ones for a marked entry, and otherwise zero.
func signMask[I Offset](entry I) I { return entry >> (8*view.Width[I]() - 1) }

func unmarked[I Offset](entry I) I { return entry ^ signMask(entry) }
