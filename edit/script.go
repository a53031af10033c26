package edit

import (
	"slices"
	"strconv"

	"github.com/strand/strand/internal/symbol"
)

// An Op is what a [Step] does.
type Op uint8

// The operations. Each but Keep costs one edit a character.
const (
	Keep       Op = iota // the spans are equal
	Substitute           // each character of A gives way to one of B
	Insert               // B is added; A is empty
	Delete               // A is dropped; B is empty
)

// String returns the name of op in lower case.
func (op Op) String() string {
	if op > Delete {
		return "Op(" + strconv.Itoa(int(op)) + ")"
	}
	return [...]string{"keep", "substitute", "insert", "delete"}[op]
}

// A Span is a half-open range: of bytes in a string, of elements in a slice.
type Span struct{ Start, End int }

// A Step is a run of one operation, which turns span A of the first input into
// span B of the second.
type Step struct {
	Op   Op
	A, B Span
}

// Script returns a cheapest way to turn a into b. The steps cover both strings
// in order, and neighbouring steps differ in their operation.
//
// It takes O(n·log n + n·min(m, d)/64) time and O(n) memory.
func Script(a, b string) []Step {
	g := newGrid()
	defer g.release()
	steps := g.script(g.encodeStrings(a, b))
	var last Step
	for i, step := range steps {
		step.A = spanAt(a, last.A.End, step.A.End-step.A.Start)
		step.B = spanAt(b, last.B.End, step.B.End-step.B.Start)
		steps[i], last = step, step
	}
	return steps
}

// SliceScript is [Script] for elements of any kind, such as lines.
//
// It costs what Script does, plus a map access for each element unless they are bytes.
func SliceScript[E comparable](a, b []E) []Step {
	g := newGrid()
	defer g.release()
	return g.script(encodeSlices(g, a, b))
}

// spanAt returns the bytes of s that a number of characters take from start on.
func spanAt(s string, start, characters int) Span {
	end := start
	for range characters {
		_, size := symbol.First(s[end:])
		end += size
	}
	return Span{start, end}
}

// An aligner finds where a best path crosses the middle row, from a sweep down
// to it and one up to it, and goes on with both halves (Hirschberg 1975).
type aligner struct {
	*grid
	steps    []Step
	mirror   mirror
	above    []carry // the middle row, as the downward sweep left it
	history  []block // every column of a table of at most 64 rows
	backward []Op
}

func (g *grid) script(a, b []code) []Step {
	al := aligner{grid: g}
	al.align(a, b, g.distance(a, b, unlimited))
	return al.steps
}

// add extends the script by n operations.
func (al *aligner) add(op Op, n int) {
	if n == 0 {
		return
	}
	if len(al.steps) == 0 {
		al.steps = append(al.steps, Step{Op: op})
	} else if last := al.steps[len(al.steps)-1]; last.Op != op {
		al.steps = append(al.steps, Step{op, Span{last.A.End, last.A.End}, Span{last.B.End, last.B.End}})
	}
	step := &al.steps[len(al.steps)-1]
	if op != Insert {
		step.A.End += n
	}
	if op != Delete {
		step.B.End += n
	}
}

func (al *aligner) align(a, b []code, distance int) {
	head, tail := commonEnds(a, b)
	a, b = a[head:len(a)-tail], b[head:len(b)-tail]
	al.add(Keep, head)
	switch {
	case len(a) == 0 || len(b) == 0:
		al.add(Delete, len(a))
		al.add(Insert, len(b))
	case len(a) <= wordBits:
		al.traceBack(a, b)
	default:
		row := len(a) / 2
		column, before := al.cross(a, b, row, distance)
		al.align(a[:row], b[:column], before)
		al.align(a[row:], b[column:], distance-before)
	}
	al.add(Keep, tail)
}

// cross returns a column at which a best path meets row, and its cost so far.
func (al *aligner) cross(a, b []code, row, distance int) (column, before int) {
	al.setColumns(b)
	down, _ := al.sweep(a[:row], b, len(a), distance)
	al.above = append(al.above[:0], al.carries[margin:][:down.last]...)

	rows, columns := al.mirror.of(a[row:], b)
	al.setColumns(columns)
	up, _ := al.sweep(rows, columns, len(a), distance)
	below := al.carries[margin:]

	column = max(down.first, len(b)-up.last)
	before = down.firstValue + change(al.above[down.first:column])
	after := up.firstValue + change(below[up.first:len(b)-column])
	for ; before+after != distance; column++ {
		before += change(al.above[column:][:1])
		after -= change(below[len(b)-column-1:][:1])
	}
	return column, before
}

// traceBack aligns at most 64 rows, keeping the whole table.
func (al *aligner) traceBack(a, b []code) {
	al.history = resize(al.history, len(b)+1)
	al.history[0] = firstColumn
	al.mark(a, 0)
	for j, c := range b {
		al.history[j+1], _, _ = al.history[j].next(al.masks[c][0], 0, 0)
	}
	al.unmark(a)

	value := func(i, j int) int { return j + al.history[j].rise(i) }
	al.backward = al.backward[:0]
	i, j := len(a), len(b)
	for i > 0 && j > 0 {
		op := Insert
		switch {
		case a[i-1] == b[j-1]:
			op = Keep
		case value(i-1, j-1) < value(i, j):
			op = Substitute
		case value(i-1, j) < value(i, j):
			op = Delete
		}
		if op != Insert {
			i--
		}
		if op != Delete {
			j--
		}
		al.backward = append(al.backward, op)
	}
	al.add(Delete, i)
	al.add(Insert, j)
	for _, op := range slices.Backward(al.backward) {
		al.add(op, 1)
	}
}

// A mirror is memory for reversed inputs.
type mirror []code

// of returns a and b reversed. They last until the next call.
func (m *mirror) of(a, b []code) (x, y []code) {
	*m = append(append((*m)[:0], b...), a...)
	slices.Reverse(*m)
	return (*m)[:len(a)], (*m)[len(a):]
}

// Table returns the whole table behind [Distance]: cell [i][j] is the distance
// between the first i characters of a and the first j of b.
//
// It takes O(n·m) time and memory, so it is for small inputs.
func Table(a, b string) [][]int {
	x, y := symbol.Append(nil, a), symbol.Append(nil, b)
	table := make([][]int, len(x)+1)
	for i := range table {
		row := make([]int, len(y)+1)
		for j := range row {
			switch {
			case i == 0 || j == 0:
				row[j] = i + j
			case x[i-1] == y[j-1]:
				row[j] = table[i-1][j-1]
			default:
				row[j] = 1 + min(table[i-1][j-1], table[i-1][j], row[j-1])
			}
		}
		table[i] = row
	}
	return table
}
