//go:build unix

package interrupt

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/strand/strand/internal/atomicfile"
)

func TestASignalLeavesNothingAndStillKills(t *testing.T) {
	const variable = "INTERRUPT_TEST_PATH"
	if path := os.Getenv(variable); path != "" {
		RemoveTemporaries()
		// The first file starts the watch, and the second is cut short.
		t.Fatal(atomicfile.Write(path, func(io.Writer) error { return nil }), atomicfile.Write(path, func(w io.Writer) error {
			fmt.Println("writing")
			_, err := io.Copy(w, io.MultiReader(strings.NewReader("half"), os.Stdin))
			return err
		}))
	}
	dir := t.TempDir()
	child := exec.Command(os.Args[0], "-test.run=^"+t.Name()+"$")
	child.Env = append(os.Environ(), variable+"="+filepath.Join(dir, "file"))
	_, stdinErr := child.StdinPipe()
	stdout, err := child.StdoutPipe()
	if err := errors.Join(stdinErr, err, child.Start()); err != nil {
		t.Fatal(err)
	}
	_, err = bufio.NewReader(stdout).ReadString('\n')
	if err := errors.Join(err, child.Process.Signal(syscall.SIGTERM)); err != nil {
		t.Fatal(err)
	}
	if err := child.Wait(); err == nil || !strings.Contains(err.Error(), "terminated") {
		t.Errorf("the child ended with %v", err)
	}
	content, err := os.ReadFile(filepath.Join(dir, "file"))
	if left, _ := os.ReadDir(dir); len(left) != 1 || len(content) > 0 || err != nil {
		t.Errorf("left %v, holding %q, %v", left, content, err)
	}
}
