package input

import (
	"errors"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/unicode"
)

// An Encoding is a character encoding. The zero value is UTF-8. A pointer to
// one is a flag value.
//
// It reads as browsers do, which take many names for a larger set that Windows
// has: latin1 for windows-1252, say. It writes only what the name itself means.
type Encoding struct {
	name   string
	codec  encoding.Encoding // nil for UTF-8
	writes *repertoire       // nil for all that codec can
	twins  *twins            // nil if there are none

	// eitherOrder is the bytes in a unit of UTF-16 or UTF-32 whose name gives no byte order.
	eitherOrder int
}

// otherNames pairs Windows' code pages, and a few more names that neither browsers
// nor the IANA have, with a name that one of them has.
const otherNames = " 37=ibm037 037=ibm037 437=ibm437 850=ibm850 852=ibm852 855=ibm855 858=ibm00858 860=ibm860 862=ibm862" +
	" 863=ibm863 865=ibm865 866=ibm866 874=windows-874 932=windows-31j 936=gbk 949=windows-949 950=big5 1047=ibm1047" +
	" 1140=ibm01140 1200=utf-16le 1201=utf-16be 1250=windows-1250 1251=windows-1251 1252=windows-1252" +
	" 1253=windows-1253 1254=windows-1254 1255=windows-1255 1256=windows-1256 1257=windows-1257 1258=windows-1258" +
	" 10000=macintosh 10007=x-mac-cyrillic 12000=utf-32le 12001=utf-32be 20127=us-ascii 20866=koi8-r 20932=euc-jp" +
	" 20936=gb2312 21866=koi8-u 28591=iso-8859-1 28592=iso-8859-2 28593=iso-8859-3 28594=iso-8859-4 28595=iso-8859-5" +
	" 28596=iso-8859-6 28597=iso-8859-7 28598=iso-8859-8 28599=iso-8859-9 28603=iso-8859-13 28605=iso-8859-15" +
	" 50220=iso-2022-jp 51932=euc-jp 51936=gb2312 51949=euc-kr 54936=gb18030 65001=utf-8" +
	" utf8sig=utf-8 utf8bom=utf-8 macroman=macintosh maccyrillic=x-mac-cyrillic uhc=windows-949 euccn=gb2312" +
	" eucjp=euc-jp euckr=euc-kr shiftjis=shift_jis koi8r=koi8-r koi8u=koi8-u latin9=iso-8859-15 "

// otherName returns the registered name for one in otherNames, or "".
func otherName(bare string) string {
	for _, prefix := range []string{"cp", "windows", "win", "ms", "ibm"} {
		bare = strings.TrimPrefix(bare, prefix)
	}
	_, rest, _ := strings.Cut(otherNames, " "+bare+"=")
	name, _, _ := strings.Cut(rest, " ")
	return name
}

// Set chooses the encoding by a name that browsers, the IANA or Windows give it.
func (e *Encoding) Set(name string) error {
	name = strings.ToLower(name)
	bare := withoutDashes(name)
	switch bare {
	case "utf16", "csutf16", "ucs2", "iso10646ucs2", "unicode", "csunicode":
		*e = Encoding{name: name, codec: unicodeNamed("utf-16le").codec, eitherOrder: 2}
		return nil
	case "utf32", "csutf32", "ucs4", "iso10646ucs4":
		*e = Encoding{name: name, codec: unicodeNamed("utf-32le").codec, eitherOrder: 4}
		return nil
	}
	for _, spelling := range []string{name, bare, otherName(bare)} {
		if *e = unicodeNamed(spelling); e.name != "" {
			return nil
		}
		codec, err := htmlindex.Get(spelling)
		if err != nil {
			codec, _ = ianaindex.IANA.Encoding(spelling) // nil if unknown
		}
		switch codec {
		case nil, encoding.Replacement, simplifiedchinese.HZGB2312:
			continue // HZ is plain ASCII, so it could not be told from UTF-8
		case unicode.UTF8:
			codec = nil
		}
		*e = Encoding{name: name, codec: codec, writes: repertoireOf(codec, name+" "+spelling), twins: twinsOf(codec)}
		return nil
	}
	return errors.New("unknown encoding; try a name such as windows-1252, latin2, utf-16le, shift_jis or gbk")
}

func withoutDashes(name string) string {
	return strings.ReplaceAll(strings.ReplaceAll(name, "-", ""), "_", "")
}

// unicodeNamed returns the encoding in marks that has that name, or the zero Encoding.
func unicodeNamed(name string) Encoding {
	for _, mark := range marks {
		if withoutDashes(name) == withoutDashes(mark.name) {
			return mark.Encoding
		}
	}
	return Encoding{}
}

// String returns the name of the encoding, or "" if none was chosen.
func (e Encoding) String() string { return e.name }

// Type returns what help calls the flag's argument.
func (Encoding) Type() string { return "NAME" }
