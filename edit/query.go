package edit

import "github.com/strand/strand/internal/view"

// A Query is a string prepared for comparison with many others. That saves up
// to half the work for a string of at most 64 characters; a longer one has
// nothing worth preparing. A Query is safe for any number of goroutines.
type Query struct {
	text  string
	masks *symbolMasks // nil if text is too long for them
}

// NewQuery prepares s, in O(1) time.
func NewQuery(s string) *Query {
	q := &Query{text: s}
	if fitsWord(s) {
		q.masks = new(symbolMasks)
		q.masks.set(s)
	}
	return q
}

// Distance returns the [Distance] from the query to text, at no greater cost.
func (q *Query) Distance(text []byte) int { return q.bounded(view.String(text), unlimited) }

// DistanceString is [Query.Distance] for a string.
func (q *Query) DistanceString(text string) int { return q.bounded(text, unlimited) }

// Within is [Within] for the query and text, at no greater cost.
func (q *Query) Within(text []byte, limit int) (distance int, ok bool) {
	return q.WithinString(view.String(text), limit)
}

// WithinString is [Query.Within] for a string.
func (q *Query) WithinString(text string, limit int) (distance int, ok bool) {
	return verdict(q.bounded(text, limit), limit)
}

func (q *Query) bounded(text string, limit int) int {
	if q.masks == nil {
		return bounded(q.text, text, limit)
	}
	return q.masks.distance(text, limit)
}
