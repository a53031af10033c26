package trigger

import (
	"slices"
	"unicode/utf8"

	"github.com/strand/strand/regexset/internal/expr"
)

// A Reach bounds what lies between the start of a match and its trigger.
type Reach struct {
	Least, Most int          // characters
	Bytes       expr.ByteSet // that they start with
}

// ReachOf returns a reach that covers all the probes.
func ReachOf(probes []Probe) Reach {
	all := Reach{Least: expr.Unbounded}
	for _, probe := range probes {
		before := expr.NewConcat(probe.Before...)
		all = all.union(Reach{Least: before.Shortest, Most: before.Longest, Bytes: before.Bytes})
	}
	return all
}

func (r Reach) union(other Reach) Reach {
	return Reach{Least: min(r.Least, other.Least), Most: max(r.Most, other.Most), Bytes: r.Bytes.Union(other.Bytes)}
}

// Back returns the lowest start, from floor on, of a match that has not passed its
// trigger before text[at].
func (r *Reach) Back(text []byte, floor, at int) int {
	left := r.Most
	if left == expr.Unbounded {
		left = at
	}
	for ; left > 0 && at > floor; left-- {
		previous := at - 1
		if text[previous] >= utf8.RuneSelf {
			_, size := utf8.DecodeLastRune(text[:at])
			previous = at - size
		}
		if !r.Bytes.Has(text[previous]) {
			break
		}
		at = previous
	}
	return at
}

const (
	maxCovers  = 16
	shortReach = 1024 // characters
)

// Cover returns a few reaches such that each of the given ones lies within one.
// It keeps apart those whose union would run on for ever.
func Cover(reaches []Reach) []Reach {
	covers := make([]Reach, 2) // the short ones, and those within a line
	for _, r := range reaches {
		i := 0
		switch {
		case r.Most <= shortReach:
		case !r.Bytes.Has('\n'):
			i = 1
		default:
			i = 2 + slices.IndexFunc(covers[2:], func(c Reach) bool {
				both := c.Bytes.Union(r.Bytes)
				return both == c.Bytes || both == r.Bytes
			})
			if i < 2 {
				if len(covers) < maxCovers {
					covers = append(covers, r)
				}
				i = len(covers) - 1
			}
		}
		covers[i] = covers[i].union(r)
	}
	return covers
}
