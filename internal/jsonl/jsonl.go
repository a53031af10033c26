// Package jsonl writes JSON Lines that lose nothing of text that is not UTF-8.
//
// A JSON string cannot hold such text. Its field then has U+FFFD for each
// invalid byte, and a second field, named with the suffix "_base64", has the
// exact bytes.
package jsonl

import (
	"encoding/base64"
	"strconv"
	"unicode/utf8"

	"github.com/strand/strand/internal/view"
)

// An Object is a buffer that ends in an unfinished JSON object. Keys must need
// no escaping.
//
//	line := jsonl.Begin(buf).String("file", name).Int("line", n).End()
type Object []byte

// Begin starts an object at the end of dst.
func Begin(dst []byte) Object { return append(dst, '{') }

// End closes the object and its line.
func (o Object) End() []byte { return append(o, '}', '\n') }

// String adds a field of text.
func (o Object) String(key, text string) Object {
	o = appendQuoted(o.key(key), text)
	if !utf8.ValidString(text) {
		o = append(o.key(key+"_base64"), '"')
		o = append(base64.StdEncoding.AppendEncode(o, view.Bytes(text)), '"')
	}
	return o
}

// Bytes adds a field of text.
func (o Object) Bytes(key string, text []byte) Object { return o.String(key, view.String(text)) }

// Int adds a number.
func (o Object) Int(key string, n int) Object { return o.Int64(key, int64(n)) }

// Int64 adds a number.
func (o Object) Int64(key string, n int64) Object { return strconv.AppendInt(o.key(key), n, 10) }

// Float adds a finite number.
func (o Object) Float(key string, x float64) Object {
	return strconv.AppendFloat(o.key(key), x, 'g', -1, 64)
}

// Bool adds true or false.
func (o Object) Bool(key string, b bool) Object { return strconv.AppendBool(o.key(key), b) }

// Ints adds an array of numbers.
func (o Object) Ints(key string, ns []int) Object {
	o = append(o.key(key), '[')
	for _, n := range ns {
		o = strconv.AppendInt(o.comma(), int64(n), 10)
	}
	return append(o, ']')
}

// Objects adds an array of n objects, whose fields fill adds.
func (o Object) Objects(key string, n int, fill func(o Object, i int) Object) Object {
	o = append(o.key(key), '[')
	for i := range n {
		o = append(fill(Begin(o.comma()), i), '}')
	}
	return append(o, ']')
}

func (o Object) comma() Object {
	if last := o[len(o)-1]; last == '{' || last == '[' {
		return o
	}
	return append(o, ',')
}

func (o Object) key(key string) Object {
	return append(append(append(o.comma(), '"'), key...), '"', ':')
}

// appendQuoted escapes every control character, also those that JSON allows,
// so that none reaches a terminal.
func appendQuoted(dst []byte, text string) []byte {
	const hex = "0123456789abcdef"
	dst = append(dst, '"')
	for _, r := range text {
		switch {
		case r == '"' || r == '\\':
			dst = append(dst, '\\', byte(r))
		case r == '\n':
			dst = append(dst, `\n`...)
		case r == '\t':
			dst = append(dst, `\t`...)
		case r < ' ' || 0x7f <= r && r < 0xa0 || r == '\u2028' || r == '\u2029':
			dst = append(dst, '\\', 'u', hex[r>>12], hex[r>>8&15], hex[r>>4&15], hex[r&15])
		default:
			dst = utf8.AppendRune(dst, r)
		}
	}
	return append(dst, '"')
}
