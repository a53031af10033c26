package expr

import (
	"regexp/syntax"
	"sync"
	"unicode"
	"unicode/utf8"

	"github.com/strand/strand/internal/symbol"
)

// A Context is all that an assertion can tell about the character on one side of it.
type Context uint8

// The contexts.
const (
	Other     Context = iota
	Edge              // there is no character: the text starts or ends
	Newline           // a line feed
	ASCIIWord         // what \w matches in package regexp
	WideWord          // any other letter, digit or mark
	Contexts          // their number
)

// A Look is an assertion, as a table with a bit for each pair of contexts.
type Look uint32

// The assertions. Words are those of every script, except where ASCII is named.
var (
	BeginText = lookWhere(func(before, _ Context) bool { return before == Edge })
	EndText   = BeginText.Reversed()
	BeginLine = lookWhere(func(before, _ Context) bool { return before == Edge || before == Newline })
	EndLine   = BeginLine.Reversed()

	anywhere      = lookWhere(func(_, _ Context) bool { return true })
	asciiBoundary = lookWhere(func(before, after Context) bool { return (before == ASCIIWord) != (after == ASCIIWord) })
	noWordBefore  = lookWhere(func(before, _ Context) bool { return before != ASCIIWord && before != WideWord })
	noWordAfter   = noWordBefore.Reversed()
	wordStart     = noWordBefore &^ noWordAfter
	wordEnd       = noWordAfter &^ noWordBefore
)

func lookWhere(holds func(before, after Context) bool) (l Look) {
	for before := range Contexts {
		for after := range Contexts {
			if holds(before, after) {
				l |= 1 << (before*Contexts + after)
			}
		}
	}
	return l
}

// Holds reports whether l is true between the two contexts.
func (l Look) Holds(before, after Context) bool { return l>>((before*Contexts+after)&31)&1 != 0 }

// HoldsAt reports whether l is true just before text[i].
func (l Look) HoldsAt(text []byte, i int) bool {
	if i > 0 && i < len(text) && text[i-1]|text[i] < utf8.RuneSelf {
		return l.Holds(asciiContexts[text[i-1]], asciiContexts[text[i]])
	}
	return l.Holds(ContextBefore(text, i), ContextAfter(text, i))
}

// Reversed returns l for a text that is read backwards.
func (l Look) Reversed() Look {
	return lookWhere(func(before, after Context) bool { return l.Holds(after, before) })
}

// Distinguishes reports whether l ever treats c differently from [Other].
func (l Look) Distinguishes(c Context) bool {
	for other := range Contexts {
		if l.Holds(c, other) != l.Holds(Other, other) || l.Holds(other, c) != l.Holds(other, Other) {
			return true
		}
	}
	return false
}

// BytesAfter returns the bytes that can come just after a place where l holds,
// if the character before it starts with one of before. In both sets a line feed
// also stands for the edge of the text.
func (l Look) BytesAfter(before ByteSet) (after ByteSet) {
	for b := range Contexts {
		for a := range Contexts {
			if l.Holds(b, a) && contextBytes[b].Overlaps(before) {
				after = after.Union(contextBytes[a])
			}
		}
	}
	return after
}

var asciiContexts = func() (contexts [256]Context) {
	for r := range rune(utf8.RuneSelf) {
		if syntax.IsWordChar(r) {
			contexts[r] = ASCIIWord
		}
	}
	contexts['\n'] = Newline
	return contexts
}()

var contextBytes = func() (sets [Contexts]ByteSet) {
	for b, context := range asciiContexts {
		sets[context].Add(byte(b))
		if b >= utf8.RuneSelf {
			sets[WideWord].Add(byte(b))
		}
	}
	sets[Edge] = sets[Newline]
	return sets
}()

// ContextOf returns the context that r gives.
func ContextOf(r rune) Context {
	switch {
	case r < utf8.RuneSelf:
		return asciiContexts[byte(r)]
	case symbol.IsWord(r):
		return WideWord
	}
	return Other
}

// ContextBefore returns the context of the character that ends at text[i].
func ContextBefore(text []byte, i int) Context {
	if i == 0 {
		return Edge
	}
	r, _ := utf8.DecodeLastRune(text[:i])
	return ContextOf(r)
}

// ContextAfter returns the context of the character that starts at text[i].
func ContextAfter(text []byte, i int) Context {
	if i == len(text) {
		return Edge
	}
	r, _ := utf8.DecodeRune(text[i:])
	return ContextOf(r)
}

// Ranges returns the characters of a context other than [Other].
func (c Context) Ranges() []Range {
	switch c {
	case Newline:
		return between("\n\n")
	case ASCIIWord:
		return between("09AZ__az")
	case WideWord:
		return subtract(wordRanges(), between("\x00\x7f"))
	}
	return nil
}

// wordRanges returns the characters that [symbol.IsWord] accepts.
var wordRanges = sync.OnceValue(func() []Range {
	return union(fromTables(unicode.L, unicode.Nd, unicode.M), between("__"))
})

// between returns the ranges whose ends are each pair of characters in turn.
func between(ends string) []Range { return paired([]rune(ends)) }

func paired(ends []rune) []Range {
	ranges := make([]Range, len(ends)/2)
	for i := range ranges {
		ranges[i] = Range{Lo: ends[2*i], Hi: ends[2*i+1]}
	}
	return ranges
}
