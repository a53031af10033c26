// Package ops names the edits, and the sets of them that a distance may count.
package ops

// A Metric says which edits there are. Each costs one.
type Metric uint8

// The metrics.
const (
	Levenshtein Metric = iota // insert, delete and substitute
	Swaps                     // and swap neighbours, editing nothing twice
	Indels                    // only insert and delete, so that a longest common subsequence is kept
)

// Most returns the greatest distance that inputs of these lengths can have.
func (m Metric) Most(lenA, lenB int) int {
	if m == Indels {
		return lenA + lenB
	}
	return max(lenA, lenB)
}

// An Op is one kind of step in a script. The values are those of edit.Op.
type Op uint8

// The operations.
const (
	Keep Op = iota
	Substitute
	Insert
	Delete
)

// A Run is an operation repeated.
type Run struct {
	Op    Op
	Count int
}

// A Script is a sequence of runs in which neighbours differ in their operation.
type Script []Run

// Add extends s by count operations.
func (s *Script) Add(op Op, count int) {
	if last := len(*s) - 1; last >= 0 && (*s)[last].Op == op {
		(*s)[last].Count += count
	} else if count > 0 {
		*s = append(*s, Run{Op: op, Count: count})
	}
}

// AddReversed extends s by the runs of backward, last first.
func (s *Script) AddReversed(backward Script) {
	for i := len(backward) - 1; i >= 0; i-- {
		s.Add(backward[i].Op, backward[i].Count)
	}
}
