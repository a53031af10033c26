package plan

import (
	"math"
	"strings"

	"github.com/strand/strand/internal/cpu"
	"github.com/strand/strand/internal/rarity"
	"github.com/strand/strand/multi/internal/filter"
	"github.com/strand/strand/multi/internal/keys"
)

// commonMark returns the rarest punctuation mark that serves nearly all the entries as a pivot.
func (p *planner) commonMark(entries []keys.Entry) (pivot byte, ok bool) {
	const marks, sample = " !\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~", 64
	step := len(entries)/sample + 1
	for mark := range strings.SplitSeq(marks, "") {
		misses := 0
		for i := 0; i < len(entries) && misses <= sample/16; i += step {
			if filter.PivotAt(p.list.Key(entries[i].Key), mark[0]) < 0 {
				misses += max(sample/len(entries), 1)
			}
		}
		if misses <= sample/16 && (!ok || rarity.Of(mark[0]) > rarity.Of(pivot)) {
			pivot, ok = mark[0], true
		}
	}
	return pivot, ok
}

// pivot returns a pivot filter, its cost and the entries that it leaves out, or nil if
// with tiers for those it would not cost less than the given cycles per byte.
func (p *planner) pivot(entries []keys.Entry, toBeat float64) (f *filter.Pivot, cost float64, rest []keys.Entry) {
	// With no vectors to find it, the pivot is no better than any other gram.
	if p.level == cpu.Portable && !p.Pivot {
		return nil, 0, entries
	}
	pivot, ok := p.commonMark(entries)
	if cost = 0.4 + 16*math.Exp2(-float64(rarity.Of(pivot))/4); !ok || cost > toBeat && !p.Pivot {
		return nil, 0, entries
	}
	held := make([]keys.Entry, 0, len(entries))
	for _, e := range entries {
		if filter.PivotAt(p.list.Key(e.Key), pivot) >= 0 {
			held = append(held, e)
		} else {
			rest = append(rest, e)
		}
	}
	if len(held) == 0 || cost+p.scanCost(p.split(rest)) > toBeat && !p.Pivot {
		return nil, 0, entries
	}
	// Keys that are alike around the pivot are like many texts there too.
	if f = filter.NewPivot(p.list, held, pivot, p.level); 8*f.Distinct() < len(held) && !p.Pivot {
		return nil, 0, entries
	}
	return f, cost, rest
}
