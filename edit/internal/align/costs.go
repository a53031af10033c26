package align

import (
	"github.com/strand/strand/edit/internal/band"
	"github.com/strand/strand/edit/internal/ops"
	"github.com/strand/strand/edit/internal/wavefront"
	"github.com/strand/strand/internal/cpu"
)

// How many sweeps of the band do what one meeting of the waves does. A script
// takes one for the distance, and about two more to find the rows where it is cut.
const (
	sweepsForDistance = 1
	sweepsForScript   = 3
)

// trialShare is the part of the band's expected cost that the waves may spend even
// when they look like losing. More would slow unlike inputs down, and less would
// give up too soon on inputs that differ only near their ends.
const trialShare = 1.0 / 16

// costs estimates the time of each method on one pair, in the unit of the waves'
// work: a nanosecond with the AVX2 kernels, and about three without.
type costs struct {
	fitWaves      bool // whether package wavefront takes inputs this long
	longer, gap   int
	cell          float64 // of a wave
	fixed         float64 // to ready the band
	column, strip float64 // the cost of one column of all rows, and the rows swept at once
}

func newCosts[E comparable](al *Aligner, a, b []E, sweeps float64, level cpu.Level) costs {
	longer, shorter := max(len(a), len(b)), min(len(a), len(b))
	element := 25.0 // for a map access
	switch any(a).(type) {
	case []byte, []band.Code:
		element = 2
	}
	// The cost of one column of 64 rows, and the height of a strip.
	block, strip := 0.8, 768.0
	switch {
	case al.metric == ops.Swaps:
		block, strip = 6, 128
	case al.metric == ops.Indels:
		block, strip = 1.2, 128
	case level == cpu.AVX512:
		block, strip = 0.5, 1024
	case level < cpu.AVX2:
		block, strip = 2.6, 128
	}
	if level < cpu.AVX2 {
		sweeps /= 3
	}
	if al.tuning.bandCost != 0 {
		sweeps *= al.tuning.bandCost
	}
	return costs{
		fitWaves: longer <= wavefront.MaxLength,
		longer:   longer,
		gap:      longer - shorter,
		cell:     float64(wavefront.CellCost[E](al.metric)),
		fixed:    sweeps * (200 + element*(float64(longer)+float64(shorter))),
		column:   sweeps * block * (float64(longer) + strip/2) / 64,
		strip:    strip,
	}
}

// band returns the cost of sweeping for a distance. The band narrows on its way
// down, as the edits are used up.
func (c *costs) band(distance int) float64 {
	width := float64(c.gap) + 0.7*float64(distance-c.gap) + c.strip
	return c.fixed + c.column*min(width, float64(c.longer-c.gap))
}

// waves returns the cost of finding a distance. A limit that is little more than
// the gap between the lengths keeps the waves narrow.
func (c *costs) waves(distance, limit int) float64 {
	return float64(distance) * (c.cell*float64(min(distance/2, limit-c.gap)) + wavefront.WaveCost)
}

// tryWaves runs the waves for as long as that looks quicker than the band, and
// never for much longer than the band would take. If it gives up, it returns
// Paused and a guess at the distance.
func tryWaves[E comparable](al *Aligner, a, b []E, c costs, limit, history int) (_ wavefront.Status, guess int) {
	if !c.fitWaves {
		return wavefront.Paused, 0
	}
	waves := &al.waves
	limit = min(limit, al.metric.Most(len(a), len(b)))

	// Where most edits only make up for the gap, as when a passage was added, a tight
	// limit saves far more than the failed attempts cost (Wu, Manber, Myers and Miller 1990).
	for slack := 16; slack < c.gap/4 && c.gap+slack < limit; slack *= 4 {
		try := c.gap + slack
		if c.waves(try, try) > c.band(try)/4 {
			break
		}
		wavefront.Start(waves, a, b, al.metric, try, history)
		if wavefront.Run(waves, a, b, int64(c.band(try)/2)) == wavefront.Met {
			return wavefront.Met, 0
		}
	}

	wavefront.Start(waves, a, b, al.metric, limit, history)
	for budget := trialShare * c.band(c.gap); ; {
		if status := wavefront.Run(waves, a, b, int64(budget)); status != wavefront.Paused {
			return status, 0
		}
		// Expect the edits to keep coming at the rate so far.
		work, least := float64(waves.Work()), max(waves.Edits(), c.gap)
		rate := float64(waves.Edits()) / float64(waves.Reach()+1)
		expected := max(least, int(min(rate*float64(len(a)), float64(limit))))
		sweeping := c.band(expected)
		losing := c.waves(expected, limit)-work > sweeping && work >= trialShare*sweeping
		if losing || work > 2*c.band(least) {
			// The furthest row flatters the rate, the more so the higher that is.
			guess := min((1.15+rate)*float64(expected), float64(limit))
			// The edits may end where the waves stopped, so a guess far above what is certain
			// is put to the test by a narrower band, which soon fails if the guess is right.
			for guess > band.Growth*float64(least+1) {
				guess /= band.Growth
			}
			return wavefront.Paused, int(guess)
		}
		budget = 1.25*work + 1
	}
}
