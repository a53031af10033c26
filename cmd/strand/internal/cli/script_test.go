package cli

import (
	"bytes"
	"errors"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/unicode/norm"

	"github.com/strand/strand/internal/input"
)

// TestMain puts this binary on the PATH as "strand", for scripts and other tests.
func TestMain(m *testing.M) {
	// A binary built with -race otherwise sleeps for a second as it exits.
	if err := os.Setenv("GORACE", "atexit_sleep_ms=0"); err != nil {
		panic(err)
	}
	testscript.Main(m, map[string]func(){"strand": func() { os.Exit(Main()) }})
}

// TestScripts runs testdata/script/*.txtar. Beside testscript's commands, they have:
//
//	status N COMMAND...      like exec, but the exit status must be N
//	write FILE TEXT          TEXT has the escapes of a Go string: 'a\r\n\xff'
//	save FROM TO FORM...     FROM converted by each FORM in turn; see saveAs
func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:                 "testdata/script",
		RequireExplicitExec: true,
		UpdateScripts:       os.Getenv("UPDATE_SCRIPTS") != "",
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"status": scriptStatus,
			"write":  scriptWrite,
			"save":   scriptSave,
		},
	})
}

func scriptStatus(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) < 2 {
		ts.Fatalf("usage: status N COMMAND...")
	}
	status := 0
	err := ts.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		status, err = exit.ExitCode(), nil
	}
	ts.Check(err)
	if strconv.Itoa(status) != args[0] {
		ts.Fatalf("exit status %d, want %s", status, args[0])
	}
}

func scriptWrite(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) != 2 {
		ts.Fatalf("usage: write FILE TEXT")
	}
	text, err := strconv.Unquote(`"` + strings.ReplaceAll(args[1], `"`, `\"`) + `"`)
	ts.Check(err)
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), []byte(text), 0o666))
}

func scriptSave(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) < 3 {
		ts.Fatalf("usage: save FROM TO FORM...")
	}
	data, err := saveAs([]byte(ts.ReadFile(args[0])), args[2:]...)
	ts.Check(err)
	ts.Check(os.WriteFile(ts.MkAbs(args[1]), data, 0o666))
}

// saveAs converts data by each form in turn: bom, crlf, blanks (an empty line
// after each), unended (no last newline), nfd, gzip, zstd, xz, cut (the last byte
// is lost), or the name of an encoding.
func saveAs(data []byte, forms ...string) ([]byte, error) {
	for _, form := range forms {
		switch form {
		case "bom":
			data = append([]byte("\ufeff"), data...)
		case "crlf":
			data = bytes.ReplaceAll(data, []byte("\n"), []byte("\r\n"))
		case "blanks":
			data = bytes.ReplaceAll(data, []byte("\n"), []byte("\n\n"))
		case "unended":
			data = bytes.TrimRight(data, "\r\n")
		case "nfd":
			data = norm.NFD.Bytes(data)
		case "cut":
			data = data[:len(data)-1]
		case "gzip", "zstd", "xz":
			var packed bytes.Buffer
			w, err := input.Compression(form).NewWriter(&packed)
			if err != nil {
				return nil, err
			}
			_, err = w.Write(data)
			if err := errors.Join(err, w.Close()); err != nil {
				return nil, err
			}
			data = packed.Bytes()
		default:
			codec, err := htmlindex.Get(form)
			if err != nil {
				return nil, err
			}
			if data, err = codec.NewEncoder().Bytes(data); err != nil {
				return nil, err
			}
		}
	}
	return data, nil
}
