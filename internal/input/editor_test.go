package input

import (
	"bytes"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"

	"pgregory.net/rapid"
)

// replaceAll edits every x in r to with, as the text comes.
func replaceAll(r *Reader, with string) (string, error) {
	var out strings.Builder
	e, err := r.Edit(&out)
	for offset, b := int64(0), []byte{0}; err == nil; offset++ {
		if _, err = io.ReadFull(r, b); err == nil && b[0] == 'x' {
			err = e.Replace(offset, offset+1, []byte(with))
		} else if err == nil {
			err = e.Keep(offset + 1)
		}
	}
	if errors.Is(err, io.EOF) {
		err = e.Finish()
	}
	return out.String(), err
}

func TestEditorKeepsStoredBytes(t *testing.T) {
	// The odd bytes are invalid, or a second spelling of a character.
	for name, c := range map[string]struct{ start, letters, odd string }{
		"utf-16le":     {"\ufeff", "é😀", "\x00\xdc"},
		"utf-32be":     {"\ufeff", "é😀", "\xff\xff\xff\xff"},
		"windows-1252": {"é ", "é€", "\x81"},
		"shift_jis":    {"日 ", "日ｱ", "\x87\x90"},
		"gb18030":      {"€ ", "路😀", "\x80"},
	} {
		opts := Options{Encoding: named(t, name)}
		rapid.Check(t, func(rt *rapid.T) {
			stored := encode(t, name, c.start)
			want := stored
			for _, r := range rapid.SliceOf(rapid.SampledFrom([]rune("xa\r\n?"+c.letters))).Draw(rt, "text") {
				switch piece := encode(t, name, string(r)); r {
				case '?':
					stored, want = stored+c.odd, want+c.odd
				case 'x':
					stored, want = stored+piece, want+encode(t, name, c.letters)
				default:
					stored, want = stored+piece, want+piece
				}
			}
			r, err := NewReader(iotest.HalfReader(strings.NewReader(stored)), "f", opts)
			if err != nil {
				rt.Fatal(err)
			}
			if got, err := replaceAll(r, c.letters); got != want || err != nil {
				rt.Fatalf("%s: %q became %q, %v; want %q", name, stored, got, err, want)
			}
		})
	}
}

func TestEditorLearnsTheEncodingAhead(t *testing.T) {
	filler := strings.Repeat("plain\n", 2000)
	for end, want := range map[string]string{"é\n": "é", "\xe9\n": "\xe9", "": "\xe9"} {
		path := filepath.Join(t.TempDir(), "f")
		writeErr := os.WriteFile(path, []byte("x"+filler+end), 0o666)
		r, err := Open(path, Options{Encoding: named(t, "latin1")})
		if err := errors.Join(writeErr, err); err != nil {
			t.Fatal(err)
		}
		if got, err := replaceAll(r, "é"); got != want+filler+end || err != nil {
			t.Errorf("ending in %q: got %.10q, %v", end, got, err)
		}
		if err := errors.Join(r.CheckUnchanged(), os.Truncate(path, 1)); err != nil || r.CheckUnchanged() == nil {
			t.Errorf("a change went unseen: %v", err)
		}
		r.Close()
	}
}

func TestEditorRefusesAReplacementThatIsNotText(t *testing.T) {
	r, err := NewReader(strings.NewReader("\xff\xfex\x00"), "f", Options{})
	if err != nil {
		t.Fatal(err)
	}
	if got, err := replaceAll(r, "\xe9"); err == nil {
		t.Errorf("wrote %q", got)
	}
}

func FuzzEditor(f *testing.F) {
	for i, seed := range []string{"axb", "\xff\xfex\x00\x00\xd8x\x00a", "caf\xe9 x", "\x93\xfax\x93"} {
		f.Add([]byte(seed), uint8(i))
	}
	encodings := []Encoding{{}, named(f, "utf-16be"), named(f, "latin1"), named(f, "shift_jis"), named(f, "big5"), named(f, "gb18030"), named(f, "euc-kr")}
	f.Fuzz(func(t *testing.T, stored []byte, pick uint8) {
		r, err := NewReader(bytes.NewReader(stored), "f", Options{Encoding: encodings[int(pick)%len(encodings)]})
		if err != nil {
			return
		}
		defer r.Close()
		if got, err := replaceAll(r, "x"); r.Compression() == Uncompressed && (got != string(stored) || err != nil) {
			t.Fatalf("replacing x by itself gave %q, %v", got, err)
		}
	})
}

func TestExpectUTF8(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := "a" + strings.Join(rapid.SliceOf(rapid.SampledFrom([]string{"a", "é", "😀", "😀", "€", "€", "\xf0\x9f", "\x98"})).Draw(t, "text"), "")
		warnings := 0
		r, err := NewReader(strings.NewReader(text), "f", Options{Warn: func(error) { warnings++ }})
		if err != nil {
			t.Fatal(err)
		}
		for r.ExpectUTF8(ErrTextNotUTF8); err == nil; {
			_, err = r.Read(make([]byte, rapid.IntRange(1, 9).Draw(t, "size")))
		}
		if warnings > 1 || utf8.ValidString(text) != (warnings == 0) {
			t.Fatalf("%d warnings", warnings)
		}
	})
}
