package extsort

import (
	"github.com/strand/strand/internal/input"
	"github.com/strand/strand/internal/view"
)

// The bounds on how many sources are merged at once.
const (
	minWidth = 16
	maxWidth = 1024
)

// mergeWidth returns how many sources have room for a buffer that is large
// enough to read a disk well.
func (s *Sorter) mergeWidth() int {
	const goodBuffer = 64 << 10
	return min(max(s.Memory/2/goodBuffer, minWidth), maxWidth)
}

// A cursor is a place in a source of sorted lines.
type cursor struct {
	line   []byte
	done   bool   // there is no line
	rest   []byte // of the block that line is in
	buf    []byte
	source *input.Reader
}

func (c *cursor) advance(opts *input.Options) error {
	if len(c.rest) == 0 {
		c.line = nil // it may be long, and is not needed while the next is read
		var err error
		if c.rest, err = c.source.Block(c.buf); err != nil {
			c.done = true
			return unlessEOF(err)
		}
	}
	c.line, c.rest = opts.CutLine(c.rest)
	return nil
}

func (s *Sorter) mergeFiles(out *writer, paths []string) error {
	return s.mergeReaders(out, len(paths), s.Input, func(i int) (*input.Reader, error) { return input.Open(paths[i], s.Input) })
}

// mergeReaders opens n sources, at least one, and merges their lines into out.
func (s *Sorter) mergeReaders(out *writer, n int, opts input.Options, open func(i int) (*input.Reader, error)) error {
	cursors := make([]cursor, n)
	bufferSize := min(max(s.Memory/2/n, minBuffer), input.BlockSize)
	for i := range cursors {
		source, err := open(i)
		if err != nil {
			return err
		}
		defer source.Close()
		cursors[i] = cursor{source: source, buf: make([]byte, bufferSize)}
		if err := cursors[i].advance(&opts); err != nil {
			return err
		}
	}
	t := tournament{Sorter: s, cursors: cursors, losers: make([]int, n)}
	for first := t.play(1); !cursors[first].done; first = t.replay(first) {
		if err := out.write(view.String(cursors[first].line)); err != nil {
			return err
		}
		if err := cursors[first].advance(&opts); err != nil {
			return err
		}
	}
	return out.finish()
}

// A tournament finds the cursor whose line comes first, with one comparison for
// each level of a binary tree. Node 1 is the root, the children of node i are 2i
// and 2i+1, and cursor i is node len(cursors)+i.
type tournament struct {
	*Sorter
	cursors []cursor
	losers  []int // the cursor that lost at each inner node
}

func (t *tournament) beats(a, b int) bool {
	x, y := &t.cursors[a], &t.cursors[b]
	return !x.done && (y.done || t.compare(x.line, y.line) < 0)
}

// play plays every match below node, and returns the winner.
func (t *tournament) play(node int) int {
	if node >= len(t.cursors) {
		return node - len(t.cursors)
	}
	winner, loser := t.play(2*node), t.play(2*node+1)
	if t.beats(loser, winner) {
		winner, loser = loser, winner
	}
	t.losers[node] = loser
	return winner
}

// replay returns the new winner, after the last one has moved to its next line.
func (t *tournament) replay(winner int) int {
	for node := (len(t.cursors) + winner) / 2; node > 0; node /= 2 {
		if t.beats(t.losers[node], winner) {
			winner, t.losers[node] = t.losers[node], winner
		}
	}
	return winner
}
