package suffix

// A meter reports the progress of one part of a job as progress of the whole.
// The zero meter reports nothing.
type meter struct {
	show        func(done float64)
	start, size float64
}

func (m meter) report(done float64) {
	if m.show != nil {
		m.show(m.start + m.size*done)
	}
}

// part returns the meter of the work between two shares of m's.
func (m meter) part(from, to float64) meter {
	return meter{m.show, m.start + m.size*from, m.size * (to - from)}
}
