// Package memory tells how much memory this process can hope for, so that a
// command can refuse a job before the system kills it.
package memory

import (
	"io/fs"
	"math/bits"
	"os"
	"path"
	"strconv"
	"strings"
)

// assumed stands in where the system does not say.
const assumed = 32 << 30

// Total returns the bytes of physical memory, or the lower limit of a Linux
// control group or of a 32-bit address space.
func Total() int64 {
	total := total(os.DirFS("/"))
	if bits.UintSize == 32 {
		return min(total, 2<<30)
	}
	return total
}

func total(root fs.FS) int64 {
	// after returns the word that follows a prefix in a file, if there is one.
	after := func(name, prefix string) string {
		content, _ := fs.ReadFile(root, name) // a missing file sets no limit
		_, rest, _ := strings.Cut(string(content), prefix)
		return append(strings.Fields(rest), "")[0]
	}
	least := int64(assumed)
	if kib, err := strconv.ParseInt(after("proc/meminfo", "MemTotal:"), 10, 64); err == nil {
		least = kib << 10
	}
	limits := []string{"sys/fs/cgroup/memory/memory.limit_in_bytes"}
	for group := path.Clean("/" + after("proc/self/cgroup", "0::")); ; group = path.Dir(group) {
		if limits = append(limits, path.Join("sys/fs/cgroup", group, "memory.max")); group == "/" {
			break
		}
	}
	for _, name := range limits {
		if limit, err := strconv.ParseInt(after(name, ""), 10, 64); err == nil {
			least = min(least, limit)
		}
	}
	return least
}
