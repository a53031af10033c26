package input

import (
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestReadSmallAgreesWithAReader(t *testing.T) {
	starts := []string{"", "", "", "a\x00b\x00\n\x00", "BZh91AY&SY"}
	for _, f := range formats {
		starts = append(starts, f.signature)
	}
	for _, mark := range marks {
		starts = append(starts, mark.bytes)
	}
	var latin1 Encoding
	if err := latin1.Set("latin1"); err != nil {
		t.Fatal(err)
	}
	path, buf, taken := filepath.Join(t.TempDir(), "f"), make([]byte, 40), 0
	for _, start := range starts {
		for _, rest := range []string{"", "a\n", "a\rb\r", "\xe9\r\n", "a long line\n", strings.Repeat("many\n", 8)} {
			if err := os.WriteFile(path, []byte(start+rest), 0o666); err != nil {
				t.Fatal(err)
			}
			for _, opts := range []Options{{}, {Raw: true}, {Encoding: latin1}, {MaxLine: 8}} {
				text, ok := ReadSmall(path, &opts, buf, nil)
				if !ok {
					continue
				}
				taken++
				opts.Warn = func(err error) { t.Errorf("%q: %v", text, err) }
				r, err := Open(path, opts)
				if err != nil {
					t.Fatalf("%q: %v", text, err)
				}
				var want []byte
				for block, err := r.Block(make([]byte, 64)); err == nil; block, err = r.Block(make([]byte, 64)) {
					want = append(want, block...)
				}
				if r.Close(); string(text) != string(want) {
					t.Errorf("got %q, want %q", text, want)
				}
			}
		}
	}
	if taken < len(starts) {
		t.Errorf("only %d files were taken", taken)
	}
}

func TestReadWholeTakesOnlyFilesThatFit(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "f")
	if err := os.WriteFile(path, []byte("text"), 0o666); err != nil {
		t.Fatal(err)
	}
	self, err := os.Stat(path)
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		path       string
		room, want int
		except     fs.FileInfo
	}{
		{path: path, room: 5, want: 4}, {path: dir + strings.Repeat("/.", 150) + "/f", room: 5, want: 4},
		{path: path, room: 4}, {path: path, room: 5, except: self}, {path: path + "\x00", room: 5},
		{path: dir, room: 1 << 16}, {path: path + "x", room: 5}, {path: "/proc/self/maps", room: 1 << 16},
	} {
		for _, read := range []func(string, []byte, fs.FileInfo) (int, bool){readWhole, readWholePortably} {
			if n, ok := read(c.path, make([]byte, c.room), c.except); n != c.want || ok != (c.want > 0) {
				t.Errorf("%+v: got %d, %v", c, n, ok)
			}
		}
	}
}

func TestHasHighHalf(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		head := make([]byte, rng.IntN(30))
		for i := range head {
			head[i] = []byte{7, 8, 0x80, 0x86, 0x87, 0xff, byte(rng.IntN(24))}[rng.IntN(7)]
		}
		if got := hasHighHalf(head); got != slices.ContainsFunc(head, func(b byte) bool { return b < 7 }) {
			t.Fatalf("%q: got %v", head, got)
		}
	}
}
