package cli

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// The text has the sorter's tables as large as they get, and is fed through a pipe,
// so that the process is still there to be measured, and killed, when it has had all.
func TestIndexBuildKeepsItsMemoryAndTheOldFile(t *testing.T) {
	if testing.Short() {
		t.Skip("it sorts many megabytes, and the race detector has memory of its own")
	}
	const memory = 48 << 20
	r, text := rand.New(rand.NewPCG(1, 2)), make([]byte, 1<<20)
	for i := range text {
		text[i] = byte(i%2*128 + r.IntN(128))
	}
	copy(text[len(text)/2:], text[:100])

	dir := t.TempDir()
	writeFile(t, dir, "index", "old")
	path := filepath.Join(dir, "index")
	cmd := exec.CommandContext(t.Context(), "strand", "index", "build", "--raw", "-j2", "--memory", fmt.Sprint(memory), "-o", path)
	in, err := cmd.StdinPipe()
	if err := errors.Join(err, cmd.Start()); err != nil {
		t.Fatal(err)
	}
	for range 16 {
		if _, err := in.Write(text); err != nil {
			t.Fatal(err)
		}
	}
	status, err := os.ReadFile(fmt.Sprintf("/proc/%d/status", cmd.Process.Pid))
	if err := errors.Join(err, cmd.Process.Kill()); err != nil || cmd.Wait() == nil {
		t.Fatalf("it was not killed: %v", err)
	}
	var kib int
	_, peak, _ := strings.Cut(string(status), "VmHWM:")
	if _, err := fmt.Sscan(peak, &kib); err != nil || kib<<10 > memory/10*13 {
		t.Errorf("a peak of %d KiB: %v", kib, err)
	}
	if old, err := os.ReadFile(path); string(old) != "old" {
		t.Errorf("the old file has %d bytes: %v", len(old), err)
	}
}
