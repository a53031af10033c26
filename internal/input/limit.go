package input

import (
	"fmt"
	"math/bits"
	"strconv"
)

// DefaultMaxLine is the most bytes in a line: 1 GiB, or a quarter of that where
// addresses have 32 bits.
const DefaultMaxLine = 1 << (26 + bits.UintSize/16)

// A Limit bounds the size of some input.
type Limit struct {
	Name string // as docs/limits.md has it
	Max  int64
	Unit string // "" for bytes

	ByMemory bool // Max is lower than usual, or depends on the machine, for want of memory
}

var (
	listSize     = Limit{Name: "list size", Max: DefaultMaxLine}
	listEntries  = Limit{Name: "list entries", Max: 50_000_000, Unit: "lines"}
	zstdWindow   = Limit{Name: "zstd window", Max: 512 << 20}
	xzDictionary = Limit{Name: "xz dictionary", Max: 512 << 20}
)

// smallInput is the size up to which memory is taken to suffice, unasked.
const smallInput = 4 << 20

// withinMemory lowers a limit to what memory allows, if each unit takes cost bytes.
func (o *Options) withinMemory(limit Limit, cost int64) Limit {
	if o.Memory == nil {
		return limit
	}
	most := o.Memory() / cost
	if limit.Unit == "" {
		most = max(most>>20, 1) << 20
	}
	if most < limit.Max {
		limit.Max, limit.ByMemory = most, true
	}
	return limit
}

// A LimitError refuses input that is over a limit.
type LimitError struct{ Limit }

func (e *LimitError) Error() string {
	amount := FormatSize(e.Max)
	if e.Unit != "" {
		amount = strconv.FormatInt(e.Max, 10) + " " + e.Unit
	}
	if e.ByMemory {
		amount += ", which is what memory allows"
	}
	return fmt.Sprintf("over the %s limit of %s", e.Name, amount)
}

// FormatSize writes a number of bytes in the largest unit that divides it.
func FormatSize(size int64) string {
	unit := "bytes"
	for _, larger := range []string{"KiB", "MiB", "GiB", "TiB"} {
		if size == 0 || size%1024 != 0 {
			break
		}
		size, unit = size/1024, larger
	}
	return strconv.FormatInt(size, 10) + " " + unit
}
