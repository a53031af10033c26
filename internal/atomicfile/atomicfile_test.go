//go:build unix

package atomicfile

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

func check(t *testing.T, errs ...error) {
	t.Helper()
	if err := errors.Join(errs...); err != nil {
		t.Fatal(err)
	}
}

func text(s string, err error) func(io.Writer) error {
	return func(w io.Writer) error {
		_, writeErr := io.WriteString(w, s)
		return errors.Join(err, writeErr)
	}
}

// wantFolder compares dir with "name=content ...".
func wantFolder(t *testing.T, dir, want string) {
	t.Helper()
	entries, err := os.ReadDir(dir)
	check(t, err)
	var got []string
	for _, e := range entries {
		content, err := os.ReadFile(filepath.Join(dir, e.Name()))
		check(t, err)
		got = append(got, e.Name()+"="+string(content))
	}
	if got := strings.Join(got, " "); got != want {
		t.Errorf("folder holds %q, want %q", got, want)
	}
}

func withoutUnnamedFiles() (restore func()) {
	saved := openUnnamed
	openUnnamed = func(string, fs.FileMode) *os.File { return nil }
	return func() { openUnnamed = saved }
}

func TestWrite(t *testing.T) {
	test := func(t *testing.T) {
		dir := t.TempDir()
		file, link := filepath.Join(dir, "file"), filepath.Join(dir, "link")
		check(t, os.Symlink("file", link), Write(link, text("old", nil)), os.Chmod(file, 0o751))
		if err := Write(link, text("half", io.ErrShortWrite)); !errors.Is(err, io.ErrShortWrite) {
			t.Errorf("got %v", err)
		}
		wantFolder(t, dir, "file=old link=old")

		spill, err := NewSpill(dir)
		check(t, err, Write(link, text("new", nil)), spill.Close())
		wantFolder(t, dir, "file=new link=new")
		info, err := os.Lstat(file)
		check(t, err)
		if info.Mode() != 0o751 {
			t.Errorf("mode %v", info.Mode())
		}
		missing := filepath.Join(dir, "no", "file")
		if err := Write(missing, text("", nil)); !errors.Is(err, fs.ErrNotExist) || !strings.Contains(err.Error(), missing) {
			t.Errorf("got %v", err)
		}
	}
	t.Run("default", test)
	defer withoutUnnamedFiles()()
	t.Run("named", test)
}

func TestPipeIsWrittenDirectly(t *testing.T) {
	fifo := filepath.Join(t.TempDir(), "fifo")
	check(t, syscall.Mkfifo(fifo, 0o600))
	done := make(chan error)
	go func() { done <- Write(fifo, text("through", nil)) }()
	got, err := os.ReadFile(fifo)
	check(t, err, <-done)
	if string(got) != "through" {
		t.Errorf("got %q", got)
	}
}

func TestAbandonLeavesNothing(t *testing.T) {
	defer withoutUnnamedFiles()()
	dir, calls := t.TempDir(), 0
	path := filepath.Join(dir, "file")
	check(t, os.WriteFile(path, []byte("old"), 0o666))
	BeforeFirstName(func() { calls++ })
	for range 2 {
		f, err := Create(path)
		check(t, err)
		defer f.Close()
	}
	Abandon()
	temporaries.Unlock() // this process goes on
	if wantFolder(t, dir, "file=old"); calls != 1 {
		t.Errorf("%d calls before the first name", calls)
	}
}
