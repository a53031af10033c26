package atomicfile

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

// lossesOf replaces the file at path, and returns what it lost.
func lossesOf(t *testing.T, path string) string {
	t.Helper()
	f, err := Create(path)
	if err != nil {
		t.Fatal(err)
	}
	defer f.Close()
	if err := f.Commit(); err != nil {
		t.Fatal(err)
	}
	return fmt.Sprint(f.Losses())
}

func TestWhatTheSystemCannotKeepIsALoss(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "file")
	if err := os.WriteFile(path, nil, 0o666); err != nil {
		t.Fatal(err)
	}
	if got := lossesOf(t, path); got != "[]" {
		t.Errorf("an ordinary file: %s", got)
	}
	var want string
	switch runtime.GOOS {
	case "darwin":
		if want = "access control list"; exec.CommandContext(t.Context(), "chmod", "+a", "everyone deny execute", path).Run() != nil {
			t.Skip("this file system has no access control lists")
		}
	case "windows":
		err := os.WriteFile(path+":note", []byte("hi"), 0o666)
		entries, _ := os.ReadDir(dir) // Wine makes a second file
		if want = "alternate data streams"; err != nil || len(entries) != 1 {
			t.Skip("this file system has no alternate data streams")
		}
	default:
		return
	}
	if got := lossesOf(t, path); !strings.Contains(got, want) {
		t.Errorf("got %s, want a word on its %s", got, want)
	}
}
