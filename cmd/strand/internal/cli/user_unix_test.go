//go:build unix

package cli

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

// ordinaryID is the user and group that tests become where they run as root.
const ordinaryID = 54321

// asOrdinaryUser returns a folder that anyone may write in, and a function that
// runs strand there without the powers of root.
func asOrdinaryUser(t *testing.T) (dir string, strand func(args ...string) (status int, output string)) {
	t.Helper()
	dir = t.TempDir()
	program, err := exec.LookPath("strand")
	if err != nil {
		t.Fatal(err)
	}
	program = writeFile(t, dir, "strand", readFile(t, program)) // the test's own folder is private
	if err := errors.Join(os.Chmod(program, 0o755), os.Chmod(dir, 0o777), os.Chmod(filepath.Dir(dir), 0o755)); err != nil {
		t.Fatal(err)
	}
	return dir, func(args ...string) (int, string) {
		cmd := exec.Command(program, args...)
		if cmd.Dir = dir; os.Geteuid() == 0 {
			cmd.SysProcAttr = &syscall.SysProcAttr{Credential: &syscall.Credential{Uid: ordinaryID, Gid: ordinaryID}}
		}
		out, err := cmd.CombinedOutput()
		if cmd.ProcessState == nil {
			t.Skip("cannot run as another user:", err)
		}
		return cmd.ProcessState.ExitCode(), string(out)
	}
}

func TestWhatAUserMayNotWriteStays(t *testing.T) {
	dir, strand := asOrdinaryUser(t)
	locked := filepath.Join(dir, "locked")
	if err := os.Mkdir(locked, 0o755); err != nil {
		t.Fatal(err)
	}
	text, readOnly, inside := writeFile(t, dir, "text", "b\na\n"), writeFile(t, dir, "kept", "b\na\n"), writeFile(t, locked, "f", "b\na\n")
	if err := errors.Join(os.Chmod(text, 0o644), os.Chmod(readOnly, 0o444), os.Chmod(inside, 0o666), os.Chmod(locked, 0o555)); err != nil {
		t.Fatal(err)
	}
	defer os.Chmod(locked, 0o755) //nolint:errcheck // removing the folder reports it
	for _, use := range []string{"sort text -o", "compile -e a -o", "index build text -o", "replace -e a --with c --in-place"} {
		for path, want := range map[string]string{readOnly: "kept: permission denied", inside: "locked does not allow"} {
			if status, out := strand(append(strings.Fields(use), path)...); status != exitError || !strings.Contains(out, want) || readFile(t, path) != "b\na\n" {
				t.Errorf("%s %s: status %d, %s", use, path, status, out)
			}
		}
	}
}

func TestAnOwnerThatCannotBeKept(t *testing.T) {
	if os.Geteuid() != 0 {
		t.Skip("only root can make a file for another user")
	}
	dir, strand := asOrdinaryUser(t)
	for _, c := range []struct {
		owner, group int
		mode         os.FileMode
		want, text   string
	}{
		{0, ordinaryID, 0o660, "warning: f: its owner changes from 0 to 54321", "new\n"},
		{ordinaryID, 0, 0o644, "warning: f: its group changes from 0 to 54321", "new\n"},
		{ordinaryID, 0, 0o640, "strand: f: cannot keep its group (0)", "old\n"},
	} {
		path := writeFile(t, dir, "f", "old\n")
		if err := errors.Join(os.Chown(path, c.owner, c.group), os.Chmod(path, c.mode)); err != nil {
			t.Skip(err)
		}
		if _, out := strand("replace", "-e", "old\tnew", "--in-place", "f"); !strings.Contains(out, c.want) || readFile(t, path) != c.text {
			t.Errorf("%+v: %s", c, out)
		}
	}
}
