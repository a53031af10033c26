package multi

import (
	"strings"
	"unsafe"
)

// A list holds strings end to end, so that a million are two allocations.
type list struct {
	data   string
	bounds []uint32 // string i is data[bounds[i]:bounds[i+1]]
}

func newList(items []string, total int) list {
	var data strings.Builder
	data.Grow(total)
	bounds := make([]uint32, len(items)+1)
	for i, s := range items {
		data.WriteString(s)
		bounds[i+1] = uint32(data.Len())
	}
	return list{data.String(), bounds}
}

func (l *list) len() int { return max(len(l.bounds)-1, 0) }

func (l *list) at(i int) string { return l.data[l.bounds[i]:l.bounds[i+1]] }

func (l *list) length(i uint32) int { return int(l.bounds[i+1] - l.bounds[i]) }

func (l *list) size() int { return len(l.data) + 4*len(l.bounds) }

// sizeBeside is size, less what l shares with other.
func (l *list) sizeBeside(other list) int {
	return len(l.data)*bit(unsafe.StringData(l.data) != unsafe.StringData(other.data)) +
		4*len(l.bounds)*bit(unsafe.SliceData(l.bounds) != unsafe.SliceData(other.bounds))
}
