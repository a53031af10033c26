package input

import (
	"bytes"
	"encoding/binary"
	"slices"
	"strings"
	"sync"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/traditionalchinese"
)

// A repertoire is the codes beyond ASCII that an encoding's name stands for,
// where its decoder knows more.
type repertoire struct {
	ranges   []uint32 // the first and the last code of each, its bytes in stored order
	minTrail byte     // the least last byte of a code of several

	once  sync.Once
	codes map[rune]string // the first code that decodes to each character
}

// repertoireOf returns what may be written in the encoding that goes by names,
// or nil if that is all that its codec has.
func repertoireOf(codec encoding.Encoding, names string) *repertoire {
	has := func(parts ...string) bool {
		return slices.ContainsFunc(parts, func(part string) bool { return strings.Contains(names, part) })
	}
	switch {
	case codec == charmap.Windows1252 && has("ascii", "ansi_x3"):
		return &repertoire{}
	case codec == charmap.Windows1252 && !has("1252"), codec == charmap.Windows1254 && !has("1254"),
		codec == charmap.Windows874 && !has("874"):
		return &repertoire{ranges: []uint32{0xa0, 0xff}}
	case codec == charmap.KOI8U && !has("koi8-ru"):
		return &repertoire{ranges: []uint32{0x80, 0xad, 0xaf, 0xbd, 0xbf, 0xff}}
	case codec == japanese.ShiftJIS && !has("31j", "932"):
		return &repertoire{ranges: []uint32{0xa1, 0xdf, 0x8140, 0x84be, 0x889f, 0xeaa4}}
	case codec == japanese.EUCJP && !has("932"):
		return &repertoire{ranges: []uint32{0x8ea1, 0x8edf, 0xa1a1, 0xa8c0, 0xb0a1, 0xf4a6, 0x8fa2a1, 0x8fedfe}, minTrail: 0xa1}
	case codec == korean.EUCKR && !has("windows-949"):
		return &repertoire{ranges: []uint32{0xa1a1, 0xfdfe}, minTrail: 0xa1}
	case codec == simplifiedchinese.GBK && (has("2312") || !has("gbk", "936")):
		return &repertoire{minTrail: 0xa1, ranges: []uint32{
			0xa1a1, 0xa1fe, 0xa2b1, 0xa2e2, 0xa2e5, 0xa6d8, 0xa7a1, 0xa8ba, 0xa8c5, 0xf7fe,
		}}
	// The encoder of Big5 prefers Hong Kong's codes even for characters that have a usual one.
	case codec == traditionalchinese.Big5 && has("hkscs"):
		return &repertoire{ranges: []uint32{0xa440, 0xc67e, 0xa140, 0xf9fe, 0x8740, 0xfefe}}
	case codec == traditionalchinese.Big5 && has("950"):
		return &repertoire{ranges: []uint32{0xa440, 0xc67e, 0xa140, 0xa3bf, 0xa3e1, 0xa3e1, 0xc940, 0xf9fe}}
	case codec == traditionalchinese.Big5:
		return &repertoire{ranges: []uint32{0xa440, 0xc67e, 0xa140, 0xa3bf, 0xc940, 0xf9d5}}
	}
	return nil
}

// code returns the bytes of a character, or "" if it has none.
func (r *repertoire) code(codec encoding.Encoding, c rune) string {
	r.once.Do(func() {
		r.codes = map[rune]string{}
		decoder := codec.NewDecoder()
		for bounds := range slices.Chunk(r.ranges, 2) {
			for code := bounds[0]; code <= bounds[1]; code++ {
				stored := bytes.TrimLeft(binary.BigEndian.AppendUint32(nil, code), "\x00")
				text, _ := decoder.Bytes(stored) // an invalid code gives U+FFFD
				c, size := utf8.DecodeRune(text)
				if c != utf8.RuneError && size == len(text) && byte(code) >= r.minTrail && r.codes[c] == "" {
					r.codes[c] = string(stored)
				}
			}
		}
	})
	if c < utf8.RuneSelf {
		return string(c)
	}
	return r.codes[c]
}

// encode returns text as e stores it, or false if it cannot. A character that e
// lacks is written in another spelling: windows-1258 has ệ only as ê and a dot.
func (e Encoding) encode(text []byte) (stored []byte, ok bool) {
	if stored, ok = e.encodeAsSpelled(text); ok {
		return stored, true
	}
	stored = nil
	for _, character := range characters(string(text)) {
		var code []byte
		for _, form := range equivalents(character) {
			if code, ok = e.encodeAsSpelled([]byte(form)); ok {
				break
			}
		}
		if !ok {
			return nil, false
		}
		stored = append(stored, code...)
	}
	return stored, true
}

func (e Encoding) encodeAsSpelled(text []byte) (stored []byte, ok bool) {
	if !utf8.Valid(text) {
		return nil, false
	}
	if e.writes == nil && e.twins == nil {
		stored, err := e.codec.NewEncoder().Bytes(text)
		return stored, err == nil
	}
	for _, c := range string(text) {
		code := e.code(c)
		if code == "" && e.twins != nil {
			code = e.code(e.twins.decoded(c))
		}
		if code == "" {
			return nil, false
		}
		stored = append(stored, code...)
	}
	return stored, true
}

func (e Encoding) code(c rune) string {
	if e.writes != nil {
		return e.writes.code(e.codec, c)
	}
	code, err := e.codec.NewEncoder().String(string(c))
	if err != nil {
		return ""
	}
	return code
}

// Twins are pairs of characters that share a code. The national standard, and so
// iconv and the keyboards of most systems, has the one; Windows, and so the
// decoder, has the other.
type twins struct{ standard, windows []rune }

func twinsOf(codec encoding.Encoding) *twins {
	const jis, jisOnWindows = "\u301c\u2016\u2212\u2014\u00a2\u00a3\u00ac", "\uff5e\u2225\uff0d\u2015\uffe0\uffe1\uffe2"
	var standard, windows string
	switch codec {
	case japanese.ShiftJIS:
		standard, windows = jis+"\u00a5\u203e", jisOnWindows+`\~`
	case japanese.EUCJP, japanese.ISO2022JP:
		standard, windows = jis, jisOnWindows
	case simplifiedchinese.GBK:
		standard, windows = "\u30fb\u2015", "\u00b7\u2014"
	case traditionalchinese.Big5:
		standard, windows = "\u2022\uff64\u203e\u223c\u2641\u2609\u00a5\u00a2\u00a3", "\u2027\ufe51\u00af\uff5e\u2295\u2299\uffe5\uffe0\uffe1"
	default:
		return nil
	}
	return &twins{standard: []rune(standard), windows: []rune(windows)}
}

// decoded returns what the decoder makes of the code of c.
func (t *twins) decoded(c rune) rune {
	if i := slices.Index(t.standard, c); i >= 0 {
		return t.windows[i]
	}
	return c
}

// typed is the reverse of decoded, but leaves ASCII alone.
func (t *twins) typed(c rune) rune {
	if i := slices.Index(t.windows, c); i >= 0 && c >= utf8.RuneSelf {
		return t.standard[i]
	}
	return c
}
