package suffix

import (
	"bytes"
	"errors"
	"io/fs"
	"iter"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/strand/strand/internal/container"
	"github.com/strand/strand/suffix/internal/enhanced"
	"github.com/strand/strand/suffix/internal/sais"
)

func encoded(tb testing.TB, x *Index) []byte {
	tb.Helper()
	var b bytes.Buffer
	if n, err := x.WriteTo(&b); err != nil || n != int64(b.Len()) {
		tb.Fatalf("wrote %d of %d bytes: %v", n, b.Len(), err)
	}
	return b.Bytes()
}

// saved returns the path of a new file that holds data.
func saved(t *testing.T, data []byte) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "index")
	if err := os.WriteFile(path, data, 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

func openBytes(t *testing.T, data []byte) (*File, error) {
	t.Helper()
	return openFor(t, saved(t, data))
}

func openFor(t *testing.T, path string) (*File, error) {
	f, err := Open(path)
	if err == nil {
		t.Cleanup(func() { _ = f.Close() })
	}
	return f, err
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func collect(positions iter.Seq2[Position, error]) (all []Position, err error) {
	for at, err := range positions {
		if err != nil {
			return nil, err
		}
		all = append(all, at)
	}
	return all, nil
}

func TestFileAnswersAsTheIndexDoes(t *testing.T) {
	for r, texts := range documentSets(t, 60, 9000) {
		var documents []Document
		for i, text := range texts {
			texts[i] = bytes.ReplaceAll(text, []byte{1}, []byte("\n"))
			documents = append(documents, Document{strings.Repeat("é", r.IntN(4)), texts[i]})
		}
		x := Build(documents, nil)
		data := encoded(t, x)
		f := must(openBytes(t, data))
		for _, loaded := range []*Index{must(f.Load()), must(Read(bytes.NewReader(data)))} {
			if !bytes.Equal(encoded(t, loaded), data) || loaded.Len() != len(texts) || f.Len() != len(texts) {
				t.Fatalf("%q changed on the way", texts)
			}
		}
		for range 20 {
			pattern := somePattern(r, texts)
			if must(f.Count(pattern)) != x.Count(pattern) || must(f.LongestPrefix(pattern)) != x.LongestPrefix(pattern) ||
				!slices.Equal(must(collect(f.Locate(pattern))), slices.Collect(x.Locate(pattern))) {
				t.Fatalf("%q in %q: other answers", pattern, texts)
			}
		}
		checkDocuments(t, r, f, documents)
	}
}

func checkDocuments(t *testing.T, r *rand.Rand, f *File, documents []Document) {
	t.Helper()
	for i, d := range documents {
		if got := must(f.Stat(i)); got != (DocumentInfo{d.Name, len(d.Text), utf8.Valid(d.Text)}) {
			t.Fatalf("document %d is %+v", i, got)
		}
		for range 20 {
			at := r.IntN(len(d.Text) + 1)
			line, column, err := f.Line(Position{i, at})
			if err != nil || line != 1+bytes.Count(d.Text[:at], []byte("\n")) || column != at-bytes.LastIndexByte(d.Text[:at], '\n') {
				t.Fatalf("offset %d of %q is at %d:%d, %v", at, d.Text, line, column, err)
			}
			if got := must(f.Text(Span{i, at - 9, at + 9})); !bytes.Equal(got, d.Text[max(at-9, 0):min(at+9, len(d.Text))]) {
				t.Fatalf("the text around %d is %q", at, got)
			}
		}
	}
}

func goldenIndex() *Index {
	return Build(goldenDocuments(), nil)
}

func goldenDocuments() []Document {
	return []Document{
		{"fruit.txt", []byte("banana\nbandana\n")},
		{"", nil},
		{"données", []byte("an\x00\xff" + strings.Repeat("panama canal\n", 90))},
	}
}

// The golden files never change: every release must open them.
func TestGoldenFiles(t *testing.T) {
	for _, name := range []string{"testdata/v1.idx", "testdata/v1-wide.idx"} {
		if !bytes.Equal(must(os.ReadFile(name)), encoded(t, goldenIndex())) {
			t.Errorf("%s is not what is written now", name)
		}
		f := must(Open(name))
		line, column, err := f.Line(Position{2, 1100})
		if must(f.CountString("ana")) != 183 || must(f.Stat(2)) != (DocumentInfo{"données", 1174, false}) ||
			line != 85 || column != 5 || err != nil || must(f.Load()).CountString("an\x00") != 1 {
			t.Errorf("%s gives wrong answers", name)
		}
		if err := f.Close(); err != nil {
			t.Error(err)
		}
		set(t, &enhanced.MaxNarrow, 0)
	}
}

func TestBadFilesSayWhy(t *testing.T) {
	good := encoded(t, goldenIndex())
	contained := func(kind container.Kind, version uint32) []byte {
		var b bytes.Buffer
		must(container.Write(&b, kind, version))
		return b.Bytes()
	}
	for _, c := range []struct {
		data []byte
		want error
	}{
		{nil, ErrTruncated},
		{good[:len(good)-1], ErrTruncated},
		{append(good[:len(good):len(good)], 0), ErrAltered},
		{contained(container.Index, 1), ErrAltered},
		{contained(container.Index, 2), ErrTruncated},
		{[]byte("banana\n"), ErrForeign},
		{contained(container.Matcher, 1), ErrForeign},
		{contained(container.Index, 3), ErrNewer},
	} {
		_, openErr := openBytes(t, c.data)
		_, readErr := Read(bytes.NewReader(c.data))
		if _, named := errors.AsType[*fs.PathError](openErr); !named || !errors.Is(openErr, c.want) || !errors.Is(readErr, c.want) {
			t.Errorf("got %v and %v, want %v", openErr, readErr, c.want)
		}
	}
}

func TestDamageNeverGivesAWrongCount(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 0))
	texts := [][]byte{hardTexts(9000)["four letters"], hardTexts(9000)["noise"]}
	x := New(texts...)
	good := encoded(t, x)
	answered, refused := 0, 0
	for range 100 {
		data := bytes.Clone(good)
		data[r.IntN(len(data))] ^= 1 << r.IntN(8)
		f, err := openBytes(t, data)
		if err != nil {
			continue
		}
		for range 30 {
			pattern := somePattern(r, texts)
			switch n, err := f.Count(pattern); {
			case errors.Is(err, ErrAltered):
				refused++
			case err == nil && n == x.Count(pattern):
				answered++
			default:
				t.Fatalf("%q: %d, %v", pattern, n, err)
			}
		}
		if _, err := f.Load(); !errors.Is(err, ErrAltered) {
			t.Fatalf("Load: %v", err)
		}
	}
	if answered == 0 || refused == 0 {
		t.Errorf("%d answered and %d refused: blocks are not checked as they are touched", answered, refused)
	}
}

func TestFileThatShrinksWhileOpen(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("a mapped file cannot shrink")
	}
	data := encoded(t, New(hardTexts(50_000)["four letters"]))
	for _, size := range []int{0, 100, len(data) / 2, len(data) - 5} {
		for _, checked := range []bool{false, true} {
			path := saved(t, data)
			f := must(openFor(t, path))
			if checked {
				must(f.Load())
			}
			listing := f.Locate([]byte{1})
			if err := os.Truncate(path, int64(size)); err != nil {
				t.Fatal(err)
			}
			_, countErr := f.Count([]byte{3, 3})
			_, loadErr := f.Load()
			errs := []error{countErr, loadErr}
			for _, err := range listing {
				errs = append(errs, err)
			}
			for _, err := range errs {
				if len(errs) != 3 || !errors.Is(err, ErrTruncated) && !errors.Is(err, ErrAltered) {
					t.Fatalf("cut to %d: %v", size, errs)
				}
			}
		}
	}
}

func TestCloseDuringLocate(t *testing.T) {
	f := must(openBytes(t, encoded(t, goldenIndex())))
	var last error
	for _, last = range f.LocateString("a") {
		_ = f.Close()
	}
	if _, err := f.CountString("a"); !errors.Is(last, fs.ErrClosed) || !errors.Is(err, fs.ErrClosed) {
		t.Errorf("got %v and %v", last, err)
	}
}

func TestLoadProvesTheOrder(t *testing.T) {
	for r, texts := range documentSets(t, 300, 20) {
		text := bytes.Join(texts, nil)
		if len(text) == 0 {
			continue
		}
		good := Array[int32](text)
		bad := slices.Clone(good)
		if i, j := r.IntN(len(bad)), r.IntN(len(bad)); r.IntN(2) == 0 {
			bad[i], bad[j] = bad[j], bad[i]
		} else {
			bad[i] = int32(r.IntN(len(bad)+2) - 1)
		}
		if sais.IsSuffixArray(text, bad) != slices.Equal(bad, good) {
			t.Fatalf("%q: wrong verdict on %v", text, bad)
		}
	}
}

// FuzzFile changes the sections and then gives them true checksums.
func FuzzFile(f *testing.F) {
	for _, x := range []*Index{New[string](), New("banana"), New("ab\n\x00a", "", "ba\n")} {
		s := must(container.Open(encoded(f, x), container.Index, 1)).Sections
		f.Add(s[0].Unchecked(), s[1].Unchecked(), s[2].Unchecked(), s[3].Unchecked(), s[4].Unchecked(), []byte("a"))
	}
	f.Fuzz(func(t *testing.T, text, array, table, names, lines, pattern []byte) {
		var b bytes.Buffer
		must(container.Write(&b, container.Index, 1, text, array, table, names, lines))
		if file, err := openBytes(t, b.Bytes()); err == nil {
			askEverything(t, file, pattern)
		}
	})
}

// askEverything checks that a forged file gives no panic, and loads only as a true index.
func askEverything(t *testing.T, file *File, pattern []byte) {
	_, _ = file.LongestPrefix(pattern)
	_, _ = collect(file.LocateInOrder(pattern))
	positions, _ := collect(file.Locate(pattern))
	for _, at := range positions {
		_, _, _ = file.Line(at)
		_, _ = file.Stat(at.Document)
		_, _ = file.Origin(at.Document)
		_, _ = file.Text(Span{at.Document, at.Offset, at.Offset + 9})
	}
	if x, err := file.Load(); err == nil {
		var texts [][]byte
		for i := range x.Len() {
			texts = append(texts, x.Document(i).Text)
		}
		checkQueries(t, x, texts, pattern)
		if x.Distinct() != New(texts...).Distinct() {
			t.Fatalf("%q: a wrong index was loaded", texts)
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add(encoded(f, New("banana", "an\x00")))
	f.Add(must(os.ReadFile("testdata/v2.idx")))
	f.Fuzz(func(t *testing.T, data []byte) {
		_, err := Read(bytes.NewReader(data))
		known := func(kind error) bool { return errors.Is(err, kind) }
		if err != nil && !slices.ContainsFunc([]error{ErrTruncated, ErrAltered, ErrForeign, ErrNewer}, known) {
			t.Fatalf("an error of no known kind: %v", err)
		}
	})
}

func TestFileCountDoesNotAllocate(t *testing.T) {
	f := must(openFor(t, "testdata/v1.idx"))
	if allocations := testing.AllocsPerRun(10, func() { must(f.CountString("ana")) }); allocations != 0 {
		t.Errorf("%v allocations", allocations)
	}
}
