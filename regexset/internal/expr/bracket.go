package expr

import (
	"errors"
	"fmt"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"
)

// namedClasses are POSIX's classes, with the members that a UTF-8 locale gives them.
var namedClasses = map[string]func() []Range{
	"alpha": sync.OnceValue(func() []Range { return subtract(alphanumeric(), between("09")) }),
	"alnum": alphanumeric,
	"digit": func() []Range { return between("09") },
	"upper": sync.OnceValue(func() []Range { return fromTables(unicode.Lu, unicode.Lt, unicode.Other_Uppercase) }),
	"lower": sync.OnceValue(func() []Range { return fromTables(unicode.Ll, unicode.Other_Lowercase) }),
	"space": spaces,
	"blank": sync.OnceValue(func() []Range { return subtract(spaces(), between("\n\r\u2028\u2029")) }),
	"cntrl": func() []Range { return between("\x00\x1f\x7f\u009f\u2028\u2029") },
	"print": printable,
	"graph": sync.OnceValue(func() []Range { return subtract(printable(), spaces()) }),
	"punct": sync.OnceValue(func() []Range { return subtract(printable(), union(spaces(), alphanumeric())) }),

	"xdigit": func() []Range { return between("09AFaf") },
}

var (
	alphanumeric = sync.OnceValue(func() []Range {
		return fromTables(unicode.L, unicode.Nd, unicode.Nl, unicode.Other_Alphabetic)
	})
	// A space that forbids a break does not part words.
	spaces = sync.OnceValue(func() []Range {
		return subtract(fromTables(unicode.White_Space), between("\u0085\u0085\u00a0\u00a0\u2007\u2007\u202f\u202f"))
	})
	printable = sync.OnceValue(func() []Range {
		return fromTables(unicode.L, unicode.M, unicode.N, unicode.P, unicode.S, unicode.Zs, unicode.Cf, unicode.Co)
	})
)

var errOpenBracket = errors.New("missing closing ]")

// bracket reads a bracket expression, after its [. A backslash in it is itself.
func (p *extendedParser) bracket() (*Node, error) {
	source := p.rest
	negated := p.accept("^")
	p.members = p.members[:0]
	lists := make([][]Range, 0, 4)
	for first := true; first || !p.accept("]"); first = false {
		if p.accept("[:") {
			name, rest, closed := strings.Cut(p.rest, ":]")
			if !closed {
				return nil, errOpenBracket
			}
			if namedClasses[name] == nil {
				return nil, fmt.Errorf("invalid character class [:%s:]", name)
			}
			if p.rest = rest; p.atRangeDash() {
				return nil, fmt.Errorf("invalid range from [:%s:]", name)
			}
			lists = append(lists, namedClasses[name]())
			continue
		}
		r, err := p.bracketRange()
		if err != nil {
			return nil, err
		}
		p.members = append(p.members, r)
	}
	spelling := source[:len(source)-len(p.rest)]
	if name, ok := strings.CutSuffix(spelling, ":]"); ok && len(name) > 1 && name[0] == ':' && namedClasses[name[1:]] != nil {
		return nil, fmt.Errorf("a class is written [[%s], not [%s", spelling, spelling)
	}
	return p.remembered(spelling, negated, append(lists, p.members)...), nil
}

// atRangeDash reports whether a dash comes next that is not the last member.
func (p *extendedParser) atRangeDash() bool {
	return len(p.rest) > 1 && p.rest[0] == '-' && p.rest[1] != ']'
}

func (p *extendedParser) bracketRange() (Range, error) {
	source := p.rest
	lo, err := p.bracketChar()
	if err != nil || !p.atRangeDash() {
		return Range{Lo: lo, Hi: lo}, err
	}
	p.next()
	toClass := strings.HasPrefix(p.rest, "[:")
	hi, err := p.bracketChar()
	if err == nil && (hi < lo || toClass || p.atRangeDash()) {
		err = fmt.Errorf("invalid range %s", source[:len(source)-len(p.rest)])
	}
	return Range{Lo: lo, Hi: hi}, err
}

// bracketChar reads a character, which may be written [.c.] or [=c=].
func (p *extendedParser) bracketChar() (rune, error) {
	if p.rest == "" {
		return 0, errOpenBracket
	}
	if !strings.HasPrefix(p.rest, "[.") && !strings.HasPrefix(p.rest, "[=") {
		return p.next(), nil
	}
	name, rest, closed := strings.Cut(p.rest[2:], p.rest[1:2]+"]")
	if !closed {
		return 0, errOpenBracket
	}
	r, size := utf8.DecodeRuneInString(name)
	if size == 0 || size < len(name) {
		return 0, fmt.Errorf("invalid collating element %q", name)
	}
	p.rest = rest
	return r, nil
}

// remembered returns the node for a class. Those of Unicode are slow to merge, and
// a list of rules spells the same few over and over.
func (p *extendedParser) remembered(spelling string, negated bool, lists ...[]Range) *Node {
	if n := p.brackets[spelling]; n != nil {
		return n
	}
	ranges := union(lists...)
	if p.flags.IgnoreCase {
		ranges = withAllCases(ranges)
	}
	if negated {
		ranges = complement(ranges)
	}
	p.brackets[spelling] = p.class(ranges)
	return p.brackets[spelling]
}
