package wellformed

import (
	"bytes"
	"testing"
	"unicode/utf8"

	"github.com/strand/strand/internal/cpu"
	"github.com/strand/strand/internal/guard"
)

func check(t *testing.T, text []byte) {
	for _, level := range cpu.Levels() {
		restore := cpu.Use(level)
		got := UTF8(text)
		if restore(); got != utf8.Valid(text) {
			t.Fatalf("%v: %q is valid: %v", level, text, got)
		}
	}
}

// TestEverySequence tries any four of the bytes that begin or end a range of UTF-8.
func TestEverySequence(t *testing.T) {
	const edges = "\x00\x7f\x80\x8f\x90\x9f\xa0\xbf\xc0\xc1\xc2\xdf\xe0\xe1\xec\xed\xee\xef\xf0\xf1\xf3\xf4\xf5\xff"
	const n = len(edges)
	text := make([]byte, 80)
	for i := range n * n * n * n {
		clear(text)
		copy(text[i%77:], []byte{edges[i%n], edges[i/n%n], edges[i/n/n%n], edges[i/n/n/n]})
		check(t, text)
	}
}

func TestEveryPlace(t *testing.T) {
	region, whole := guard.New(t, 200), bytes.Repeat([]byte("aé€😀"), 12)
	for size := range len(whole) {
		check(t, region.Head(whole[len(whole)-size:]))
		check(t, region.Tail(whole[:size]))
		for at := range size {
			text := region.Tail(whole[:size])
			text[at] ^= 0x80
			check(t, text)
		}
	}
}

func FuzzUTF8(f *testing.F) {
	f.Add(bytes.Repeat([]byte("aé€😀"), 8))
	f.Fuzz(check)
}
