package input

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"
)

// marks lists the byte-order marks, each before any that is its prefix.
var marks = []struct {
	bytes string
	Encoding
}{
	{"\xef\xbb\xbf", Encoding{name: "utf-8"}},
	{"\xff\xfe\x00\x00", Encoding{name: "utf-32le", codec: utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)}},
	{"\x00\x00\xfe\xff", Encoding{name: "utf-32be", codec: utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)}},
	{"\xff\xfe", Encoding{name: "utf-16le", codec: unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)}},
	{"\xfe\xff", Encoding{name: "utf-16be", codec: unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)}},
}

// extendsASCII reports whether ASCII bytes stand for themselves.
func (e Encoding) extendsASCII() bool {
	ascii := make([]byte, utf8.RuneSelf)
	for i := range ascii {
		ascii[i] = byte(i)
	}
	decoded, err := e.codec.NewDecoder().Bytes(ascii)
	return err == nil && bytes.Equal(decoded, ascii)
}

func withAdvice(err error, encoding string) error {
	return fmt.Errorf("%w; name its encoding (--encoding %s) or take its bytes as they are (--raw)", err, encoding)
}

// NotUTF8 returns the complaint about a file whose text is not UTF-8.
func NotUTF8() error { return withAdvice(errors.New("not valid UTF-8"), "windows-1252, say") }

// ErrTextNotUTF8 is the warning for when non-ASCII patterns meet such a file.
var ErrTextNotUTF8 = fmt.Errorf("non-ASCII patterns may be missed: %w", NotUTF8())

// ErrReplacementsInUTF8 is the warning for when non-ASCII replacements meet one.
var ErrReplacementsInUTF8 = fmt.Errorf("replacements are written in UTF-8: %w", NotUTF8())

// chooseDecoder takes the mark off r.stored and sets r.decoder.
func (r *Reader) chooseDecoder() {
	for _, mark := range marks {
		if r.stored.fill(mark.bytes); r.stored.startsWith(mark.bytes) {
			r.mark, r.stored.head = []byte(mark.bytes), r.stored.head[len(mark.bytes):]
			r.decoder = newDecoder(mark.Encoding)
			return
		}
	}
	named, head := r.opts.Encoding, r.stored.head
	if named.eitherOrder > 0 {
		for more := true; more && len(r.stored.head) < named.eitherOrder; {
			more = r.stored.more()
		}
		head = r.stored.head
		named = likelierOrder(head, named.eitherOrder)
	}
	r.doubtEncoding(named, head)
	switch {
	case named.codec == nil:
	case named.extendsASCII():
		r.decoder = &decoder{Encoding: named}
	case !validPrefix(head), bytes.Contains(head, []byte{0}),
		ASCII(head) && (named.codec == japanese.ISO2022JP || !bytes.Contains(head, []byte("\n"))):
		// Not UTF-8, or nothing that UTF-16, say, would have spelled otherwise.
		r.decoder = newDecoder(named)
	}
}

// doubtEncoding warns if head looks like UTF-16 or UTF-32 that named would misread.
func (r *Reader) doubtEncoding(named Encoding, head []byte) {
	if r.opts.Warn == nil || r.opts.NULEnds || r.unread != nil {
		return
	}
	if guess := guessUnmarked(head); guess != "" && unicodeNamed(guess).codec != named.codec {
		r.warn(unmarked(guess))
	}
}

// A decoder turns stored bytes into UTF-8.
//
// One --encoding serves a list and many texts, of which some are usually UTF-8
// already, and decoding those would silently lose every match. So where the
// encoding extends ASCII, the decoder passes ASCII through and decides at the
// first other byte: text in a legacy encoding is next to never valid UTF-8.
type decoder struct {
	Encoding
	transform.NopResetter
	chosen transform.Transformer // nil until decided
	lost   bool                  // invalid bytes were read as U+FFFD
}

func newDecoder(e Encoding) *decoder {
	if e.codec == nil {
		return nil
	}
	return &decoder{Encoding: e, chosen: e.codec.NewDecoder()}
}

func (d *decoder) Transform(dst, src []byte, atEOF bool) (nDst, nSrc int, err error) {
	if d.chosen != nil {
		return d.decode(dst, src, atEOF)
	}
	n := slices.IndexFunc(src, func(b byte) bool { return b >= utf8.RuneSelf })
	if n < 0 {
		return transform.Nop.Transform(dst, src, atEOF)
	}
	// The evidence is all that has arrived, which must be a line or headSize bytes.
	evidence := src[n:]
	if n > 0 || !atEOF && len(evidence) < headSize && !bytes.Contains(evidence, []byte("\n")) {
		if nDst, nSrc, err = transform.Nop.Transform(dst, src[:n], false); err != nil || n == 0 {
			return nDst, nSrc, cmp.Or(err, transform.ErrShortSrc)
		}
		moreDst, moreSrc, err := d.Transform(dst[n:], evidence, atEOF)
		return n + moreDst, n + moreSrc, err
	}
	isUTF8 := utf8.Valid(evidence) || !atEOF && validPrefix(evidence)
	if _, singleByte := d.codec.(*charmap.Charmap); !singleByte {
		// A short word in a two-byte encoding is valid UTF-8 too often, but
		// UTF-8 spells those scripts in three bytes.
		isUTF8 = isUTF8 && slices.Max(evidence) >= 0xe0
	}
	if isUTF8 {
		d.Encoding, d.chosen = Encoding{}, transform.Nop
	} else {
		d.chosen = d.codec.NewDecoder()
	}
	return d.decode(dst, src, atEOF)
}

var replacementChar = []byte("\ufffd")

// decode runs the chosen decoder. That has no error for invalid bytes, so they
// are known by a U+FFFD in the text which the stored bytes do not spell.
func (d *decoder) decode(dst, src []byte, atEOF bool) (nDst, nSrc int, err error) {
	nDst, nSrc, err = d.chosen.Transform(dst, src, atEOF)
	if d.codec == nil || d.lost {
		return nDst, nSrc, err
	}
	if made := bytes.Count(dst[:nDst], replacementChar); made > 0 {
		spelled, unspellable := d.codec.NewEncoder().Bytes(replacementChar)
		d.lost = unspellable != nil || made > bytes.Count(src[:nSrc], spelled)
	}
	return nDst, nSrc, err
}

// loss returns the complaint about the invalid bytes decoded so far, or nil.
func (d *decoder) loss() error {
	if d == nil || !d.lost {
		return nil
	}
	return fmt.Errorf("not valid %s; name another encoding (--encoding) or take its bytes as they are (--raw)", d.name)
}

// validPrefix reports whether text is UTF-8 but for a last character cut short.
func validPrefix(text []byte) bool { return utf8.Valid(wholeCharacters(text)) }

// wholeCharacters returns text without a last character that is cut short.
func wholeCharacters(text []byte) []byte {
	for cut := max(0, len(text)-utf8.UTFMax+1); cut < len(text); cut++ {
		if !utf8.FullRune(text[cut:]) {
			return text[:cut]
		}
	}
	return text
}
