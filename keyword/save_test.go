package keyword

import (
	"bytes"
	"errors"
	"os"
	"slices"
	"testing"

	"github.com/strand/strand/internal/container"
	"github.com/strand/strand/multi"
)

var goldenKeywords = []string{"Straße", "cafe\u0301", "ｓpam", "\x00\xff"}

func marshal(tb testing.TB, m *Matcher) []byte {
	tb.Helper()
	data, err := m.MarshalBinary()
	if err != nil {
		tb.Fatal(err)
	}
	return data
}

func TestSaveKeepsEachOption(t *testing.T) {
	for i := range len(new(Options).switches()) {
		opts := Options{Kind: multi.Kind(i % 3), Fold: multi.Fold(i / 2), Skip: "-\u200b"[:i%2*4]}
		*opts.switches()[i] = true
		var m Matcher
		if err := m.UnmarshalBinary(marshal(t, mustNew(t, goldenKeywords, opts))); err != nil {
			t.Fatal(err)
		}
		if m.Options() != opts || m.Pattern(1) != goldenKeywords[1] || !m.ContainsString("café") {
			t.Errorf("%+v is read back as %+v", opts, m.Options())
		}
	}
}

func readFile(t *testing.T, path string) (*Matcher, []byte) {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	m, err := Read(bytes.NewReader(data))
	if err != nil {
		t.Fatal(err)
	}
	return m, data
}

func TestVersion1(t *testing.T) {
	opts := Options{Kind: multi.Overlapping, Fold: multi.FoldASCII, IgnoreCase: true, IgnoreWidth: true, WholeWords: true, Skip: ".\u200b"}
	m, golden := readFile(t, "testdata/v1.keywords")
	want := []multi.Match{{Pattern: 0, Start: 0, End: 7}, {Pattern: 1, Start: 8, End: 13}, {Pattern: 2, Start: 16, End: 21}}
	if got := slices.Collect(m.AllString("STRASSE café的s.pam cafe")); m.Options() != opts || !slices.Equal(got, want) {
		t.Errorf("read %+v, which finds %v", m.Options(), got)
	}
	if !bytes.Equal(marshal(t, mustNew(t, goldenKeywords, opts)), golden) {
		t.Error("the format has changed: give it a new version, and keep reading this one")
	}
}

func TestReadsMultiMatcher(t *testing.T) {
	m, _ := readFile(t, "../multi/testdata/v1.matcher")
	want := []multi.Match{{Pattern: 0, Start: 0, End: 8}, {Pattern: 2, Start: 9, End: 11}, {Pattern: 4, Start: 9, End: 11}}
	if got := slices.Collect(m.AllString("MU\u0308LLER he ushers 的he")); !slices.Equal(got, want) {
		t.Errorf("read %+v, which finds %v", m.Options(), got)
	}
}

func file(kind container.Kind, version uint32, sections ...[]byte) []byte {
	var data bytes.Buffer
	_, _ = container.Write(&data, kind, version, sections...) // a Buffer never fails
	return data.Bytes()
}

func TestReadRefuses(t *testing.T) {
	expect := func(name string, data []byte, want error) {
		t.Helper()
		if _, err := Read(bytes.NewReader(data)); !errors.Is(err, want) {
			t.Errorf("%s: got %v, want %v", name, err, want)
		}
	}
	good := marshal(t, mustNew(t, goldenKeywords, Options{}))
	for i := 1; i < len(good); i++ {
		expect("cut", good[:i], multi.ErrTruncated)
		flipped := bytes.Clone(good)
		flipped[i] ^= 0x10
		expect("flipped", flipped, multi.ErrAltered)
	}
	options, one, a := make([]byte, 7), []byte{1, 0, 0, 0}, []byte("a")
	expect("a list", []byte("one keyword\nand another\n"), multi.ErrForeign)
	expect("an index", file(container.Index, 1), multi.ErrForeign)
	expect("newer", file(container.Keywords, fileVersion+1), multi.ErrNewer)
	for name, sections := range map[string][][]byte{
		"no sections":   nil,
		"unknown kind":  {{3, 0, 0, 0, 0, 0, 0}, nil, one, a},
		"bad switch":    {{0, 0, 2, 0, 0, 0, 0}, nil, one, a},
		"empty keyword": {options, nil, append(one, one...), a},
		"past the end":  {options, nil, {2, 0, 0, 0}, a},
		"left over":     {options, nil, nil, a},
		"all skipped":   {options, a, one, a},
	} {
		expect(name, file(container.Keywords, 1, sections...), multi.ErrAltered)
	}
}
