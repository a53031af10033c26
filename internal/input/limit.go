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
}

var (
	listSize    = Limit{Name: "list size", Max: DefaultMaxLine}
	listEntries = Limit{Name: "list entries", Max: 50_000_000, Unit: "lines"}
	zstdWindow  = Limit{Name: "zstd window", Max: 512 << 20}
)

// A LimitError refuses input that is over a limit.
type LimitError struct{ Limit }

func (e *LimitError) Error() string {
	amount := FormatSize(e.Max)
	if e.Unit != "" {
		amount = strconv.FormatInt(e.Max, 10) + " " + e.Unit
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
