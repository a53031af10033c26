package extsort

import (
	"strconv"

	"github.com/strand/strand/internal/jsonl"
)

// A Format appends the output for a line to dst. Under Sorter.Unique, count is
// the number of equal lines that it stands for; otherwise it is 1.
type Format func(dst []byte, line string, count int64) []byte

// JSON writes each line as an object, with its count if asked.
func JSON(withCount bool) Format {
	return func(dst []byte, line string, count int64) []byte {
		object := jsonl.Begin(dst).String("text", line)
		if withCount {
			object = object.Int64("count", count)
		}
		return object.End()
	}
}

// Counted writes each line after its count, as uniq -c does.
func Counted(lineEnd byte) Format {
	return func(dst []byte, line string, count int64) []byte {
		const padding = "       " // uniq -c aligns counts in seven columns
		digits := strconv.AppendInt(make([]byte, 0, 20), count, 10)
		dst = append(append(dst, padding[min(len(digits), len(padding)):]...), digits...)
		return append(append(append(dst, ' '), line...), lineEnd)
	}
}
