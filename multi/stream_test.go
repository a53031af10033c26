package multi

import (
	"errors"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/strand/strand/internal/oracle"
	"github.com/strand/strand/internal/splice"
)

var errBroken = errors.New("broken")

func TestScanError(t *testing.T) {
	m := mustNew(t, []string{"ab"}, Options{})
	var matches []Match
	var errs []error
	for x, err := range m.Scan(io.MultiReader(strings.NewReader("ab ab"), iotest.ErrReader(errBroken))) {
		matches, errs = append(matches, x), append(errs, err)
	}
	if !slices.Equal(matches, []Match{{0, 0, 2}, {0, 3, 5}, {}}) || !slices.Equal(errs, []error{nil, nil, errBroken}) {
		t.Errorf("got %v, %v", matches, errs)
	}
}

type readerFunc func([]byte) (int, error)

func (f readerFunc) Read(p []byte) (int, error) { return f(p) }

type writerFunc func([]byte) (int, error)

func (f writerFunc) Write(p []byte) (int, error) { return f(p) }

func TestScanStuckReader(t *testing.T) {
	var last error
	for _, err := range mustNew(t, []string{"a"}, Options{}).Scan(oracle.InPieces("never", 0)) {
		last = err
	}
	if !errors.Is(last, io.ErrNoProgress) {
		t.Errorf("got %v", last)
	}
}

func TestScanIsPrompt(t *testing.T) {
	m := mustNew(t, []string{"key", strings.Repeat("long", 100)}, Options{WholeWords: true, Fold: FoldUnicode})
	reads := 0
	late := readerFunc(func([]byte) (int, error) { reads++; return 0, io.EOF })
	for unended := 0; unended < 3*m.MaxMatchLen(); unended += 50 {
		for x, err := range m.Scan(io.MultiReader(strings.NewReader("a KEY\n"+strings.Repeat("o", unended)), late)) {
			if err != nil || x != (Match{0, 2, 5}) || reads > 0 {
				t.Fatalf("with %d bytes of the next line: %v, %v, after %d more reads", unended, x, err, reads)
			}
			break
		}
	}
}

// The buffer that a reader is offered shows how much a stream holds.
func TestStreamMemoryIsBounded(t *testing.T) {
	size := rounds(8 * splice.MaxUnion)
	for _, kind := range []Kind{LeftmostLongest, Overlapping} {
		m := mustNew(t, []string{"aa", "aaab"}, Options{Kind: kind})
		largest, text := 0, strings.NewReader(strings.Repeat("a", size))
		r := readerFunc(func(p []byte) (int, error) {
			largest = max(largest, len(p))
			return text.Read(p)
		})
		var out strings.Builder
		replaced, err := m.Copy(&out, r, []string{"*", ""})
		want := map[Kind]int{LeftmostLongest: size / 2, Overlapping: size / splice.MaxUnion}[kind]
		if err != nil || replaced != want || out.String() != strings.Repeat("*", want) || largest > 3*splice.MaxUnion {
			t.Errorf("kind %d: %d replaced, want %d; reads of up to %d bytes; %v", kind, replaced, want, largest, err)
		}
	}
}

func TestCopyWritesLongOutputInParts(t *testing.T) {
	m, long, largest, total := mustNew(t, []string{"a"}, Options{}), strings.Repeat("b", 1000), 0, 0
	w := writerFunc(func(p []byte) (int, error) {
		largest, total = max(largest, len(p)), total+len(p)
		return len(p), nil
	})
	if n, err := m.Copy(w, strings.NewReader(strings.Repeat("a", 3000)), []string{long}); n != 3000 || err != nil || total != 3_000_000 || largest > 2*splice.FlushSize {
		t.Errorf("%d replaced, %d bytes in writes of up to %d, %v", n, total, largest, err)
	}
}

func TestCopyErrors(t *testing.T) {
	m, with := mustNew(t, []string{"secret"}, Options{}), []string{"***"}
	var out strings.Builder
	_, err := m.Copy(&out, io.MultiReader(strings.NewReader("a secret\nsec"), iotest.ErrReader(errBroken)), with)
	if !errors.Is(err, errBroken) || out.String() != "a ***\n" {
		t.Errorf("after a read error: %q, %v", &out, err)
	}
	for _, c := range []struct{ give, want error }{{errBroken, errBroken}, {nil, io.ErrShortWrite}} {
		w := writerFunc(func([]byte) (int, error) { return 0, c.give })
		if _, err := m.Copy(w, strings.NewReader("a secret"), with); !errors.Is(err, c.want) {
			t.Errorf("got %v, want %v", err, c.want)
		}
	}
	if !oracle.Panics(func() { m.Replace(nil, nil) }) {
		t.Error("Replace takes a table of the wrong length")
	}
}
