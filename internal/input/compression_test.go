package input

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"hash/crc32"
	"io"
	"math/rand/v2"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/ulikunitz/xz"
)

func fromHex(s string) string {
	b, err := hex.DecodeString(s)
	if err != nil {
		panic(err)
	}
	return string(b)
}

// What the bzip2 and xz programs wrote.
var (
	needleBzip2 = fromHex("425a68393141592653598f81fe2800000341000010060520002183419a0ab4038bb9229c284847c0ff1400")
	threeBlocks = fromHex("fd377a585a0000016922de3602c0100c21011600bebfe82801000b6162636465666768696a616200a9de2feb02c0100c" +
		"21011600bebfe82801000b636465666768696a616263640064226b8e02c00b0721011600f77c293601000665666768696a0a000056be0e77" +
		"0003200c200c1b07a025ec083e300d8b020000000001595a")
	x86Filter      = fromHex("fd377a585a000004e6d6b44602010400210116000d86351f010001610a00000013473fb8939d45d400011a02dc2ea57e1fb6f37d010000000004595a")
	hugeDictionary = fromHex("fd377a585a000004e6d6b44602002101240000005e1fc7f9010001610a00000013473fb8939d45d400011a02dc2ea57e1fb6f37d010000000004595a")
)

// member returns a gzip member with a header that has these flags and this variable part.
func member(t *testing.T, flags byte, fields, text string) string {
	header := []byte("\x1f\x8b\x08?TIME\x02\x03" + fields)
	if header[gzipFlagsAt] = flags; flags&gzipHasChecksum != 0 {
		header = binary.LittleEndian.AppendUint16(header, uint16(crc32.ChecksumIEEE(header)))
	}
	return string(header) + pack(t, Gzip, text)[gzipFixedSize:]
}

func bgzfBlock(t *testing.T, text string) string {
	return member(t, gzipHasExtra, "\x06\x00BC\x02\x00??", text)
}

func TestOddButValidPacking(t *testing.T) {
	padding, letters := strings.Repeat("\x00", 512), strings.Repeat("abcdefghij", 3)+"\n"
	comment := strings.Repeat("c", 100_000) + "\x00"
	for i, c := range []struct{ stored, want string }{
		{pack(t, Gzip, "a\n") + padding, "a\n"},
		{pack(t, Gzip, "a\n") + "\x00" + pack(t, Gzip, "b\n") + "\x00", "a\nb\n"},
		{member(t, gzipHasName|gzipHasComment|gzipHasChecksum, comment+comment, "a\n"), "a\n"},
		{pack(t, Gzip, "a\n") + member(t, gzipHasComment, comment, "b\n"), "a\nb\n"},
		{bgzfBlock(t, "a\n") + bgzfEnd + bgzfBlock(t, "b\n") + bgzfEnd + padding, "a\nb\n"},
		{needleBzip2 + needleBzip2 + padding, "needle\nneedle\n"},
		{"BZh9\x17\x72\x45\x38\x50\x90\x00\x00\x00\x00", ""},
		{threeBlocks + padding + threeBlocks + padding, letters + letters},
		{pack(t, XZ, ""), ""},
		{"BZh9 is a word\n", "BZh9 is a word\n"},
		{"BZ", "BZ"},
		{"P*M", "P*M"},
	} {
		for _, src := range []io.Reader{strings.NewReader(c.stored), iotest.OneByteReader(strings.NewReader(c.stored))} {
			if got, err := readText(src, Options{Warn: func(err error) { t.Error(i, err) }}); got != c.want || err != nil {
				t.Errorf("case %d: got %q, %v", i, got, err)
			}
		}
	}
}

// noise returns text of which parts pack well and parts do not.
func noise(size int) string {
	text, random := bytes.Repeat([]byte("some words\n"), size/11), rand.New(rand.NewPCG(1, 2))
	for i := range len(text) / 2 {
		text[len(text)/4+i] = byte(random.Uint32())
	}
	return string(text)
}

func TestXZWithEveryKindOfChunkAndCheck(t *testing.T) {
	text := noise(300_000)
	for _, config := range []xz.WriterConfig{{NoCheckSum: true}, {CheckSum: xz.SHA256, BlockSize: 2000}} {
		var packed bytes.Buffer
		config.DictCap = 1 << 16
		w, err := config.NewWriter(&packed)
		if err == nil {
			_, err = io.WriteString(w, text)
			err = errors.Join(err, w.Close())
		}
		if got, readErr := readText(&packed, Options{}); got != text || errors.Join(err, readErr) != nil {
			t.Errorf("%+v: %d bytes, %v, %v", config, len(got), err, readErr)
		}
	}
}

func TestEveryCutIsNamed(t *testing.T) {
	for _, whole := range []string{needleBzip2, threeBlocks, bgzfBlock(t, "a\n") + bgzfBlock(t, "b\n") + bgzfEnd} {
		for n := 5; n < len(whole); n++ {
			if _, err := readText(strings.NewReader(whole[:n]), Options{}); err == nil || !strings.Contains(err.Error(), "data is cut off") {
				t.Errorf("%.6q cut to %d bytes: %v", whole, n, err)
			}
		}
	}
}

func TestPackingThatIsRefused(t *testing.T) {
	small := Options{Memory: func() int64 { return 16 << 20 }}
	for _, c := range []struct {
		stored string
		opts   Options
		want   string
	}{
		{x86Filter, Options{}, "filter other than LZMA2"},
		{hugeDictionary, Options{}, "over the xz dictionary limit of 512 MiB"},
		{pack(t, XZ, "a") + hugeDictionary, Options{}, "over the xz dictionary limit of 512 MiB"},
		{threeBlocks, small, "over the xz dictionary limit of 4 MiB, which is what memory allows"},
		{"\x28\xb5\x2f\xfd\x00\x70\x01\x00\x00", small, "over the zstd window limit of 4 MiB"},
		{pack(t, Gzip, "a\n") + "\x00\x00and more", Options{}, "gzip data is corrupt"},
		{needleBzip2 + "and more", Options{}, "bzip2 data is corrupt"},
	} {
		if _, err := readText(strings.NewReader(c.stored), c.opts); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}

// warnings returns the text of a file, and all that Warn hears of it.
func warnings(t *testing.T, stored string, opts Options) (text, heard string) {
	t.Helper()
	opts.Warn = func(err error) { heard += err.Error() + "\n" }
	text, err := readText(strings.NewReader(stored), opts)
	if err != nil {
		t.Fatal(err)
	}
	return text, heard
}

func TestFormatsThatAreNotReadAreNamed(t *testing.T) {
	for stored, want := range map[string]string{
		"PK\x03\x04\x14\x00":                "f: zip data is not unpacked",
		"7z\xbc\xaf\x27\x1c\x00\x04":        "7z data",
		"\x04\x22\x4d\x18\x64\x40":          "lz4 data",
		"\x5d\x00\x00\x80\x00\xff":          "lzma data",
		"\x5d\x00\x00\x00\x04\xff":          "lzma data",
		"%PDF-1.7\n":                        "PDF data",
		pack(t, Gzip, "PK\x03\x04\x14\x00"): "zip data inside gzip",
		pack(t, Zstd, needleBzip2):          "bzip2 data inside zstd",
	} {
		if _, heard := warnings(t, stored, Options{}); !strings.Contains(heard, want) || strings.Count(heard, "\n") != 1 {
			t.Errorf("got %q, want %q", heard, want)
		}
		if _, heard := warnings(t, stored, Options{Raw: true}); heard != "" {
			t.Errorf("raw: %s", heard)
		}
		if _, err := listOf(stored, Options{}); err == nil || !strings.Contains(err.Error(), "not a list") {
			t.Errorf("%s as a list: %v", want, err)
		}
	}
}

// repacked returns text packed as stored is.
func repacked(stored, text string, warn func(error)) (string, error) {
	r, err := NewReader(strings.NewReader(stored), "f", Options{Warn: warn})
	if err != nil {
		return "", err
	}
	defer r.Close()
	var out strings.Builder
	w, err := r.Repack(&out)
	if err != nil {
		return "", err
	}
	_, readErr := io.Copy(io.Discard, r)
	_, err = io.WriteString(w, text)
	err = errors.Join(readErr, err, w.Close())
	return out.String(), err
}

func TestRepackKeepsTheHeader(t *testing.T) {
	text, metadata := noise(200_000), "\x5e\x2a\x4d\x18\x02\x00\x00\x00hi"
	const fields = "\x06\x00XY\x02\x00hiname\xe9\x00comment\x00"
	for stored, headerSize := range map[string]int{
		member(t, 0x1f, fields, "a"):  gzipFixedSize + len(fields) + 2,
		bgzfBlock(t, "a") + bgzfEnd:   16,
		metadata + pack(t, Zstd, "a"): len(metadata) + len(zstdMagic),
		threeBlocks:                   xz.HeaderLen,
	} {
		packed, err := repacked(stored, text, func(err error) { t.Error(err) })
		got, readErr := readText(strings.NewReader(packed), Options{})
		if err != nil || readErr != nil || got != text || !strings.HasPrefix(packed, stored[:headerSize]) {
			t.Errorf("%.30q became %.30q, %v, %v", stored, packed, err, readErr)
		}
	}
}

func TestRepackedBGZFHasBlocksThatStandAlone(t *testing.T) {
	want := noise(300_000)
	packed, err := repacked(bgzfEnd, want, nil)
	if err != nil || !strings.HasSuffix(packed, bgzfEnd) {
		t.Fatal(err)
	}
	var got bytes.Buffer
	for packed != "" {
		size := int(binary.LittleEndian.Uint16([]byte(packed[16:18]))) + 1
		block, err := gzip.NewReader(strings.NewReader(packed[:size]))
		if err != nil {
			t.Fatal(err)
		}
		if n, err := got.ReadFrom(block); n > 1<<16 || err != nil {
			t.Fatalf("a block of %d bytes, %v", n, err)
		}
		packed = packed[size:]
	}
	if got.String() != want {
		t.Error("the text differs")
	}
}

func TestWhatRepackCannotKeep(t *testing.T) {
	const seekTable = "\x5e\x2a\x4d\x18\x09\x00\x00\x00\x00\x00\x00\x00\x00\xb1\xea\x92\x8f"
	for stored, want := range map[string]string{
		needleBzip2: "f: bzip2 cannot be written",
		member(t, gzipHasExtra, "\x06\x00RA\x02\x00\x01\x00", "a"): "f: dictzip cannot be written",
		pack(t, Zstd, "a") + seekTable:                             "seekable zstd cannot be written",
	} {
		if _, err := repacked(stored, "b", nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	var heard error
	if _, err := repacked(pack(t, Gzip, "a")+pack(t, Gzip, "b"), "c", func(err error) { heard = err }); err != nil || heard == nil {
		t.Errorf("joined members: %v, and the warning %v", err, heard)
	}
}
