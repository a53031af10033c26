package filter

import (
	"github.com/strand/strand/internal/cpu"
	"github.com/strand/strand/multi/internal/raw"
)

// Tiers share out all the keys. In one filter, one short key would force a short
// gram and stride on the rest.
type Tiers struct {
	Pivot    *Pivot // or nil
	ByLength []Tier
	Level    cpu.Level
}

// Scan returns the positions below starts that some tier proposes, ascending.
func (t *Tiers) Scan(s *Scratch, text []byte, starts int) []uint32 {
	const gramCost = 14 // cycles
	s.Work = 0
	grams := 0
	if t.Pivot != nil {
		grams += s.starts.add(t.Pivot.grams(s, text, starts), starts)
	}
	for i := range t.ByLength {
		grams += s.starts.add(t.ByLength[i].grams(s, text, starts), starts)
	}
	if grams == 0 {
		return nil
	}
	s.Work += stageCost + gramCost*grams
	s.hits = raw.Sized(s.hits, setWords(starts)+1)
	return s.list(t.Level, s.starts.drain(s.hits, starts), starts, false)
}

// Size returns the bytes of memory that t holds.
func (t *Tiers) Size() (size int) {
	if t.Pivot != nil {
		size = t.Pivot.size()
	}
	for i := range t.ByLength {
		size += t.ByLength[i].size()
	}
	return size
}
