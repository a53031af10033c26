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

// pivotCost returns the cycles per byte that looking up a pivot takes in a usual text.
func pivotCost(pivot byte) float64 { return 16 * math.Exp2(-float64(rarity.Of(pivot))/4) }

// morePivots returns a few rare bytes that serve the entries, and their cost, which
// is +Inf if there are none such.
func (p *planner) morePivots(entries []keys.Entry) (pivots []byte, cost float64) {
	const most = 7 // Teddy tells eight bytes apart exactly
	for _, e := range entries {
		key := p.list.Key(e.Key)
		if filter.PivotAt(key, pivots...) >= 0 {
			continue
		}
		best, least := byte(0), math.Inf(1)
		for _, b := range key[:min(len(key), filter.Offsets)] {
			if pivotCost(b) < least && filter.PivotAt(key, b) >= 0 {
				best, least = b, pivotCost(b)
			}
		}
		if pivots, cost = append(pivots, best), cost+least; len(pivots) > most {
			return nil, math.Inf(1)
		}
	}
	return pivots, cost
}

// pivot returns a pivot filter, its cost and the entries that it leaves out, or nil if
// with tiers for those it would not cost less than the given cycles per byte.
func (p *planner) pivot(entries []keys.Entry, toBeat float64) (f *filter.Pivot, cost float64, rest []keys.Entry) {
	// With no vectors to find it, the pivot is no better than any other gram.
	if p.level == cpu.Portable && !p.Pivot {
		return nil, 0, entries
	}
	pivot, ok := p.commonMark(entries)
	if cost = 0.4 + pivotCost(pivot); !ok || cost > toBeat && !p.Pivot {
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
	pivots, restCost := []byte{pivot}, p.scanCost(p.split(rest))
	// A few odd keys, like "localhost" among host names, need not cost a pass of their own.
	if more, moreCost := p.morePivots(rest); moreCost < restCost+passCost*3 {
		pivots, held, rest, cost, restCost = append(pivots, more...), entries, nil, cost+moreCost, 0
	}
	if len(held) == 0 || cost+restCost > toBeat && !p.Pivot {
		return nil, 0, entries
	}
	// Keys that are alike around the pivot are like many texts there too.
	if f = filter.NewPivot(p.list, held, pivots, p.level); 8*f.Distinct() < len(held) && !p.Pivot {
		return nil, 0, entries
	}
	return f, cost, rest
}
