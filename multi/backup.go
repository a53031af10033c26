package multi

import (
	"sync"
	"sync/atomic"
)

// A backup is a matcher's automaton, which most matchers never need. For a million
// keys it takes a second to build, too much for one dense line of text. So until
// the filters' overruns add up to about that cost, they may borrow instead.
type backup struct {
	once     sync.Once
	built    atomic.Pointer[automaton]
	borrowed atomic.Int64
}

func (m *Matcher) automaton() *automaton {
	m.backup.once.Do(func() {
		m.backup.built.Store(newAutomaton(m.keys, m.opts.Kind, m.edges, m.tuning.denseBytes))
	})
	return m.backup.built.Load()
}

// loan returns the work that a block may do beyond its budget.
func (m *Matcher) loan(budget int) int {
	const perKeyByte, mostBudgets, most = 4, 8, 1 << 19
	if m.backup.built.Load() != nil {
		return 0
	}
	left := perKeyByte*int64(len(m.keys.data)) - m.backup.borrowed.Load()
	return int(max(min(left, mostBudgets*int64(budget), most), 0))
}
