package keyword

import (
	"bytes"
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/strand/strand/internal/oracle"
	"github.com/strand/strand/multi"
)

func TestWriterHoldsBackLittle(t *testing.T) {
	for _, c := range []struct {
		keyword string
		opts    Options
		text    string
		held    string
	}{
		{"secret", Options{}, "Password: ", ""},
		{"secret", Options{}, "Password", ""},
		{"secret", Options{}, "my sec", "sec"},
		{"secret", Options{}, "my secret", "secret"}, // an accent may follow
		{"secret", Options{}, "my secreta", ""},
		{"secret1", Options{}, "my secret1", ""},
		{"secret1", Options{WholeWords: true}, "my secret1", "secret1"},
		{"secret", Options{WholeWords: true}, "parsec", ""},
		{"secret", everything, "my ＳÉ", "ＳÉ"},
		{"secret", Options{Skip: "."}, "a.s.e..", "s.e.."},
		{"secret", Options{Skip: "."}, "secret..", ""},
		{"é", Options{}, "cafe", "e"},
		{"한", Options{}, "가하", "하"},
		{"secret", Options{}, "caf\xc3", "\xc3"},
		{"密码", Options{}, "请输入密", "密"},
	} {
		for _, piece := range []int{1, 100} {
			var out bytes.Buffer
			m := mustNew(t, []string{c.keyword}, c.opts)
			w := m.NewWriter(&out, []string{"*"})
			if _, err := io.Copy(w, oracle.InPieces(c.text, piece)); err != nil {
				t.Fatal(err)
			}
			if want := m.ReplaceString(strings.TrimSuffix(c.text, c.held), []string{"*"}); out.String() != want || w.Buffered() != len(c.held) {
				t.Errorf("%q in %q, %+v: wrote %q and holds %d; want %q", c.keyword, c.text, c.opts, &out, w.Buffered(), want)
			}
		}
	}
}

// TestWriterOfLongKeyword would take minutes if each write read all that is held.
func TestWriterOfLongKeyword(t *testing.T) {
	keyword := strings.Repeat("a", 30_000) + "b"
	var out bytes.Buffer
	w := mustNew(t, []string{keyword}, everything).NewWriter(&out, []string{"*"})
	w.st.credit = 0
	for _, c := range "aaa" + keyword + "\n" {
		mustWrite(t, w, string(c))
	}
	if out.String() != "aaa*\n" {
		t.Errorf("wrote %.20q", &out)
	}
}

type failingWriter struct{ calls int }

var errBroken = errors.New("broken")

func (w *failingWriter) Write([]byte) (int, error) {
	w.calls++
	return 0, errBroken
}

func TestWriterErrorsAndReset(t *testing.T) {
	var broken failingWriter
	w := mustNew(t, []string{"secret"}, Options{}).NewWriter(&broken, []string{"*"})
	_, first := w.WriteString("a sec")
	_, second := w.WriteString("\n")
	if err := w.Close(); !errors.Is(first, errBroken) || !errors.Is(second, errBroken) || !errors.Is(err, errBroken) || broken.calls != 1 {
		t.Errorf("%v, %v, %v after %d calls", first, second, err, broken.calls)
	}
	var out bytes.Buffer
	w.Reset(&out)
	mustWrite(t, w, "ret secret")
	if err := errors.Join(w.Close(), w.Close()); err != nil || out.String() != "ret *" {
		t.Errorf("after Reset: %q, %v", &out, err)
	}
	if _, err := w.WriteString("more"); err == nil {
		t.Error("a write after Close succeeds")
	}
}

func TestReadErrors(t *testing.T) {
	m := mustNew(t, []string{"secret"}, everything)
	broken := func() io.Reader {
		return io.MultiReader(strings.NewReader("secret\nsecr"), iotest.ErrReader(errBroken))
	}
	var out bytes.Buffer
	if n, err := m.Copy(&out, broken(), []string{"*"}); n != 1 || !errors.Is(err, errBroken) || out.String() != "*\n" {
		t.Errorf("Copy: %d, %v, %q", n, err, &out)
	}
	var errs []error
	for _, err := range m.Scan(broken()) {
		errs = append(errs, err)
	}
	if len(errs) != 2 || errs[0] != nil || !errors.Is(errs[1], errBroken) {
		t.Errorf("Scan: %v", errs)
	}
}

// TestStreamsHoldLittle has no barrier in its texts, and runs of skipped characters.
func TestStreamsHoldLittle(t *testing.T) {
	m := mustNew(t, []string{"aa", "é."}, Options{Kind: multi.Overlapping, Skip: "."})
	for _, text := range []string{strings.Repeat("ab", 1<<19), strings.Repeat("\x80", 1<<20), "b" + strings.Repeat(".", 1<<20)} {
		st, r, most := m.newStream(), strings.NewReader(text), 0
		for r.Len() > 0 {
			if _, err := st.read(r, st.next); err != nil {
				t.Fatal(err)
			}
			st.advance(false, func(multi.Match) bool { return true })
			most = max(most, len(st.source)-st.next)
		}
		if most > 2*defaultTuning.maxHeld {
			t.Errorf("%.8q: held %d bytes", text, most)
		}
	}
}

func TestWriterIntoAClosedWriter(t *testing.T) {
	m := mustNew(t, []string{"secret"}, Options{})
	inner := m.NewWriter(io.Discard, []string{"*"})
	outer := m.NewWriter(inner, []string{"*"})
	mustWrite(t, outer, "a sec")
	if err := inner.Close(); err != nil {
		t.Fatal(err)
	}
	if first, again := outer.Close(), outer.Close(); first == nil || again == nil {
		t.Error("Close loses the end of the text, and reports no error")
	}
}

func TestStuckReader(t *testing.T) {
	if _, err := mustNew(t, []string{"a"}, Options{}).Copy(io.Discard, oracle.InPieces("never", 0), []string{"*"}); !errors.Is(err, io.ErrNoProgress) {
		t.Errorf("got %v", err)
	}
}
