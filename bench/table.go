package main

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/strand/strand/internal/cpu"
)

// A table is a Markdown table, printed as it grows.
type table struct {
	id      string // names its place in docs/benchmarks.md
	text    strings.Builder
	repeats []bool // by column: without AVX-512 it only repeats another
}

var tables []*table

func newTable(id string, columns ...string) *table {
	t := &table{id: id}
	for _, column := range columns {
		t.repeats = append(t.repeats, cpu.Active() < cpu.AVX512 && strings.Contains(column, "AVX-512 off"))
	}
	tables = append(tables, t)
	fmt.Printf("\n## %s\n\n", id)
	t.row(columns...)
	t.row(append([]string{"---"}, strings.Fields(strings.Repeat("---: ", len(columns)-1))...)...)
	return t
}

func (t *table) row(cells ...string) {
	line := "|"
	for i, cell := range cells {
		if !t.repeats[i] {
			line += " " + cell + " |"
		}
	}
	line += "\n"
	fmt.Print(line)
	t.text.WriteString(line)
}

// absent fills the cell of a peer that was not run.
const absent = "–"

// count formats n with thousands separators.
func count(n int) string {
	s := strconv.Itoa(n)
	for i := len(s) - 3; i > 0; i -= 3 {
		s = s[:i] + "," + s[i:]
	}
	return s
}

// figure formats x to about three digits.
func figure(x float64) string {
	switch {
	case x == 0 || math.IsInf(x, 0) || math.IsNaN(x):
		return absent
	case x >= 100:
		return count(int(math.Round(x)))
	case x >= 10:
		return strconv.FormatFloat(x, 'f', 1, 64)
	case x >= 1:
		return strconv.FormatFloat(x, 'f', 2, 64)
	default:
		return strconv.FormatFloat(x, 'f', 3, 64)
	}
}

// rate formats size bytes in d as MB/s.
func rate(size int, d time.Duration) string { return figure(float64(size) / 1e6 / d.Seconds()) }

func seconds(d time.Duration) string { return figure(d.Seconds()) }

func megabytes(size int) string { return figure(float64(size) / 1e6) }

// nanos formats the nanoseconds that each of n operations took.
func nanos(d time.Duration, n int) string { return figure(float64(d) / float64(n)) }

// speedup returns how many times faster ours is than peer.
func speedup(ours, peer time.Duration) float64 { return float64(peer) / float64(ours) }

// times formats a ratio, such as a speedup.
func times(ratio float64) string {
	if s := figure(ratio); s != absent {
		return s + "x"
	}
	return absent
}

func geometricMean(xs []float64) float64 {
	sum := 0.0
	for _, x := range xs {
		sum += math.Log(x)
	}
	return math.Exp(sum / float64(len(xs)))
}
