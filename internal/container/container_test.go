package container

import (
	"bytes"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"io"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"
	"testing/iotest"
)

func written(tb testing.TB, kind Kind, version uint32, sections ...[]byte) []byte {
	tb.Helper()
	var buf bytes.Buffer
	n, err := Write(&buf, kind, version, sections...)
	if err != nil || n != int64(buf.Len()) {
		tb.Fatalf("Write = %d, %v; it wrote %d bytes", n, err, buf.Len())
	}
	return buf.Bytes()
}

func noise(n int) []byte {
	b := make([]byte, n)
	_, _ = rand.NewChaCha8([32]byte{byte(n)}).Read(b) // never fails
	return b
}

func contents(tb testing.TB, f *File) [][]byte {
	tb.Helper()
	var all [][]byte
	for _, s := range f.Sections {
		b, err := s.Bytes()
		if err != nil {
			tb.Fatal(err)
		}
		all = append(all, b)
	}
	return all
}

// wantError checks that both ways of reading data as an index give want.
func wantError(t *testing.T, data []byte, want error) {
	t.Helper()
	f, err := Open(data, Index, 1)
	if err == nil {
		err = f.Verify()
	}
	_, readErr := Read(bytes.NewReader(data), Index, 1)
	if !errors.Is(err, want) || !errors.Is(readErr, want) {
		t.Fatalf("%d bytes: Open gives %v and Read gives %v, want %v", len(data), err, readErr, want)
	}
}

func TestLayoutIsPinned(t *testing.T) {
	const want = "89537472616e640a0200000001000000020000005331c2e5" + // preamble
		"030000000000000002000000000000005700f0c3" + // lengths
		"0000000061626300000000006465" + // sections
		"0957c993" // table
	if got := hex.EncodeToString(written(t, Index, 1, []byte("abc"), []byte("de"))); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestRoundTrip(t *testing.T) {
	shapes := [][]int{nil, {0}, {0, 0, 1}, {3, 9, 0, 5}, {writeChunk + 1, 5 << 20}, make([]int, maxSections)}
	for n := range 60 {
		shapes = append(shapes, []int{BlockSize - n}, []int{headerSize(maxSections) - n})
	}
	for _, shape := range shapes {
		var sections [][]byte
		for _, n := range shape {
			sections = append(sections, noise(n))
		}
		data := written(t, Matcher, 2, sections...)
		f, err := Read(iotest.DataErrReader(iotest.HalfReader(bytes.NewReader(data))), Matcher, 3)
		if err != nil {
			t.Fatalf("lengths %v: %v", shape, err)
		}
		if f.Version != 2 || !slices.EqualFunc(contents(t, f), sections, bytes.Equal) {
			t.Fatalf("lengths %v: read something else", shape)
		}
	}
}

func TestEveryCutAndFlipIsNamed(t *testing.T) {
	data := written(t, Index, 1, noise(5), noise(BlockSize))
	for i := range data {
		wantError(t, data[:i], ErrTruncated)
		data[i] ^= 1 << (i % 8)
		wantError(t, data, ErrAltered)
		data[i] ^= 1 << (i % 8)
	}
	wantError(t, append(data, 0), ErrAltered)
}

func TestForeignAndNewer(t *testing.T) {
	wantError(t, []byte("hi"), ErrForeign)
	wantError(t, noise(9000), ErrForeign)
	wantError(t, written(t, Matcher, 1), ErrForeign)
	wantError(t, written(t, 77, 1), ErrForeign)
	wantError(t, written(t, Index, 2), ErrNewer)
	wantError(t, written(t, Index, 0), ErrAltered)
}

func TestBlocksAreCheckedWhenTouched(t *testing.T) {
	data := written(t, Index, 1, noise(3*BlockSize))
	data[BlockSize]++
	f, err := Open(data, Index, 1)
	if err != nil {
		t.Fatal(err)
	}
	s := f.Sections[0]
	bad := BlockSize - s.start
	for _, c := range []struct {
		start, end int
		want       error
	}{
		{0, bad, nil},
		{0, bad + 1, ErrAltered},
		{bad + BlockSize - 1, s.Len(), ErrAltered},
		{bad + BlockSize, s.Len(), nil},
	} {
		if _, err := s.Slice(c.start, c.end); !errors.Is(err, c.want) {
			t.Errorf("Slice(%d, %d) gives %v, want %v", c.start, c.end, err, c.want)
		}
	}
}

func TestLengthsAreNotTrusted(t *testing.T) {
	for length, want := range map[uint64]error{1 << 32: ErrTruncated, maxLength: ErrTruncated, 1<<64 - 1: ErrAltered} {
		data := written(t, Index, 1, noise(BlockSize))
		binary.LittleEndian.PutUint64(data[preambleSize:], length)
		binary.LittleEndian.PutUint32(data[preambleSize+lengthSize:], checksum(data[preambleSize:][:lengthSize]))
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		wantError(t, data, want)
		runtime.ReadMemStats(&after)
		if used := after.TotalAlloc - before.TotalAlloc; used > 4<<20 {
			t.Errorf("a claim of %d bytes cost %d", length, used)
		}
	}
}

// A fullDisk takes that many bytes and then fails.
type fullDisk int

var errDisk = errors.New("disk trouble")

func (d *fullDisk) Write(b []byte) (int, error) {
	n := min(len(b), int(*d))
	*d -= fullDisk(n)
	if n < len(b) {
		return n, errDisk
	}
	return n, nil
}

func TestIOErrorsComeThrough(t *testing.T) {
	section := noise(BlockSize)
	data := written(t, Index, 1, section)
	for room := 0; room < len(data); room += 7 {
		disk := fullDisk(room)
		if n, err := Write(&disk, Index, 1, section); n != int64(room) || !errors.Is(err, errDisk) {
			t.Fatalf("Write with room for %d = %d, %v", room, n, err)
		}
		r := io.MultiReader(bytes.NewReader(data[:room]), iotest.ErrReader(errDisk))
		if _, err := Read(r, Index, 1); !errors.Is(err, errDisk) {
			t.Fatalf("Read failing at %d gives %v", room, err)
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add(written(f, Index, 1))
	f.Add(written(f, Index, 1, []byte("abc"), nil, noise(40)))
	f.Add(written(f, Matcher, 9, noise(3)))
	f.Fuzz(func(t *testing.T, data []byte) {
		file, err := Read(bytes.NewReader(data), Index, 1)
		if err == nil {
			sections := contents(t, file)
			if again := written(t, Index, 1, sections...); len(again) != len(data) {
				t.Fatalf("accepted %d bytes that are written as %d", len(data), len(again))
			}
			return
		}
		for _, known := range []error{ErrTruncated, ErrAltered, ErrForeign, ErrNewer} {
			if errors.Is(err, known) {
				wantError(t, data, known)
				return
			}
		}
		t.Fatalf("unnamed error: %v", err)
	})
}
