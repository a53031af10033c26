package expr

// This file reads POSIX's extended syntax as GNU grep -E does in a UTF-8 locale.
// Where POSIX leaves a form undefined, grep is lenient, and rules in the wild
// rely on it: a repeat of nothing is empty, a { that starts no count and a ) that
// closes no group are themselves, and so is a letter after a backslash.

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

const (
	maxCount  = 32767 // in braces, as in grep
	maxHeight = 1000  // of a tree, as in package syntax
)

var errTooDeep = fmt.Errorf("%w: expression nests too deeply", ErrTooLarge)

type extendedParser struct {
	*Parser
	rest   string
	groups int
	depth  int // of open groups

	firstGroup *Node // once it is closed
	reference  *BackReference
}

func (p *Parser) parseExtended(source string) (Expr, error) {
	if !utf8.ValidString(source) {
		return Expr{}, errors.New("invalid UTF-8")
	}
	p.items = p.items[:0]
	e := extendedParser{Parser: p, rest: source}
	root, err := e.alternatives()
	if err != nil {
		return Expr{}, err
	}
	return Expr{Root: root, Groups: make([]string, e.groups+1), Reference: e.reference}, e.checkReference(root)
}

// accept passes over prefix if that comes next.
func (p *extendedParser) accept(prefix string) (ok bool) {
	p.rest, ok = strings.CutPrefix(p.rest, prefix)
	return ok
}

func (p *extendedParser) next() rune {
	r, size := utf8.DecodeRuneInString(p.rest)
	p.rest = p.rest[size:]
	return r
}

// alternatives reads to the end of the expression or of the open group.
func (p *extendedParser) alternatives() (*Node, error) {
	var branches []*Node
	first := len(p.items)
	branch := func() *Node {
		items := slices.Clone(p.items[first:])
		p.items = p.items[:first]
		return NewConcat(items...)
	}
	for p.rest != "" && (p.rest[0] != ')' || p.depth == 0) {
		if p.accept("|") {
			branches = append(branches, branch())
			continue
		}
		least, most, isRepeat, err := p.repeat()
		switch last := len(p.items) - 1; {
		case err != nil:
			return nil, err
		case !isRepeat:
			item, err := p.atom()
			if err != nil {
				return nil, err
			}
			p.items = append(p.items, item)
		case last >= first:
			if p.items[last] = p.repeated(p.items[last], least, most, false); p.items[last].height > maxHeight {
				return nil, errTooDeep
			}
		}
	}
	if branches == nil {
		return branch(), nil
	}
	return factor(append(branches, branch()), 0), nil
}

// repeat reads *, +, ? or a count in braces, if one comes next.
func (p *extendedParser) repeat() (least, most int, ok bool, err error) {
	switch {
	case p.accept("*"):
		return 0, Unbounded, true, nil
	case p.accept("+"):
		return 1, Unbounded, true, nil
	case p.accept("?"):
		return 0, 1, true, nil
	case p.rest[0] != '{':
		return 0, 0, false, nil
	}
	after := strings.TrimLeft(p.rest[1:], "0123456789,")
	if !strings.HasPrefix(after, "}") {
		return 0, 0, false, nil
	}
	counts := p.rest[1 : len(p.rest)-len(after)]
	p.rest = after[1:]
	low, high, hasComma := strings.Cut(counts, ",")
	if !hasComma {
		high = low
	}
	least, lowOK := parseCount(low, 0)
	most, highOK := parseCount(high, Unbounded)
	if counts == "" || !lowOK || !highOK || least > most {
		return 0, 0, false, fmt.Errorf("invalid repeat count {%s}: counts ascend, up to %d", counts, maxCount)
	}
	return least, most, true, nil
}

func parseCount(digits string, ifEmpty int) (count int, ok bool) {
	if digits == "" {
		return ifEmpty, true
	}
	count, err := strconv.Atoi(digits)
	return count, err == nil && count <= maxCount
}

func (p *extendedParser) atom() (*Node, error) {
	switch r := p.next(); r {
	case '(':
		return p.group()
	case '[':
		return p.bracket()
	case '\\':
		return p.escape()
	case '.':
		return p.class([]Range{{Lo: 0, Hi: unicode.MaxRune}}), nil
	case '^':
		return newAssert(p.begin()), nil
	case '$':
		return newAssert(p.end()), nil
	default:
		return p.literal(r, p.flags.IgnoreCase), nil
	}
}

func (p *extendedParser) group() (*Node, error) {
	if p.depth++; p.depth > maxHeight {
		return nil, errTooDeep
	}
	p.groups++
	group := p.groups
	sub, err := p.alternatives()
	if err != nil {
		return nil, err
	}
	if !p.accept(")") {
		return nil, errors.New("missing closing )")
	}
	p.depth--
	n := newCapture(sub, group)
	if group == 1 {
		p.firstGroup = n
	}
	return n, nil
}

func (p *extendedParser) escape() (*Node, error) {
	if p.rest == "" {
		return nil, errors.New("trailing backslash")
	}
	switch r := p.next(); r {
	case '1', '2', '3', '4', '5', '6', '7', '8', '9':
		return p.backReference(r)
	case 'w', 'W':
		return p.remembered(`\`+string(r), r == 'W', wordRanges()), nil
	case 's', 'S':
		return p.remembered(`\`+string(r), r == 'S', namedClasses["space"]()), nil
	case 'b':
		return newAssert(wordStart | wordEnd), nil
	case 'B':
		return newAssert(anywhere &^ (wordStart | wordEnd)), nil
	case '<':
		return newAssert(wordStart), nil
	case '>':
		return newAssert(wordEnd), nil
	case '`':
		return newAssert(p.begin()), nil
	case '\'':
		return newAssert(p.end()), nil
	default:
		return p.literal(r, p.flags.IgnoreCase), nil
	}
}
