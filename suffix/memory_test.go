package suffix

import (
	"bytes"
	"io"
	"math/rand/v2"
	"runtime"
	"strings"
	"testing"
)

// allocated returns the bytes that f allocates, garbage included.
func allocated(f func()) float64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	f()
	runtime.ReadMemStats(&after)
	return float64(after.TotalAlloc - before.TotalAlloc)
}

func liveHeap() float64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return float64(stats.HeapAlloc)
}

func fourLetters(n int) []byte {
	r, text := rand.New(rand.NewPCG(11, 0)), make([]byte, n)
	for i := range text {
		text[i] = "ACGT"[r.IntN(4)]
	}
	return text
}

// contrived returns a text in which every other suffix is LMS, and nearly all of
// those differ but not all. It leaves the sorter no room in the array for its
// tables, and makes them as large as they can be.
func contrived(n int) []byte {
	r, text := rand.New(rand.NewPCG(10, 0)), make([]byte, n)
	for i := range text {
		text[i] = byte(i%2*128 + r.IntN(128))
	}
	copy(text[n-100:], text)
	return text
}

func TestDocumentedMemory(t *testing.T) {
	if testing.Short() {
		t.Skip("the texts must be large enough to hide the fixed costs")
	}
	const n, fixed = 4 << 20, 1 << 20
	for name, text := range map[string][]byte{
		"equal": bytes.Repeat([]byte("a"), n), "zeros": make([]byte, n), "DNA": fourLetters(n), "contrived": contrived(n),
	} {
		sorter := 1.0 / 3
		if name == "contrived" {
			sorter += 4
		}
		check := func(call string, perByte float64, f func()) {
			t.Helper()
			if got := allocated(f); got > perByte*n+fixed {
				t.Errorf("%s of %s takes %.2f bytes for each, want %.2f", call, name, got/n, perByte)
			}
		}
		var sa []int32
		var one, two *Index
		check("Array", 4+sorter, func() { sa = Array[int32](text) })
		check("LCP", 4+4.0/32, func() { LCP(text, sa) })
		check("LongestCommon", min(5.2+sorter, 9.4), func() { LongestCommon(text[:n/2], text[n/2:]) })
		check("New", 4+sorter, func() { one = New(text) })
		check("New of two", 5+2+sorter, func() { two = New(text[:n/2], text[n/2:]) })
		for _, x := range []*Index{one, two} {
			check("Distinct", 4+4.0/32, func() { x.Distinct() })
			check("LongestRepeat", 3.0/8, func() { x.LongestRepeat(RepeatOptions{}) })
		}
		check("CommonPrefixLen", 9-4, func() { two.CommonPrefixLen(Position{0, 0}, Position{1, 0}) })
		saved := encoded(t, two)
		check("Read", 2*5, func() { must(Read(bytes.NewReader(saved))) })
	}

	// All different and sparse but for one tie, and with an LMS suffix at every other place.
	tokens := make([]int64, n/4)
	for i := range tokens {
		tokens[i] = int64(i%2)<<50 + int64(i*7919%len(tokens))<<8
	}
	copy(tokens[len(tokens)-8:], tokens)
	if got := allocated(func() { TokenArray[int32](tokens) }); got > 4*4*n/4+fixed {
		t.Errorf("TokenArray takes %.2f entries for each", got/n)
	}

	parts := inParts(t, []Document{{"", make([]byte, n)}}, n/3, 1)
	if got := allocated(func() { must(Read(bytes.NewReader(parts))) }); got > 4*5*n+fixed {
		t.Errorf("Read of parts takes %.2f bytes for each", got/n)
	}
}

func TestBuildKeepsWithinMemory(t *testing.T) {
	if testing.Short() {
		t.Skip("the texts must be large enough to hide the fixed costs")
	}
	const memory = 10 << 20
	worst := contrived(memory / 5) // it has zero bytes too
	records := make([]Document, 100_000)
	for i := range records {
		records[i] = Document{"a name that is far longer than the text, as those of sequenced reads can be"[i%9:], []byte("acgt")}
	}
	for _, c := range []struct {
		name      string
		documents []Document
		most      float64
	}{
		{"usual", []Document{{"", fourLetters(memory / 4)}}, 0.6},
		{"contrived", []Document{{"", worst[:2]}, {"", worst[:memory/10-200]}, {"", worst[:2]}, {"", worst}}, 1.2},
		{"records", records, 1},
	} {
		before, peak, calls := liveHeap(), 0.0, 0
		must(BuildTo(io.Discard, sourcesOf(c.documents, plainly), BuildOptions{Memory: memory, Progress: func(int64) {
			if calls++; calls%8 == 0 {
				peak = max(peak, liveHeap()-before)
			}
		}}))
		if peak < memory/50 || peak > c.most*memory+2<<20 {
			t.Errorf("%s: %.2f of the memory", c.name, peak/memory)
		}
	}
}

func TestLocateInOrderTakesABitForEachByte(t *testing.T) {
	// The occurrences of b just fit a list, those of c just do not, and a is nearly all the rest.
	const n, fixed = 1 << 20, 16 << 10
	text := bytes.Repeat([]byte("bc"+strings.Repeat("a", 62)), n/64)
	text[2], text[3] = 'c', 'c'
	f := must(openBytes(t, encoded(t, New(text))))
	for _, pattern := range []string{"a", "b", "c"} {
		count, last := 0, -1
		got := allocated(func() {
			for at, err := range f.LocateInOrderString(pattern) {
				if err != nil || at.Offset <= last {
					t.Fatalf("%s: %v after %d: %v", pattern, at, last, err)
				}
				count, last = count+1, at.Offset
			}
		})
		if want := bytes.Count(text, []byte(pattern)); count != want || got > n/8+fixed {
			t.Errorf("%s: %d of %d occurrences, in %.2f bits for each byte", pattern, count, want, 8*got/n)
		}
	}
}
