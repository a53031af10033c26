package memory

import (
	"testing"
	"testing/fstest"
)

func TestTheLowestLimitCounts(t *testing.T) {
	root := fstest.MapFS{}
	for _, step := range []struct {
		name, content string
		want          int64
	}{
		{"proc/self/cgroup", "0::/jobs/one\n", assumed},
		{"proc/meminfo", "MemTotal:   67108864 kB\nMemFree: 1 kB\n", 64 << 30},
		{"sys/fs/cgroup/jobs/one/memory.max", "max\n", 64 << 30},
		{"sys/fs/cgroup/jobs/memory.max", "5000\n", 5000},
		{"sys/fs/cgroup/memory.max", "6000\n", 5000},
		{"sys/fs/cgroup/memory/memory.limit_in_bytes", "4000\n", 4000},
	} {
		root[step.name] = &fstest.MapFile{Data: []byte(step.content)}
		if got := total(root); got != step.want {
			t.Errorf("with %s: got %d, want %d", step.name, got, step.want)
		}
	}
}
