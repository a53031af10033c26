package input

import (
	"bytes"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"

	"pgregory.net/rapid"
)

var noLimit = Limit{Name: "test", Max: 1 << 20}

func named(t testing.TB, name string) (e Encoding) {
	t.Helper()
	if err := e.Set(name); err != nil {
		t.Fatal(err)
	}
	return e
}

func encode(t testing.TB, name, text string) string {
	t.Helper()
	stored, err := named(t, name).codec.NewEncoder().String(text)
	if err != nil {
		t.Fatal(err)
	}
	return stored
}

func pack(t testing.TB, c Compression, text string) string {
	t.Helper()
	var packed strings.Builder
	w, err := c.NewWriter(&packed)
	if err == nil {
		_, err = io.WriteString(w, text)
		err = errors.Join(err, w.Close())
	}
	if err != nil {
		t.Fatal(err)
	}
	return packed.String()
}

func readText(src io.Reader, opts Options) (string, error) {
	r, err := NewReader(src, "f", opts)
	if err != nil {
		return "", err
	}
	defer r.Close()
	text, err := r.AppendAll(nil, noLimit)
	return string(text), err
}

func listOf(stored string, opts Options) (*List, error) {
	r, err := NewReader(strings.NewReader(stored), "f", opts)
	if err != nil {
		return nil, err
	}
	defer r.Close()
	return r.list(false)
}

func TestRecognisedByContent(t *testing.T) {
	const text = "Müller\r\ncafé 😀"
	forms := []string{text, "\ufeff" + text}
	for _, name := range []string{"utf-16le", "utf-16be", "utf-32le", "utf-32be"} {
		forms = append(forms, encode(t, name, "\ufeff"+text))
	}
	for _, form := range forms {
		for _, stored := range []string{
			form, pack(t, Gzip, form), pack(t, Zstd, form), pack(t, XZ, form),
			pack(t, Gzip, form[:1]) + pack(t, Gzip, form[1:]),
			"\x50\x2a\x4d\x18\x01\x00\x00\x00x" + pack(t, Zstd, form),
		} {
			for _, src := range []io.Reader{strings.NewReader(stored), iotest.OneByteReader(strings.NewReader(stored))} {
				if got, err := readText(src, Options{}); got != text || err != nil {
					t.Errorf("%q reads as %q, %v", stored, got, err)
				}
			}
			if got, err := readText(strings.NewReader(stored), Options{Raw: true}); got != stored || err != nil {
				t.Errorf("%q reads raw as %q, %v", stored, got, err)
			}
		}
	}
}

func TestNamedEncodingLeavesUTF8Alone(t *testing.T) {
	for name, text := range map[string]string{
		"latin-1": "Müller\ncafé", "CP1252": "5 €", "windows-1251": "привет\n", "shift_jis": "日本語\n", "gbk": "\u8def\u6f2b",
		"utf16le": "café\n", "UTF-16BE": "你好\n", "iso-2022-jp": "日本語\n", "ibm037": "café\n", "cp437": "café",
	} {
		for _, text := range []string{text, strings.Repeat("filler\n", 2000) + text} {
			forms := []string{encode(t, name, text), "\ufeff" + text}
			if name != "iso-2022-jp" || len(text) < headSize {
				forms = append(forms, text)
			}
			for _, stored := range forms {
				if got, err := readText(strings.NewReader(stored), Options{Encoding: named(t, name)}); got != text || err != nil {
					t.Errorf("%s: %q reads as %q, %v", name, stored[max(0, len(stored)-20):], got[max(0, len(got)-20):], err)
				}
			}
		}
	}
	if err := new(Encoding).Set("klingon"); err == nil {
		t.Error("an unknown encoding was accepted")
	}
}

func TestDamagedCompressionIsAnError(t *testing.T) {
	text := strings.Repeat("some words to pack\n", 50)
	for _, c := range []Compression{Gzip, Zstd, XZ} {
		one := pack(t, c, text)
		two := one + one
		for n := 2; n < len(two); n++ {
			if _, err := readText(strings.NewReader(two[:n]), Options{}); err == nil && n != len(one) {
				t.Errorf("%s cut to %d of 2*%d bytes: no error", c, n, len(one))
			}
		}
		for i := 6; i < len(one); i++ {
			damaged := []byte(one)
			damaged[i] ^= 0x10
			if got, err := readText(bytes.NewReader(damaged), Options{}); err == nil && got != text {
				t.Errorf("%s altered at %d: other text and no error", c, i)
			}
		}
	}
}

func TestLists(t *testing.T) {
	want := []string{"Müller", " café "}
	for _, stored := range []string{
		"Müller\n café \n", "Müller\n café ", "\ufeffMüller\r\n\r\n café \r\n", "\n\nMüller\n\ufeff café \n\n", "Müller\r café \r",
	} {
		if l, err := listOf(stored, Options{}); err != nil || !slices.Equal(l.Entries, want) {
			t.Errorf("%q: %v, %v", stored, l, err)
		}
	}
	if l, err := listOf("a\r\n\n\xff", Options{Raw: true}); err != nil || !slices.Equal(l.Entries, []string{"a\r", "", "\xff"}) {
		t.Errorf("raw: %v, %v", l, err)
	}
	for stored, complaint := range map[string]string{
		"a\n\ncaf\xe9\n":                "line 3: not valid UTF-8",
		encode(t, "utf-16le", "ab\ncd"): "--encoding utf-16le",
		encode(t, "utf-16be", "привет"): "--encoding utf-16be",
		encode(t, "utf-16le", "你好\n"):   "--encoding utf-16le",
	} {
		_, err := listOf(stored, Options{})
		if err == nil || !strings.Contains(err.Error(), complaint) || !strings.Contains(err.Error(), "--raw") {
			t.Errorf("%q: %v, want %q", stored, err, complaint)
		}
	}
}

func TestBlocksAreWholeLines(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := rapid.StringOf(rapid.SampledFrom([]rune("aaab\r\n"))).Draw(t, "text")
		limit := rapid.IntRange(1, 30).Draw(t, "limit")
		r, err := NewReader(iotest.HalfReader(strings.NewReader(text)), "f", Options{MaxLine: limit})
		var got []byte
		for err == nil {
			var block []byte
			block, err = r.Block(make([]byte, rapid.IntRange(1, 40).Draw(t, "buffer")))
			got = append(got, block...)
			if err == nil && !bytes.HasSuffix(block, []byte("\n")) && len(got) != len(text) {
				t.Fatalf("block %q ends inside a line", block)
			}
		}
		want, tooLong := "", false
		for line := range strings.Lines(text) {
			if tooLong = len(strings.TrimSuffix(line, "\n")) > limit; tooLong {
				break
			}
			want += line
		}
		if _, refused := errors.AsType[*LimitError](err); refused != tooLong || string(got) != want {
			t.Fatalf("got %q, %v; want %q", got, err, want)
		}
	})
}

func TestPiecesAreTheLinesOnce(t *testing.T) {
	path, buf := filepath.Join(t.TempDir(), "f"), make([]byte, BlockSize)
	rapid.Check(t, func(t *rapid.T) {
		limit := rapid.SampledFrom([]int{1, 5, 3 * overhang}).Draw(t, "limit")
		text, want, tooLong := "", "", false
		for len(text) <= 4*limit {
			length := rapid.OneOf(rapid.IntRange(0, limit), rapid.IntRange(limit-1, limit+1)).Draw(t, "length")
			text += strings.Repeat("a", length) + "\n"
			if tooLong = tooLong || length > limit; !tooLong {
				want = text
			}
		}
		if rapid.Bool().Draw(t, "unended") {
			if text = text[:len(text)-1]; !tooLong {
				want = text
			}
		}
		writeErr := os.WriteFile(path, []byte(rapid.SampledFrom([]string{"", "\ufeff"}).Draw(t, "mark")+text), 0o666)
		r, err := Open(path, Options{MaxLine: limit})
		if err := errors.Join(writeErr, err); err != nil {
			t.Fatal(err)
		}
		defer r.Close()
		var got, piece []byte
		for i := 0; i < r.Pieces() && err == nil; i++ {
			piece, err = r.Piece(i, buf)
			got = append(got, piece...)
		}
		if _, refused := errors.AsType[*LimitError](err); refused != tooLong || string(got) != want {
			t.Fatalf("got %d bytes, %v; want %d", len(got), err, len(want))
		}
	})
}

func TestShortLineIsNotHeldBack(t *testing.T) {
	for _, opts := range []Options{{}, {Encoding: named(t, "latin1")}} {
		for _, line := range []string{"\n", "(\n", "é\n"} {
			r, err := NewReader(io.MultiReader(strings.NewReader(line), readerThatFails{t}), "f", opts)
			if err != nil {
				t.Fatal(err)
			}
			if block, err := r.Block(make([]byte, 100)); string(block) != line || err != nil {
				t.Errorf("got %q, %v", block, err)
			}
		}
	}
}

type readerThatFails struct{ t *testing.T }

func (r readerThatFails) Read([]byte) (int, error) {
	r.t.Error("waited for more input with a line in hand")
	return 0, io.EOF
}

func TestLimitsAreNamed(t *testing.T) {
	sparse := filepath.Join(t.TempDir(), "list")
	if err := errors.Join(os.WriteFile(sparse, nil, 0o666), os.Truncate(sparse, listSize.Max+1)); err != nil {
		t.Fatal(err)
	}
	_, tooBig := ReadList(sparse, Options{})
	_, tooMany := listOf(strings.Repeat("\n", int(listEntries.Max)+1), Options{})
	_, tooWide := readText(strings.NewReader("\x28\xb5\x2f\xfd\x00\xa8\x01\x00\x00"), Options{})
	_, tooLong := readText(strings.NewReader(pack(t, Gzip, strings.Repeat("a", 2<<20))), Options{})
	for want, err := range map[string]error{
		"over the list size limit of":                   tooBig,
		"over the list entries limit of 50000000 lines": tooMany,
		"over the zstd window limit of 512 MiB":         tooWide,
		"over the test limit of 1 MiB":                  tooLong,
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func FuzzReader(f *testing.F) {
	for _, seed := range []string{"a\r\nb", "\xff\xfea\x00", "caf\xe9", pack(f, Gzip, "a\n"), pack(f, Zstd, "a\n")} {
		f.Add([]byte(seed), uint8(len(seed)))
	}
	encodings := []Encoding{{}, named(f, "latin1"), named(f, "utf-16be"), named(f, "shift_jis")}
	f.Fuzz(func(t *testing.T, stored []byte, pick uint8) {
		opts := Options{Encoding: encodings[int(pick)%len(encodings)]}
		text, err := readText(bytes.NewReader(stored), opts)
		if err != nil {
			return
		}
		var want []string
		for line := range strings.Lines(text) {
			if body, ended := strings.CutSuffix(line, "\n"); ended {
				line = strings.TrimSuffix(body, "\r")
			}
			want = append(want, line)
		}
		r, err := NewReader(bytes.NewReader(stored), "f", opts)
		if err != nil {
			t.Fatal(err)
		}
		defer r.Close()
		var got []string
		for line, err := range r.Lines() {
			if err != nil {
				t.Fatal(err)
			}
			got = append(got, string(line))
		}
		if !slices.Equal(got, want) {
			t.Fatalf("lines %q, want %q", got, want)
		}
	})
}

func FuzzList(f *testing.F) {
	for _, seed := range []string{"a\r\n\nb", "a\rb\r", "\ufeffé", "a\x00\n\x00", "\xff"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, stored string) {
		if _, err := readText(strings.NewReader(stored), Options{}); err != nil {
			return
		}
		l, err := listOf(stored, Options{})
		if err != nil {
			if !strings.Contains(err.Error(), "--encoding") && !strings.Contains(err.Error(), "not a list") {
				t.Fatalf("refused with no advice: %v", err)
			}
			return
		}
		for _, entry := range l.Entries {
			if entry == "" || !utf8.ValidString(entry) || strings.Contains(entry, "\n") || strings.HasSuffix(entry, "\r") {
				t.Fatalf("entry %q", entry)
			}
		}
	})
}

func TestNULEnds(t *testing.T) {
	r, err := NewReader(strings.NewReader("a\x00b\x00\x00c\n\r\x00d"), "list", Options{NULEnds: true, Warn: func(err error) { t.Error(err) }})
	if err != nil {
		t.Fatal(err)
	}
	got := ""
	for line, err := range r.Lines() {
		if err != nil {
			t.Fatal(err)
		}
		got += string(line) + "|"
	}
	if want := "a|b||c\n\r|d|"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
