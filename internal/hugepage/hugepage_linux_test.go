package hugepage

import (
	"os"
	"os/exec"
	"regexp"
	"runtime"
	"testing"
)

func TestDisabledBy(t *testing.T) {
	for godebug, want := range map[string]bool{
		"": false, "disablethp=1": true, "gctrace=1,disablethp=1": true, "disablethp=1,disablethp=0": false,
		"disablethp=1,disablethp=x": true, "nodisablethp=1": false,
	} {
		if got := disabledBy(godebug); got != want {
			t.Errorf("%q: got %v", godebug, got)
		}
	}
}

// advised reports whether any memory of this process carries MADV_HUGEPAGE.
func advised(t *testing.T) bool {
	t.Helper()
	maps, err := os.ReadFile("/proc/self/smaps")
	if err != nil {
		t.Skip(err)
	}
	return regexp.MustCompile(`(?m)^VmFlags:.* hg\b`).Match(maps)
}

// Advice cannot be taken back, so each case has a process of its own.
func TestAdvice(t *testing.T) {
	who := os.Getenv("HUGEPAGE_TEST_CALLER")
	if who == "" {
		for _, c := range [][2]string{{"library", ""}, {"library", "disablethp=1"}, {"command", "disablethp=1"}} {
			child := exec.Command(os.Args[0], "-test.run=^TestAdvice$")
			child.Env = append(os.Environ(), "HUGEPAGE_TEST_CALLER="+c[0], "GODEBUG="+c[1])
			if out, err := child.CombinedOutput(); err != nil {
				t.Errorf("%q: %v\n%s", c, err, out)
			}
		}
		return
	}
	if advised(t) {
		t.Skip("the runtime has given advice itself")
	}
	if who == "command" {
		OwnHeap()
	}
	s := Make[int32](2 * pageSize)
	Collapse(s)
	if advised(t) {
		t.Error("advice is left on the heap")
	}
	if os.Getenv("GODEBUG") != "" && wholePages(make([]byte, 2*pageSize)) != nil {
		t.Error("huge pages are asked for")
	}
	runtime.KeepAlive(s)
}
