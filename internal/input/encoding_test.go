package input

import (
	"errors"
	"io"
	"slices"
	"strings"
	"testing"
)

func TestANameWritesOnlyWhatItMeans(t *testing.T) {
	for _, c := range []struct{ name, text, want string }{ // "" for an error
		{"us-ascii", "é", ""}, {"ascii", "é", ""}, {"cp20127", "é", ""}, {"ascii", "e", "e"},
		{"iso-8859-1", "€", ""}, {"latin-1", "“", ""}, {"latin1", "é", "\xe9"}, {"cp1252", "€", "\x80"},
		{"latin5", "€", ""}, {"latin5", "ğ", "\xf0"}, {"windows-1254", "€", "\x80"},
		{"tis-620", "€", ""}, {"tis-620", "ก", "\xa1"}, {"cp874", "€", "\x80"},
		{"cp1258", "Việt có", "Vi\xea\xf2t c\xf3"}, {"latin1", "e\u0301", "\xe9"}, {"latin1", "ệ", ""}, {"latin1", "é\xff", ""},
		{"koi8-u", "ў", ""}, {"koi8-u", "є", "\xa4"},
		{"shift_jis", "①", ""}, {"shift_jis", "髙", ""}, {"cp932", "①", "\x87\x40"}, {"shift_jis", "日ｱ", "\x93\xfa\xb1"},
		{"shift_jis", "1〜2", "1\x81\x602"}, {"cp932", "〜～", "\x81\x60\x81\x60"},
		{"euc-jp", "①", ""}, {"euc-jp", "日ｱ−丂", "\xc6\xfc\x8e\xb1\xa1\xdd\x8f\xb0\xa1"},
		{"euc-kr", "똠", ""}, {"euc-kr", "한", "\xc7\xd1"}, {"cp949", "똠", "\x8c\x63"},
		{"gb2312", "體", ""}, {"gb2312", "体", "\xcc\xe5"}, {"gbk", "體", "\xf3\x77"}, {"cp936", "體", "\xf3\x77"},
		{"big5", "包十", "\xa5\x5d\xa4\x51"}, {"big5", "€", ""}, {"cp950", "€", "\xa3\xe1"}, {"cp950", "嘅", ""},
		{"big5-hkscs", "包嘅", "\xa5\x5d\x9d\xef"},
	} {
		if got, ok := named(t, c.name).encode([]byte(c.text)); string(got) != c.want || ok != (c.want != "") {
			t.Errorf("%s in %s: got %q, want %q", c.text, c.name, got, c.want)
		}
	}
}

func TestEveryOtherNameIsKnown(t *testing.T) {
	for _, pair := range strings.Fields(otherNames) {
		name, registered, _ := strings.Cut(pair, "=")
		for _, prefix := range []string{"", "CP", "windows-"} {
			if named(t, prefix+name).codec != named(t, registered).codec {
				t.Errorf("%s%s is not %s", prefix, name, registered)
			}
		}
	}
}

func TestTwinsMatchEachOther(t *testing.T) {
	for _, c := range []struct{ name, typed, stored string }{
		{"shift_jis", "1〜2", "1\x81\x602"}, {"cp932", "−¥5", "\x81\x7c\x5c5"}, {"euc-jp", "‖¢£¬", "\xa1\xc2\xa1\xf1\xa1\xf2\xa2\xcc"},
		{"gb2312", "卡・马", "\xbf\xa8\xa1\xa4\xc2\xed"}, {"big5", "•∼", "\xa1\x45\xa1\xe3"},
	} {
		opts := Options{Encoding: named(t, c.name)}
		text, _ := warnings(t, c.stored, opts)
		if !slices.Contains(opts.Spellings(c.typed, always), text) || opts.Compose(c.typed) != opts.Compose(text) {
			t.Errorf("%s: %q does not match %q", c.name, c.typed, text)
		}
	}
	if others := (Options{Encoding: named(t, "sjis")}).Spellings("1～2", always); !slices.Equal(others, []string{"1～2", "1〜2"}) {
		t.Errorf("a list in Shift_JIS, for a text in UTF-8: %q", others)
	}
}

func TestByteOrderWithNoMark(t *testing.T) {
	for _, text := range []string{"needle\n", "needle", "привет", "你好世界\n", "こんにちは", "한국어 텍스트\r\n"} {
		for _, name := range []string{"utf-16le", "utf-16be", "utf-32le", "utf-32be"} {
			stored := encode(t, name, text)
			if got, heard := warnings(t, stored, Options{Encoding: named(t, name[:len("utf-16")])}); got != text || heard != "" {
				t.Errorf("%q in %s reads as %q, %s", text, name, got, heard)
			}
			if text == "こんにちは" && strings.Contains(name, "16") {
				continue // with no line end it could be anything
			}
			for _, wrong := range []string{"utf-8", "latin1", "utf-16le", "utf-16be", "utf-32le", "utf-32be"} {
				if _, heard := warnings(t, stored, Options{Encoding: named(t, wrong)}); strings.Contains(heard, "--encoding "+name) == (wrong == name) {
					t.Errorf("%q in %s, named as %s: %q", text, name, wrong, heard)
				}
			}
		}
	}
}

func TestLinesThatEndInCR(t *testing.T) {
	long := strings.Repeat("x", 5000)
	for text, want := range map[string]int{
		"a\rb\r": 1, long + "\rb": 1, "a\r\nb\r\n": 0, long + "\r" + long + "\n": 0, "a": 0, "\rsome binary\x00": 0,
	} {
		if _, heard := warnings(t, text, Options{}); strings.Count(heard, "CR alone") != want {
			t.Errorf("%.10q: %q", text, heard)
		}
		for _, opts := range []Options{{Raw: true}, {NULEnds: true}, {AnyEnds: true}} {
			if _, heard := warnings(t, text, opts); heard != "" {
				t.Errorf("%.10q with %+v: %q", text, opts, heard)
			}
		}
	}
}

func TestMemoryLowersTheLimits(t *testing.T) {
	opts := Options{Memory: func() int64 { return 40 << 20 }}
	r, err := NewReader(strings.NewReader(strings.Repeat("a", 9<<20)), "f", opts)
	if err == nil {
		_, err = r.Block(make([]byte, BlockSize))
	}
	_, tooBig := listOf(strings.Repeat("a", 6<<20), opts)
	_, tooMany := listOf(strings.Repeat("a\n", 1<<20), opts)
	for want, err := range map[string]error{"line length limit of 8 MiB": err, "list size limit of 5 MiB": tooBig, "list entries limit": tooMany} {
		if err == nil || errors.Is(err, io.EOF) || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), "memory") {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
