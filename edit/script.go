package edit

import (
	"strconv"
	"unicode/utf8"

	"github.com/strand/strand/edit/internal/align"
	"github.com/strand/strand/edit/internal/ops"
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
// in order, and neighbouring steps differ in their operation. Where several ways
// are cheapest, the choice among them is the same on every processor.
//
// It takes O(n·log n + n·min(m, d)/64) time and O(n) memory.
func Script(a, b string) []Step {
	al := align.New(ops.Levenshtein)
	defer al.Release()
	steps := stepsOf(al.StringScript(a, b))
	if n := len(steps); n == 0 || steps[n-1].A.End == len(a) && steps[n-1].B.End == len(b) {
		return steps // Every character is one byte.
	}
	endA, endB := 0, 0
	for i := range steps {
		step := &steps[i]
		sizeA := prefixSize(a[endA:], step.A.End-step.A.Start)
		sizeB := sizeA
		if step.Op != Keep {
			sizeB = prefixSize(b[endB:], step.B.End-step.B.Start)
		}
		step.A, step.B = Span{Start: endA, End: endA + sizeA}, Span{Start: endB, End: endB + sizeB}
		endA, endB = step.A.End, step.B.End
	}
	return steps
}

// SliceScript is [Script] for elements of any kind, such as lines.
//
// It costs what Script does, plus at most a map access for each element unless
// they are bytes.
func SliceScript[E comparable](a, b []E) []Step {
	al := align.New(ops.Levenshtein)
	defer al.Release()
	return stepsOf(align.Script(al, a, b))
}

// stepsOf gives each run of script its spans, counted in elements.
func stepsOf(script ops.Script) []Step {
	if len(script) == 0 {
		return nil
	}
	steps := make([]Step, len(script))
	var a, b Span
	for i, run := range script {
		a.Start, b.Start = a.End, b.End
		if run.Op != ops.Insert {
			a.End += run.Count
		}
		if run.Op != ops.Delete {
			b.End += run.Count
		}
		steps[i] = Step{Op: Op(run.Op), A: a, B: b}
	}
	return steps
}

// prefixSize returns the bytes that the first characters of s take.
func prefixSize(s string, characters int) (size int) {
	for characters > 0 {
		if s[size] < utf8.RuneSelf {
			n := align.ASCIIPrefix(s[size : size+characters])
			size, characters = size+n, characters-n
		} else {
			_, n := symbol.First(s[size:])
			size, characters = size+n, characters-1
		}
	}
	return size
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
