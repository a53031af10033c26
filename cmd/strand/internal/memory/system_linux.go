package memory

import (
	"math"
	"os"
	"runtime"
	"strings"

	"golang.org/x/sys/unix"
)

func physical() int64 { return linuxMemory(os.DirFS("/")) }

// addressable returns what ulimit -v and ulimit -d leave for the heap. They count
// addresses that are merely reserved, of which the Go runtime takes about a
// gigabyte as it starts.
func addressable() int64 {
	// The heap grows in arenas of 64 MiB, and the last may go mostly unused.
	const arena = 64 << 20
	// Under the C library, each thread has a stack and reserves a heap of its own.
	const threadStack, threadHeap = 8 << 20, 64 << 20
	return min(left(unix.RLIMIT_AS, "VmSize:", threadStack+threadHeap, arena), left(unix.RLIMIT_DATA, "VmData:", threadStack, 0))
}

// left returns what remains of a limit whose use /proc/self/status gives under
// label, after the threads that are yet to start and some slack.
func left(resource int, label string, perThread, slack int64) int64 {
	var limit unix.Rlimit
	if unix.Getrlimit(resource, &limit) != nil || limit.Cur >= math.MaxInt64 {
		return math.MaxInt64
	}
	root := os.DirFS("/")
	usedKiB, _ := procNumber(root, "proc/self/status", label)
	var own runtime.MemStats
	runtime.ReadMemStats(&own)
	room := int64(limit.Cur) - usedKiB<<10 + int64(own.Sys)
	if maps, _ := os.ReadFile("/proc/self/maps"); strings.Contains(string(maps), "/libc.") {
		const blocked = 4 // threads that wait in system calls, or serve the runtime
		started, _ := procNumber(root, "proc/self/status", "Threads:")
		slack += max(int64(runtime.GOMAXPROCS(0)+blocked)-started, 1) * perThread
	}
	// Addresses are never given back, and a large array needs them in one piece.
	return max(room-slack, room/4, 0) / 8 * 7
}
