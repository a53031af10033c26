package memory

import (
	"testing"
	"testing/fstest"
)

type step struct {
	name, content string
	want          int64
}

// checkSteps adds one file after another, and checks the memory after each.
func checkSteps(t *testing.T, steps []step) {
	t.Helper()
	root := fstest.MapFS{}
	for _, step := range steps {
		root[step.name] = &fstest.MapFile{Data: []byte(step.content)}
		if got := linuxMemory(root); got != step.want {
			t.Errorf("with %s: got %d, want %d", step.name, got, step.want)
		}
	}
}

func TestTheLowestLimitCounts(t *testing.T) {
	checkSteps(t, []step{
		{"proc/self/cgroup", "0::/jobs/one\n", assumed},
		{"proc/meminfo", "MemTotal:   67108864 kB\nMemFree: 1 kB\n", 64 << 30},
		{"sys/fs/cgroup/jobs/one/memory.max", "max\n", 64 << 30},
		{"sys/fs/cgroup/jobs/memory.max", "5000\n", 5000},
		{"sys/fs/cgroup/memory.max", "6000\n", 5000},
		{"sys/fs/cgroup/jobs/one/memory.high", "4000\n", 4000},
	})
}

func TestNestedGroupsOfVersion1(t *testing.T) {
	checkSteps(t, []step{
		{"proc/self/cgroup", "5:cpu,cpuacct:/other\n4:memory:/slurm/job1\n0::/\n", assumed},
		{"sys/fs/cgroup/memory/memory.limit_in_bytes", "9223372036854771712\n", assumed},
		{"sys/fs/cgroup/memory/other/memory.limit_in_bytes", "1000\n", assumed},
		{"sys/fs/cgroup/memory/slurm/job1/memory.limit_in_bytes", "5000\n", 5000},
		{"sys/fs/cgroup/memory/slurm/memory.limit_in_bytes", "4000\n", 4000},
	})
}

func TestAContainerSeesPartOfTheGroups(t *testing.T) {
	checkSteps(t, []step{
		{"proc/self/cgroup", "4:blkio,memory:/docker/abc/job\n", assumed},
		{"proc/self/mountinfo", "30 25 0:26 /docker/abc /groups/both rw shared:9 - cgroup cgroup rw,blkio,memory\n", assumed},
		{"groups/both/memory.limit_in_bytes", "5000\n", 5000},
		{"groups/both/job/memory.limit_in_bytes", "4000\n", 4000},
	})
}

func TestTheSystemAnswers(t *testing.T) {
	if total := Total(); total < 64<<20 || total > physical() || Share(total) != 1<<20 {
		t.Errorf("total %d, physical %d, least share %d", total, physical(), Share(total))
	}
}
