package oracle

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"regexp"
	"regexp/syntax"
	"slices"
	"unicode"
	"unicode/utf8"
)

// A RegexpMatch is a match of one of several regular expressions.
type RegexpMatch struct {
	Pattern int
	Groups  []int // as FindSubmatchIndex gives them
}

// AllRegexps returns the matches of each expression, by start and then by expression.
func AllRegexps(res []*regexp.Regexp, text []byte) (all []RegexpMatch) {
	for i, re := range res {
		for _, groups := range re.FindAllSubmatchIndex(text, -1) {
			all = append(all, RegexpMatch{Pattern: i, Groups: groups})
		}
	}
	slices.SortStableFunc(all, func(a, b RegexpMatch) int { return cmp.Compare(a.Groups[0], b.Groups[0]) })
	return all
}

func pick(rng *rand.Rand, choices ...string) string { return choices[rng.IntN(len(choices))] }

// RandomRegexp returns an expression in Go's syntax, nested up to depth, over the
// few characters that [RandomRegexpText] uses.
func RandomRegexp(rng *rand.Rand, depth int) string {
	sub := func() string { return RandomRegexp(rng, depth-1) }
	kind := rng.IntN(12)
	if depth <= 0 {
		kind = rng.IntN(4)
	}
	switch kind {
	case 0:
		return pick(rng, "a", "b", "k", "s", "K", "é", "世", "1", " ", `\n`, "-", `\x{FFFD}`, "ab", "ask", "baba", "k1-s", "Éa世", "aaaab")
	case 1:
		return randomClass(rng)
	case 2:
		return randomClass(rng) + randomRepeat(rng)
	case 3:
		return pick(rng, "^", "$", `\b`, `\b`, `\B`, "(?m:^)", "(?m:$)", "", "ab", "sk", "b1")
	case 4, 5:
		return sub() + sub()
	case 6:
		return sub() + sub() + sub() + sub()
	case 7:
		branches := sub()
		for range []int{1, 1, 1, 9}[rng.IntN(4)] {
			branches += "|" + pick(rng, "", "a", "a", "b", "k", "(?i:k)", "[ab]", "ab") + RandomRegexp(rng, rng.IntN(depth))
		}
		return "(?:" + branches + ")"
	case 8:
		return "(" + sub() + "|" + sub() + "|" + sub() + ")"
	case 9:
		return pick(rng, "(", "(", "(?i:", "(?i:", "(?s:", "(?U:") + sub() + ")"
	}
	return pick(rng, "(", "(?:") + sub() + ")" + randomRepeat(rng)
}

func randomClass(rng *rand.Rand) string {
	return pick(rng, ".", "(?s:.)", "[ab]", "[^a]", `[^\n-]`, `\w`, `\W`, `\d`, `\s`, `[a-zé]`, "[Kk]", "(?i:[a-s])", "[é世]", "a", `[^\x00-\x{10FFFF}]`)
}

func randomRepeat(rng *rand.Rand) string {
	n := rng.IntN(4)
	return pick(rng, "*", "+", "?", fmt.Sprintf("{%d}", 2*n), fmt.Sprintf("{%d,}", n), fmt.Sprintf("{%d,%d}", n, n+rng.IntN(4))) + pick(rng, "", "", "?")
}

// RandomRegexpText returns some pieces of text, among them broken characters and
// letters whose other cases differ in length.
func RandomRegexpText(rng *rand.Rand, pieces int) (text []byte) {
	for range pieces {
		text = append(text, pick(rng, "a", "a", "a", "b", "b", "k", "s", "K", "\u212A", "ſ", "é", "É", "世", "😀", "1", " ", "\n", "-", "\xff", "\xe4\xb8", "\x96", "\uFFFD")...)
	}
	return text
}

// AppendSample appends a random text that re matches, if its assertions allow.
func AppendSample(text []byte, rng *rand.Rand, re *syntax.Regexp) []byte {
	least, most := 1, 1
	switch re.Op {
	case syntax.OpLiteral:
		for _, r := range re.Rune {
			if re.Flags&syntax.FoldCase != 0 {
				for r = unicode.ToLower(r); rng.IntN(16) == 0; {
					r = unicode.SimpleFold(r)
				}
			}
			text = utf8.AppendRune(text, r)
		}
		return text
	case syntax.OpCharClass:
		return appendMember(text, rng, re.Rune)
	case syntax.OpAnyChar, syntax.OpAnyCharNotNL:
		return appendMember(text, rng, []rune{' ', '~'})
	case syntax.OpAlternate:
		return AppendSample(text, rng, re.Sub[rng.IntN(len(re.Sub))])
	case syntax.OpStar:
		least, most = 0, -1
	case syntax.OpPlus:
		most = -1
	case syntax.OpQuest:
		least = 0
	case syntax.OpRepeat:
		least, most = re.Min, re.Max
	}
	if most < 0 {
		most = least + 8
	}
	for range least + rng.IntN(min(most-least, 8)+1) {
		for _, sub := range re.Sub {
			text = AppendSample(text, rng, sub)
		}
	}
	return text
}

// appendMember appends a character of the ranges: printable ASCII, if that comes up soon.
func appendMember(text []byte, rng *rand.Rand, ranges []rune) []byte {
	if len(ranges) == 0 {
		return text
	}
	for range 40 {
		r := ' ' + rng.Int32N('~'-' '+1)
		if i, exact := slices.BinarySearch(ranges, r); exact || i%2 == 1 {
			return append(text, byte(r))
		}
	}
	return utf8.AppendRune(text, ranges[rng.IntN(len(ranges))])
}
