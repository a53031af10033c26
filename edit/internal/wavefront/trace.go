package wavefront

import "github.com/strand/strand/edit/internal/ops"

// Middle returns the cell of a best path at which the waves met, and the path's
// cost up to there.
func (s *Search) Middle() (row, column, before int) {
	row = s.forward.row(s.forward.wave, s.diagonal)
	return row, row + s.diagonal, s.forward.edits
}

// Trace adds a best path to script, once the waves have met. If their history
// outgrew its room, it adds nothing and returns false. The metric must not be Swaps.
func (s *Search) Trace(script *ops.Script) bool {
	if s.room < 0 {
		return false
	}
	row, column, _ := s.Middle()
	s.reversed = s.reversed[:0]
	s.retrace(&s.reversed, &s.forward, row, column)
	script.AddReversed(s.reversed)
	s.retrace(script, &s.backward, s.lenA-row, s.lenB-column)
	return true
}

// retrace adds the operations from a cell back to the corner of t. The cell must
// be exactly t.edits from that corner.
func (s *Search) retrace(script *ops.Script, t *side, row, column int) {
	k := column - row
	for edits := t.edits; edits > 0; edits-- {
		// These are the rows that each edit reaches from the wave before.
		w := t.history[edits-1]
		substituted, deleted, inserted := t.row(w, k)+s.substitution(), t.row(w, k+1)+1, t.row(w, k-1)
		start := min(row, max(substituted, deleted, inserted))
		script.Add(ops.Keep, row-start)
		switch row = start; {
		case substituted >= row:
			script.Add(ops.Substitute, 1)
			row--
		case deleted >= row:
			script.Add(ops.Delete, 1)
			row, k = row-1, k+1
		default:
			script.Add(ops.Insert, 1)
			k--
		}
	}
	script.Add(ops.Keep, row)
}
