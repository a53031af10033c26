package extsort

import (
	"fmt"

	"github.com/strand/strand/strsort"
)

// Algorithm returns the textbook sort called lsd, msd or quick3 as a Sorter's
// SortLines. For the name "" it returns nil.
func Algorithm(name string) func(lines []string) error {
	if name == "" {
		return nil
	}
	width := -1 // for lsd: it must hold across batches, or success would depend on the budget
	return func(lines []string) error {
		switch name {
		case "lsd":
			for _, line := range lines {
				if width >= 0 && len(line) != width {
					return fmt.Errorf("--algorithm lsd needs lines of one width, but there are lines of %d and of %d bytes", width, len(line))
				}
				width = len(line)
			}
			return strsort.LSD(lines)
		case "msd":
			strsort.MSD(lines)
		default:
			strsort.Quick3(lines)
		}
		return nil
	}
}
