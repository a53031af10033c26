// Package analysis gathers what packages period, palindrome and suffix say of one
// text, by code point or by byte.
package analysis

import (
	"slices"

	"github.com/strand/strand/internal/symbol"
	"github.com/strand/strand/internal/view"
	"github.com/strand/strand/palindrome"
	"github.com/strand/strand/period"
	"github.com/strand/strand/suffix"
)

// A Report describes a text. Its lengths and offsets count symbols: bytes, or
// else code points and each byte that is not part of one.
type Report struct {
	Length                           int
	Periods, Borders                 []int // shortest first
	ShortestPeriod, ShortestDividing int

	Palindrome                     string // the leftmost of the longest
	PalindromeStart, PalindromeEnd int
	Palindromes                    int64

	Rotation      string // the least
	RotationStart int

	Distinct int64 // non-empty substrings

	Z, Prefix, Suffix, LCP []int // only if tables were asked for

	text    string
	inBytes bool
	offsets []int32 // of each symbol and of the end; nil if every symbol is one byte
}

// Of returns the report on text, which must be under 2 GiB, in O(n) time.
func Of(text string, inBytes, tables bool) *Report {
	r := &Report{text: text, inBytes: inBytes}
	if inBytes || !slices.ContainsFunc(view.Bytes(text), func(b byte) bool { return b >= 0x80 }) {
		fill(r, view.Bytes(text), tables)
		return r
	}
	symbols := symbol.Append(nil, text)
	r.offsets = make([]int32, len(symbols)+1)
	for i := range symbols {
		_, size := symbol.First(text[r.offsets[i]:])
		r.offsets[i+1] = r.offsets[i] + int32(size)
	}
	fill(r, symbols, tables)
	return r
}

func fill[E byte | rune](r *Report, s []E, tables bool) {
	r.Length = len(s)
	r.PalindromeStart, r.PalindromeEnd = palindrome.Longest(s)
	r.Palindrome, r.Palindromes = r.slice(r.PalindromeStart, r.PalindromeEnd), palindrome.Count(s)

	r.RotationStart = period.MinRotation(s)
	r.Rotation = r.slice(r.RotationStart, len(s)) + r.slice(0, r.RotationStart)

	// A suffix starts as many new substrings as it has symbols beyond those that it
	// shares with the suffix before it.
	sa := suffix.TokenArray[int32](s)
	lcp := suffix.TokenLCP(s, sa)
	for i, start := range sa {
		r.Distinct += int64(len(s) - int(start) - int(lcp[i]))
	}

	// These lists can be as long as the text, so they come after the large tables.
	r.ShortestPeriod, r.ShortestDividing = period.Shortest(s), period.ShortestDividing(s)
	r.Periods = slices.Collect(period.All(s))
	r.Borders = slices.AppendSeq(make([]int, 0, len(r.Periods)), period.Borders(s))
	if tables {
		r.Z, r.Prefix, r.Suffix, r.LCP = period.Z(s), period.Prefix(s), widen(sa), widen(lcp)
	}
}

func widen(narrow []int32) []int {
	wide := make([]int, len(narrow))
	for i, n := range narrow {
		wide[i] = int(n)
	}
	return wide
}

// Unit names the symbols: "byte" or "code point".
func (r *Report) Unit() string {
	if r.inBytes {
		return "byte"
	}
	return "code point"
}

// Symbol returns the bytes of symbol i.
func (r *Report) Symbol(i int) string { return r.slice(i, i+1) }

func (r *Report) slice(start, end int) string {
	if r.offsets == nil {
		return r.text[start:end]
	}
	return r.text[r.offsets[start]:r.offsets[end]]
}
