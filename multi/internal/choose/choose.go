package choose

import (
	"github.com/strand/strand/multi/internal/keys"
	"github.com/strand/strand/multi/internal/raw"
)

// A Match is a multi.Match.
type Match struct{ Pattern, Start, End int }

// Allowed returns the best key with allowed edges in the chain of k, which stands
// at text[start:], or 0. Among overlapping matches the best is the longest.
func (c *Chooser) Allowed(text []byte, start int, k keys.Ref) keys.Ref {
	if !c.Edges.CanStart(text, start) {
		return 0
	}
	best := c.firstToEnd(k, text, start)
	if best != 0 && c.Kind == LeftmostFirst {
		// New could not tell whether prefixes this near in length can end.
		settled := c.length(best) - Context
		for k := c.links[best].next; k != 0 && c.length(k) > settled; k = c.links[k].next {
			if k < best && c.Edges.canEnd(text, start+c.length(k)) {
				best = k
			}
		}
	}
	return best
}

// First returns the first match at text[start:], given the best key there.
func (c *Chooser) First(text []byte, start int, best keys.Ref) Match {
	for k := best; c.Kind == Overlapping && k != 0; k = c.firstToEnd(c.links[k].next, text, start) {
		best = k
	}
	return Match{Pattern: int(best - 1), Start: start, End: start + c.length(best)}
}

// A Block is a stretch of a text whose matches are being chosen.
type Block struct {
	From  int // the keys.Found count from here
	Shift int // added to the matches' positions
	Free  int // no leftmost match starts before this, Shift included

	matches []Match
}

// batch is about the most matches that Choose returns at once. They stay in the first-level cache.
const batch = 512

// Choose returns the matches for the first of found, which it may overwrite, and
// the rest. The matches last until the next call.
func (c *Chooser) Choose(b *Block, text []byte, found []keys.Found) (matches []Match, rest []keys.Found) {
	n := min(len(found), batch)
	// Chains are seldom as long as the longest, so more room is made than is used.
	if c.Kind == Overlapping && n > 1 && uint64(n)*uint64(c.longestChain) > 8*batch {
		n = max(8*batch/c.longestChain, 1)
	}
	found, rest = found[:n], found[n:]
	if c.Edges.Any() {
		n = 0
		for _, f := range found {
			f.Key = c.Allowed(text, b.From+int(f.Start), f.Key)
			found[n] = f
			n += raw.Bit(f.Key != 0)
		}
		found = found[:n]
	}
	switch {
	case c.Kind != Overlapping:
		return c.leftmost(b, found), rest
	case c.longestChain == 1:
		return c.each(b, found), rest
	case c.Edges.Any():
		return c.allowedChains(b, text, found), rest
	default:
		return c.chains(b, found), rest
	}
}

func (c *Chooser) leftmost(b *Block, found []keys.Found) []Match {
	b.matches = raw.Sized(b.matches, len(found))
	out, n, links, offset, free := b.matches, 0, c.links, b.From+b.Shift, b.Free
	for _, f := range found {
		start := offset + int(f.Start)
		end := start + int(raw.At(links, int(f.Key)).length)
		*raw.At(out, n) = Match{Pattern: int(f.Key - 1), Start: start, End: end}
		take := raw.Bit(start >= free)
		n += take
		free += (end - free) & -take
	}
	b.Free = free
	return out[:n]
}

func (c *Chooser) each(b *Block, found []keys.Found) []Match {
	b.matches = raw.Sized(b.matches, len(found))
	out, links, offset := b.matches[:len(found)], c.links, b.From+b.Shift
	for i, f := range found {
		start := offset + int(f.Start)
		out[i] = Match{Pattern: int(f.Key - 1), Start: start, End: start + int(links[f.Key].length)}
	}
	return out
}

// chains fills the matches from the back, since a chain has its longest key first.
// It writes a second key whether or not there is one, which spares most starts a
// mispredicted branch.
func (c *Chooser) chains(b *Block, found []keys.Found) []Match {
	b.matches = raw.Sized(b.matches, len(found)*c.longestChain+1)
	out, links, offset := b.matches, c.links, b.From+b.Shift
	n := len(out)
	for i := len(found) - 1; i >= 0; i-- {
		start := offset + int(found[i].Start)
		for k := found[i].Key; k != 0; {
			first := *raw.At(links, int(k))
			second := *raw.At(links, int(first.next))
			pair := (*[2]Match)(out[n-2:])
			pair[1] = Match{Pattern: int(k - 1), Start: start, End: start + int(first.length)}
			pair[0] = Match{Pattern: int(first.next - 1), Start: start, End: start + int(second.length)}
			n, k = n-1-raw.Bit(first.next != 0), second.next
		}
	}
	return out[n:]
}

func (c *Chooser) allowedChains(b *Block, text []byte, found []keys.Found) []Match {
	b.matches = raw.Sized(b.matches, len(found)*c.longestChain)
	n := len(b.matches)
	for i := len(found) - 1; i >= 0; i-- {
		start := b.From + int(found[i].Start)
		for k := found[i].Key; k != 0; k = c.firstToEnd(c.links[k].next, text, start) {
			n--
			b.matches[n] = Match{Pattern: int(k - 1), Start: b.Shift + start, End: b.Shift + start + c.length(k)}
		}
	}
	return b.matches[n:]
}
