package suffix

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"iter"
	"math"
	"math/rand/v2"
	"os"
	"runtime"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/strand/strand/internal/container"
	"github.com/strand/strand/suffix/internal/builder"
	"github.com/strand/strand/suffix/internal/enhanced"
)

// originOf gives runs of documents one origin, and some none.
func originOf(d Document) string { return strings.Repeat("o", len(d.Name)/3) }

func sourcesOf(documents []Document, wrap func(io.Reader) io.Reader) iter.Seq2[Source, error] {
	return func(yield func(Source, error) bool) {
		for _, d := range documents {
			if !yield(Source{Name: d.Name, Origin: originOf(d), Text: wrap(bytes.NewReader(d.Text))}, nil) {
				return
			}
		}
	}
}

func plainly(r io.Reader) io.Reader { return r }

// inParts returns the index of documents, in parts of about the given size.
func inParts(t *testing.T, documents []Document, size, workers int) []byte {
	t.Helper()
	set(t, &builder.MinPart, size)
	var b bytes.Buffer
	if n, err := BuildTo(&b, sourcesOf(documents, plainly), BuildOptions{Memory: 1, Workers: workers}); err != nil || n != int64(b.Len()) {
		t.Fatalf("wrote %d of %d bytes: %v", n, b.Len(), err)
	}
	return b.Bytes()
}

func checkFile(t *testing.T, r *rand.Rand, f *File, documents []Document) {
	t.Helper()
	var texts [][]byte
	for i, d := range documents {
		if texts = append(texts, d.Text); must(f.Origin(i)) != originOf(d) {
			t.Fatalf("document %d comes from %q", i, must(f.Origin(i)))
		}
	}
	x := Build(documents, nil)
	if f.Len() != len(documents) || !bytes.Equal(encoded(t, must(f.Load())), encoded(t, x)) {
		t.Fatalf("%q changed on the way", texts)
	}
	checkDocuments(t, r, f, documents)
	for range 30 {
		pattern := somePattern(r, texts)
		want := naivePositions(texts, pattern)
		if got := must(collect(f.LocateInOrder(pattern))); !slices.Equal(got, want) || must(f.Count(pattern)) != len(want) ||
			!slices.Equal(inOrder(slices.Values(must(collect(f.Locate(pattern))))), want) {
			t.Fatalf("%q in %q: %d at %v, want %v", pattern, texts, must(f.Count(pattern)), got, want)
		}
		got, longest := must(f.LongestPrefix(pattern)), x.LongestPrefix(pattern)
		if k := longest.End - longest.Start; k == 0 && got != (Span{}) || k > 0 && !bytes.Equal(texts[got.Document][got.Start:got.End], pattern[:k]) {
			t.Fatalf("longest prefix of %q in %q: %v, want %v", pattern, texts, got, longest)
		}
	}
}

func TestPartsAnswerAsOneIndexDoes(t *testing.T) {
	for _, size := range []int{40, 3000} {
		for r, texts := range documentSets(t, rounds(240), size) {
			enhanced.MaxNarrow = math.MaxInt32 // as in every part
			var documents []Document
			for _, text := range texts {
				text = bytes.ReplaceAll(text, []byte{1}, []byte("\n"))
				if r.IntN(3) == 0 {
					text = bytes.ReplaceAll(text, []byte("a"), []byte("😀"))
				}
				documents = append(documents, Document{strings.Repeat("é", r.IntN(4)), text})
			}
			set(t, &builder.MinPart, size/40+r.IntN(2*size>>r.IntN(6)))
			opts := BuildOptions{Memory: 1, Workers: r.IntN(4), Size: r.Int64N(3) * int64(size)}
			wrap := []func(io.Reader) io.Reader{plainly, iotest.OneByteReader, iotest.DataErrReader}[r.IntN(3)]

			// The documents come in three lots, any of which may be empty.
			j := r.IntN(len(documents) + 1)
			i := r.IntN(j + 1)
			var first, second, third bytes.Buffer
			must(BuildTo(&first, sourcesOf(documents[:i], wrap), opts))
			must(AppendTo(&second, saved(t, first.Bytes()), sourcesOf(documents[i:j], wrap), opts))
			must(AppendTo(&third, saved(t, second.Bytes()), sourcesOf(documents[j:], wrap), opts))
			checkFile(t, r, must(openBytes(t, third.Bytes())), documents)
			if x := must(Read(&third)); !bytes.Equal(encoded(t, x), encoded(t, Build(documents, nil))) {
				t.Fatalf("%q was misread", texts)
			}
		}
	}
}

func TestOnePartIsVersion1(t *testing.T) {
	for _, documents := range [][]Document{nil, {{"a", nil}, {"b", []byte("banana")}}} {
		if !bytes.Equal(inParts(t, documents, 1000, 2), encoded(t, Build(documents, nil))) {
			t.Errorf("%q is not written as an Index writes it", documents)
		}
	}
}

// The golden file never changes: every release must open it. It is v1.idx with the
// same documents added, in parts of 600 bytes.
func TestGoldenFileInParts(t *testing.T) {
	set(t, &builder.MinPart, 600)
	path := saved(t, must(os.ReadFile("testdata/v1.idx")))
	if err := AppendFile(path, sourcesOf(goldenDocuments(), plainly), BuildOptions{Memory: 1}); err != nil {
		t.Fatal(err)
	}
	if !bytes.Equal(must(os.ReadFile(path)), must(os.ReadFile("testdata/v2.idx"))) {
		t.Error("v2.idx is not what is written now")
	}
	f := must(openFor(t, "testdata/v2.idx"))
	checkDocuments(t, rand.New(rand.NewPCG(6, 0)), f, slices.Concat(goldenDocuments(), goldenDocuments()))
	if f.Len() != 6 || must(f.CountString("ana")) != 366 || must(f.CountString(strings.Repeat("panama canal\n", 80))) != 22 ||
		must(f.Origin(2)) != "" || must(f.Origin(5)) != "oo" || must(f.Load()).CountString("an\x00") != 2 {
		t.Error("v2.idx gives wrong answers")
	}
	if _, err := container.Open(must(os.ReadFile("testdata/v2.idx")), container.Index, 1); !errors.Is(err, ErrNewer) {
		t.Errorf("a reader of version 1 says %v", err)
	}
}

func TestDamagedPartsSayWhy(t *testing.T) {
	good := must(os.ReadFile("testdata/v2.idx"))
	r := rand.New(rand.NewPCG(7, 0))
	check := func(data []byte, want error) {
		t.Helper()
		if _, err := Read(bytes.NewReader(data)); !errors.Is(err, want) {
			t.Fatalf("Read: got %v, want %v", err, want)
		}
		f, err := openBytes(t, data)
		if err == nil {
			if n, err := f.CountString("ana"); err == nil && n != 366 {
				t.Fatalf("a count of %d", n)
			}
			_, err = f.Load()
		}
		if !errors.Is(err, want) {
			t.Fatalf("got %v, want %v", err, want)
		}
	}
	for size := 0; size < len(good); size += container.BlockSize {
		check(good[:size], ErrTruncated)
		check(good[:size+r.IntN(40)], ErrTruncated)
		check(slices.Concat(good, good[size:]), ErrAltered)
	}
	check(slices.Concat(good[:container.BlockSize], good[3*container.BlockSize:]), ErrAltered) // without the first part
	for range 100 {
		data := bytes.Clone(good)
		data[r.IntN(len(data))] ^= 1 << r.IntN(8)
		check(data, ErrAltered)
	}
}

// Each round changes a number in one container, and gives it true checksums.
func TestForgedPartsDoNotPanic(t *testing.T) {
	good := inParts(t, []Document{{"one", []byte("ab\nab")}, {"", bytes.Repeat([]byte("ab\n"), 70)}, {"second", []byte("b")}}, 80, 1)
	r, opened := rand.New(rand.NewPCG(8, 0)), 0
	for range rounds(400) {
		data := bytes.Clone(good)
		block := data[(1+r.IntN(len(data)/container.BlockSize))*container.BlockSize:]
		version, size, err := container.Measure(block, container.Index, 2)
		if err != nil {
			t.Fatal(err)
		}
		var sections [][]byte
		for _, s := range must(container.Open(block[:size], container.Index, 2)).Sections {
			sections = append(sections, bytes.Clone(s.Unchecked()))
		}
		if s := sections[r.IntN(len(sections))]; len(s) >= 8 {
			binary.LittleEndian.PutUint64(s[r.IntN(len(s)/8)*8:], []uint64{0, 1, r.Uint64N(100), r.Uint64() >> r.IntN(64)}[r.IntN(4)])
		}
		must(container.Write(bytes.NewBuffer(block[:0]), container.Index, version, sections...))
		if f, err := openBytes(t, data); err == nil {
			opened++
			askEverything(t, f, []byte("b\nab\na")[:r.IntN(7)])
		}
	}
	if opened < rounds(100) {
		t.Errorf("only %d files opened", opened)
	}
}

type fullDisk struct{ room int }

var errTest = errors.New("a failure of the test's making")

func (d *fullDisk) Write(p []byte) (int, error) {
	n := min(len(p), d.room)
	if d.room -= n; n < len(p) {
		return n, errTest
	}
	return n, nil
}

func TestFailedBuildChangesNothing(t *testing.T) {
	documents := []Document{{"a", bytes.Repeat([]byte("banana"), 200)}}
	good := inParts(t, documents, 300, 1)
	for workers := 1; workers <= 2; workers++ {
		opts := BuildOptions{Memory: 1, Workers: workers}
		for room := 0; room < len(good); room += 997 {
			if n, err := BuildTo(&fullDisk{room}, sourcesOf(documents, plainly), opts); !errors.Is(err, errTest) || n != int64(room) {
				t.Fatalf("with room for %d: %d, %v", room, n, err)
			}
		}
		unreadable := sourcesOf(documents, func(r io.Reader) io.Reader { return io.MultiReader(r, iotest.ErrReader(errTest)) })
		missing := func(yield func(Source, error) bool) { yield(Source{}, errTest) }
		path := saved(t, good)
		for _, err := range []error{BuildFile(path, unreadable, opts), AppendFile(path, unreadable, opts), AppendFile(path, missing, opts)} {
			if !errors.Is(err, errTest) || !bytes.Equal(must(os.ReadFile(path)), good) {
				t.Fatalf("got %v, or the old index is gone", err)
			}
		}
	}
}

func TestAppendRefusesADamagedIndex(t *testing.T) {
	data := encoded(t, New(hardTexts(9000)["noise"]))
	data[len(data)/2]++
	if err := AppendFile(saved(t, data), sourcesOf(nil, plainly), BuildOptions{}); !errors.Is(err, ErrAltered) {
		t.Errorf("got %v", err)
	}
}

func TestAppendNoticesAnotherWriter(t *testing.T) {
	path := saved(t, encoded(t, New("old")))
	err := AppendFile(path, func(func(Source, error) bool) {
		if err := New("other").WriteFile(path); err != nil {
			t.Fatal(err)
		}
	}, BuildOptions{})
	if n := must(must(openFor(t, path)).CountString("other")); n != 1 || !strings.Contains(fmt.Sprint(err), "changed") {
		t.Errorf("got %v, and the other's text %d times", err, n)
	}
}

func TestBuildProgressReachesTheSize(t *testing.T) {
	for workers := range 3 {
		var sorted []int64
		goroutines := runtime.NumGoroutine()
		opts := BuildOptions{Memory: 1, Workers: workers, Progress: func(n int64) {
			if sorted = append(sorted, n); workers < 2 && runtime.NumGoroutine() > goroutines {
				t.Error("a goroutine was started unasked")
			}
		}}
		must(BuildTo(io.Discard, sourcesOf([]Document{{"a", hardTexts(30_000)["noise"]}, {"b", []byte("c")}}, plainly), opts))
		if len(sorted) < 8 || !slices.IsSorted(sorted) || sorted[len(sorted)-1] != 30_001 {
			t.Errorf("%d workers: %v", workers, sorted)
		}
	}
}
