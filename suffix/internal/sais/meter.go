package sais

// A Meter reports the progress of one part of a job as progress of the whole.
// The zero Meter reports nothing.
type Meter struct {
	show        func(done float64)
	start, size float64
}

// NewMeter returns the Meter of a whole job. show may be nil.
func NewMeter(show func(done float64)) Meter { return Meter{show: show, size: 1} }

// Report says that a share of m's work, from 0 to 1, is done.
func (m Meter) Report(done float64) {
	if m.show != nil {
		m.show(m.start + m.size*done)
	}
}

// part returns the Meter of the work between two shares of m's.
func (m Meter) part(from, to float64) Meter {
	return Meter{show: m.show, start: m.start + m.size*from, size: m.size * (to - from)}
}
