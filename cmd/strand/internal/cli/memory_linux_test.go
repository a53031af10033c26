//go:build !race

package cli

import (
	"bytes"
	"fmt"
	"math/bits"
	"os"
	"os/exec"
	"strings"
	"testing"
)

// Of an address space this small, the Go runtime leaves the heap a few hundred MB.
func TestShortMemorySpillsOrRefuses(t *testing.T) {
	if testing.Short() || bits.UintSize == 32 {
		t.Skip("this moves half a gigabyte")
	}
	dir := t.TempDir()
	var numbers bytes.Buffer
	for i := range 3_000_000 {
		fmt.Fprintln(&numbers, i%1000*i)
	}
	writeFile(t, dir, "numbers", numbers.Bytes())
	writeFile(t, dir, "crlf", strings.Repeat("\r\n", 8<<20))
	// The budget varies with the threads that have started, so this is far below the limit on a list's size.
	writeFile(t, dir, "letters", strings.Repeat("a\n", 3_000_000))
	writeFile(t, dir, "tiny", "a\n")
	if err := os.Truncate(writeFile(t, dir, "huge", "a\n"), 900<<20); err != nil {
		t.Fatal(err)
	}
	const wide = `yes "$(printf %01000d 0)" | head -c 500000000 | `
	for script, want := range map[string]string{
		wide + "strand sort -S 10G -T . --count": " 499500 000",
		wide + "strand find -B 1000000 x":        "over the leading context limit",
		"strand repeats huge":                    "over the index size limit",
		"strand repeats crlf":                    "over the index size limit",
		"strand analyze -f numbers":              "over the analyzed text limit",
		"strand distance --files huge tiny":      "over the compared text limit",
		"strand find -c b huge":                  "over the line length limit",
		"cat huge | strand sort":                 "over the line length limit",
		"strand find -f huge tiny":               "over the list size limit",
		"strand lookup -d letters 1":             "over the list entries limit",
		"strand common tiny tiny":                "2 bytes, 2 times",
	} {
		cmd := exec.Command("sh", "-c", "ulimit -v 2000000; "+script)
		cmd.Dir, cmd.Env = dir, append(os.Environ(), "GOMAXPROCS=2")
		if out, _ := cmd.CombinedOutput(); !bytes.Contains(out, []byte(want)) { // the output says how it ended
			t.Errorf("%s: %.300s", script, out)
		}
	}
}
