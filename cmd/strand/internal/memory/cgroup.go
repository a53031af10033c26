package memory

import (
	"io/fs"
	"math"
	"path"
	"slices"
	"strconv"
	"strings"
)

// procNumber returns the number that follows label in a file of /proc or /sys.
func procNumber(root fs.FS, name, label string) (n int64, ok bool) {
	content, _ := fs.ReadFile(root, name) // a missing file has no number
	_, rest, _ := strings.Cut(string(content), label)
	n, err := strconv.ParseInt(append(strings.Fields(rest), "")[0], 10, 64)
	return n, err == nil
}

// linuxMemory returns the least of physical memory and the limits of the control
// groups that hold this process, of version 1 or 2.
func linuxMemory(root fs.FS) int64 {
	least := int64(assumed)
	if kib, ok := procNumber(root, "proc/meminfo", "MemTotal:"); ok {
		least = kib << 10
	}
	groups, _ := fs.ReadFile(root, "proc/self/cgroup") // without it there are no limits
	mounts, _ := fs.ReadFile(root, "proc/self/mountinfo")
	for line := range strings.Lines(string(groups)) {
		// A line is like "4:cpu,memory:/slurm/job1", or "0::/slurm/job1" in version 2.
		_, rest, _ := strings.Cut(strings.TrimSuffix(line, "\n"), ":")
		controllers, group, _ := strings.Cut(rest, ":")
		switch {
		case controllers == "":
			least = min(least, findMount(string(mounts), false).limit(root, group, "memory.max", "memory.high"))
		case hasMemory(controllers):
			least = min(least, findMount(string(mounts), true).limit(root, group, "memory.limit_in_bytes"))
		}
	}
	return least
}

func hasMemory(controllers string) bool {
	return slices.Contains(strings.Split(controllers, ","), "memory")
}

// A mount shows a control group, and those below it, as a folder. In a container
// that group is often not the root.
type mount struct{ group, folder string }

// findMount returns where the memory controller is mounted, or else where it usually is.
func findMount(mountinfo string, version1 bool) mount {
	for line := range strings.Lines(mountinfo) {
		before, after, _ := strings.Cut(line, " - ")
		where, what := strings.Fields(before), strings.Fields(after)
		if len(where) < 5 || len(what) < 3 {
			continue
		}
		if version1 && what[0] == "cgroup" && hasMemory(what[2]) || !version1 && what[0] == "cgroup2" {
			return mount{group: where[3], folder: where[4]}
		}
	}
	if version1 {
		return mount{group: "/", folder: "/sys/fs/cgroup/memory"}
	}
	return mount{group: "/", folder: "/sys/fs/cgroup"}
}

// limit returns the least number in the named files of a group and of those above it.
func (m mount) limit(root fs.FS, group string, names ...string) int64 {
	least := int64(math.MaxInt64)
	for group = path.Clean("/" + strings.TrimPrefix(group, m.group)); ; group = path.Dir(group) {
		for _, name := range names {
			if limit, ok := procNumber(root, path.Join(".", m.folder, group, name), ""); ok {
				least = min(least, limit)
			}
		}
		if group == "/" {
			return least
		}
	}
}
