package filter

import (
	"bytes"
	"math"
	"math/bits"
	"unsafe"

	"github.com/strand/strand/internal/cpu"
	"github.com/strand/strand/multi/internal/keys"
	"github.com/strand/strand/multi/internal/raw"
)

// A Pivot proposes starts for keys that all hold one of a few bytes, as host names hold a dot.
// It finds those with vectors, and looks up the bytes around each in a table of how
// far into a key they can be. So it hashes a few positions in a line, where a Bloom
// filter with a stride would hash a third of them.
type Pivot struct {
	finder *teddy
	reach  int // the largest offset of a pivot
	// A key goes in long if it has the bytes for a word around a pivot, else in short.
	// Those in long also set inLong in short, which spares most pivots the larger table.
	long, short offsetTable
}

// The bytes that the two grams have before the pivot, and that both have after it.
const longBefore, shortBefore, afterPivot = 5, 1, 2

const (
	// inLong is the bit of offset 0, at which no pivot serves.
	inLong = 1 << (Offsets - 1)
	// The few pivots that lie far into their keys share the last offset.
	farOffset, isFar, maxPivotOffset = Offsets - 1, 1, 255
)

// PivotAt returns the offset of the pivot by which a key is found, or -1 if it has none that serves.
func PivotAt(key []byte, pivots ...byte) int {
	key = key[:max(min(len(key)-afterPivot, maxPivotOffset+1), 0)]
	for _, pivot := range pivots {
		for _, before := range [...]int{longBefore, shortBefore} {
			if i := bytes.IndexByte(key[min(before, len(key)):], pivot); i >= 0 {
				return before + i
			}
		}
	}
	return -1
}

// NewPivot returns a filter for the entries, for each of which [PivotAt] finds an offset.
func NewPivot(list *keys.List, entries []keys.Entry, pivots []byte, level cpu.Level) *Pivot {
	const shortGrams = 1 << 12 // they seldom differ more, however many the keys
	var grams []string
	for _, pivot := range pivots {
		grams = append(grams, string([]byte{pivot}))
		if 'a' <= pivot && pivot <= 'z' { // Next takes text that is not folded
			grams = append(grams, string([]byte{pivot - 'a' + 'A'}))
		}
	}
	f := &Pivot{
		finder: newTeddy(grams, level),
		long:   newOffsetTable(longBefore+1+afterPivot, len(entries)),
		short:  newOffsetTable(shortBefore+1+afterPivot, min(len(entries), shortGrams)),
	}
	for _, e := range entries {
		key := list.Key(e.Key)
		at := PivotAt(key, pivots...)
		if f.reach = max(f.reach, at); at >= longBefore {
			f.long.add(key, at-longBefore, min(at, farOffset))
			f.short.add(key, at-shortBefore, 0)
		} else {
			f.short.add(key, at-shortBefore, at)
		}
	}
	return f
}

// Distinct returns about how many different grams and offsets f has.
func (f *Pivot) Distinct() (n int) {
	for _, offsets := range f.long.offsets {
		n += bits.OnesCount32(offsets)
	}
	return n
}

// grams returns the pivots that have some key's gram around them, for starts below the given number.
func (f *Pivot) grams(s *Scratch, text []byte, starts int) []gramHit {
	const pivotCost = 13 // cycles
	positions := min(starts+f.reach, len(text)-afterPivot)
	if positions <= 0 {
		return nil
	}
	s.hits = raw.Sized(s.hits, (positions+Overread)/64+1)
	pivots := s.list(f.finder.level, f.finder.mark(text, positions, s.hits), positions, true)
	s.Work += 2*stageCost + positions/4 + pivotCost*len(pivots)
	s.grams = raw.Sized(s.grams, len(pivots))
	n := 0
	// The first few may not have a word before their ends.
	for ; len(pivots) > 0 && pivots[0] < longBefore; pivots = pivots[1:] {
		if at := int(pivots[0]); at >= shortBefore {
			s.grams[n] = gramHit{at: uint32(at), offsets: f.short.ofWord(raw.LoadUpTo(text, at-shortBefore)) &^ inLong}
			n++
		}
	}
	s.grams = s.grams[:n+f.lookUp(text, pivots, s.grams[n:])]
	if f.reach > farOffset {
		s.grams = f.addFar(s.grams, starts)
	}
	return s.grams
}

// addFar adds all the starts that a far pivot may be for, and empties the grams that
// point only past the given number of them.
func (f *Pivot) addFar(grams []gramHit, starts int) []gramHit {
	limit, near := uint32(starts+Offsets-1), len(grams)
	for _, g := range grams {
		for back := uint32(Offsets); g.offsets&isFar != 0 && back <= min(uint32(f.reach), g.at); back += Offsets {
			if g.at-back < limit {
				grams = append(grams, gramHit{at: g.at - back, offsets: math.MaxUint32})
			}
		}
	}
	for ; near > 0 && grams[near-1].at >= limit; near-- {
		grams[near-1] = gramHit{}
	}
	return grams
}

func (f *Pivot) lookUp(text []byte, pivots []uint32, out []gramHit) (n int) {
	for _, at := range pivots {
		offsets := f.offsetsAround(raw.Load(text, int(at)-longBefore))
		*raw.At(out, n) = gramHit{at: at, offsets: offsets}
		n += raw.Bit(offsets != 0)
	}
	return n
}

// offsetsAround returns the offsets of a pivot, given the word that starts longBefore it.
func (f *Pivot) offsetsAround(word uint64) uint32 {
	offsets := f.short.ofWord(word >> (8 * (longBefore - shortBefore)))
	wanted := -uint64(offsets / inLong)
	return offsets&^inLong | f.long.ofWord(word&wanted)&uint32(wanted)
}

func (f *Pivot) size() int {
	return int(unsafe.Sizeof(*f)) + f.finder.size() + 4*(len(f.long.offsets)+len(f.short.offsets))
}
