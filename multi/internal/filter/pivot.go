package filter

import (
	"bytes"
	"math/bits"
	"unsafe"

	"github.com/strand/strand/internal/cpu"
	"github.com/strand/strand/multi/internal/keys"
	"github.com/strand/strand/multi/internal/raw"
)

// A Pivot proposes starts for keys that all hold one byte, as host names hold a dot.
// It finds that byte with vectors, and looks up the bytes around it in a table of how
// far into a key they can be. So it hashes a few positions in a line, where a Bloom
// filter with a stride would hash a third of them.
type Pivot struct {
	finder *teddy
	// A key goes in long if it has the bytes for a word around a pivot, else in short.
	// Those in long also set inLong in short, which spares most pivots the larger table.
	long, short offsetTable
}

// The bytes that the two grams have before the pivot, and that both have after it.
const longBefore, shortBefore, afterPivot = 5, 1, 2

// inLong is the bit of offset 0, at which no pivot serves.
const inLong = 1 << (Offsets - 1)

// PivotAt returns the offset of the pivot by which a key is found, or -1 if it has none that serves.
func PivotAt(key []byte, pivot byte) int {
	key = key[:max(min(len(key)-afterPivot, Offsets), 0)]
	for _, before := range [...]int{longBefore, shortBefore} {
		if i := bytes.IndexByte(key[min(before, len(key)):], pivot); i >= 0 {
			return before + i
		}
	}
	return -1
}

// NewPivot returns a filter for the entries, for each of which [PivotAt] finds an offset.
func NewPivot(list *keys.List, entries []keys.Entry, pivot byte, level cpu.Level) *Pivot {
	const shortGrams = 1 << 13 // they seldom differ more, however many the keys
	f := &Pivot{
		finder: newTeddy([]string{string([]byte{pivot})}, level),
		long:   newOffsetTable(longBefore+1+afterPivot, len(entries)),
		short:  newOffsetTable(shortBefore+1+afterPivot, min(len(entries), shortGrams)),
	}
	for _, e := range entries {
		key := list.Key(e.Key)
		if at := PivotAt(key, pivot); at >= longBefore {
			f.long.add(key, at-longBefore, at)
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
	positions := min(starts+Offsets-1, len(text)-afterPivot)
	s.hits = raw.Sized(s.hits, (positions+Overread)/64+1)
	pivots := s.list(f.finder.level, f.finder.mark(text, positions, s.hits), positions, false)
	s.Work += 2*stageCost + positions/4 + pivotCost*len(pivots)
	s.grams = raw.Sized(s.grams, len(pivots))
	n := 0
	// The first few may not have a word before their ends.
	for ; len(pivots) > 0 && pivots[0] < longBefore; pivots = pivots[1:] {
		if at := int(pivots[0]); at >= shortBefore {
			s.grams[n] = gramHit{at: uint32(at), offsets: f.short.of(raw.LoadUpTo(text, at-shortBefore), 0) &^ inLong}
			n++
		}
	}
	return s.grams[:n+f.lookUp(text, pivots, s.grams[n:])]
}

func (f *Pivot) lookUp(text []byte, pivots []uint32, out []gramHit) (n int) {
	for _, at := range pivots {
		word := raw.Load(text, int(at)-longBefore)
		offsets := f.short.of(word>>(8*(longBefore-shortBefore)), 0)
		wanted := -uint64(offsets / inLong)
		offsets = offsets&^inLong | f.long.of(word&wanted, 0)&uint32(wanted)
		*raw.At(out, n) = gramHit{at: at, offsets: offsets}
		n += raw.Bit(offsets != 0)
	}
	return n
}

func (f *Pivot) size() int {
	return int(unsafe.Sizeof(*f)) + f.finder.size() + 4*(len(f.long.offsets)+len(f.short.offsets))
}
