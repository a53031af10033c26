package multi

import (
	"bytes"
	"errors"
	"os"
	"slices"
	"testing"

	"github.com/strand/strand/internal/container"
)

func marshal(tb testing.TB, m *Matcher) []byte {
	tb.Helper()
	data, err := m.MarshalBinary()
	if err != nil {
		tb.Fatal(err)
	}
	return data
}

var goldenPatterns = []string{"Müller", "café", "he", "hers", "he", "\x00\xff"}

func TestSaveAndRead(t *testing.T) {
	const text = "ushers: HE, müller, Café \x00\xff hers"
	for _, opts := range everyOptions() {
		for _, patterns := range [][]string{nil, goldenPatterns} {
			var m Matcher
			if err := m.UnmarshalBinary(marshal(t, mustNew(t, patterns, opts))); err != nil {
				t.Fatal(err)
			}
			if got := slices.Collect(m.AllString(text)); m.Options() != opts || !slices.Equal(got, naive(patterns, opts, text)) {
				t.Errorf("%+v: read back as %+v, which finds %v", opts, m.Options(), got)
			}
		}
	}
}

func TestVersion1(t *testing.T) {
	golden, err := os.ReadFile("testdata/v1.matcher")
	if err != nil {
		t.Fatal(err)
	}
	m, err := Read(bytes.NewReader(golden))
	if err != nil {
		t.Fatal(err)
	}
	opts := Options{Kind: Overlapping, Fold: FoldUnicode, WholeWords: true}
	want := []Match{{0, 0, 7}, {2, 8, 10}, {4, 8, 10}}
	if got := slices.Collect(m.AllString("MÜLLER he ushers")); m.Options() != opts || !slices.Equal(got, want) {
		t.Errorf("read %+v, which finds %v", m.Options(), got)
	}
	if !bytes.Equal(marshal(t, mustNew(t, goldenPatterns, opts)), golden) {
		t.Error("the format has changed: give it a new version, and keep reading this one")
	}
}

func file(kind container.Kind, version uint32, sections ...[]byte) []byte {
	var data bytes.Buffer
	_, _ = container.Write(&data, kind, version, sections...) // a Buffer never fails
	return data.Bytes()
}

func TestReadRefuses(t *testing.T) {
	good := marshal(t, mustNew(t, goldenPatterns, Options{}))
	expect := func(name string, data []byte, want ...error) {
		t.Helper()
		if _, err := Read(bytes.NewReader(data)); !slices.ContainsFunc(want, func(w error) bool { return errors.Is(err, w) }) {
			t.Errorf("%s: got %v, want %v", name, err, want)
		}
	}
	for i := 1; i < len(good); i++ {
		expect("cut", good[:i], ErrTruncated)
		flipped := bytes.Clone(good)
		flipped[i] ^= 0x10
		expect("flipped", flipped, ErrAltered, ErrForeign)
	}
	options, a := []byte{0, 0, 0}, []byte("a")
	expect("a list", []byte("one pattern\nand another\n"), ErrForeign)
	expect("an index", file(container.Index, 1), ErrForeign)
	expect("newer", file(container.Matcher, fileVersion+1), ErrNewer)
	expect("no sections", file(container.Matcher, 1), ErrAltered)
	expect("unknown kind", file(container.Matcher, 1, []byte{3, 0, 0}, nil, nil), ErrAltered)
	expect("empty pattern", file(container.Matcher, 1, options, []byte{1, 0, 0, 0, 1, 0, 0, 0}, a), ErrAltered)
	expect("past the end", file(container.Matcher, 1, options, []byte{2, 0, 0, 0}, a), ErrAltered)
}

// The sections are fuzzed under correct checksums; package container fuzzes the rest.
func FuzzRead(f *testing.F) {
	f.Add([]byte{2, 2, 1}, []byte{1, 0, 0, 0, 3, 0, 0, 0}, []byte("abc"))
	f.Add([]byte{0, 0, 0}, []byte{255, 255, 255, 255}, []byte("a"))
	f.Fuzz(func(t *testing.T, options, ends, patterns []byte) {
		data := file(container.Matcher, fileVersion, options, ends, patterns)
		m, err := Read(bytes.NewReader(data))
		if err != nil {
			if !errors.Is(err, ErrAltered) {
				t.Fatal(err)
			}
			return
		}
		if !bytes.Equal(marshal(t, m), data) || m.Len() > 0 && !m.ContainsString(m.Pattern(0)) {
			t.Fatal("the matcher is not what the file says")
		}
	})
}
