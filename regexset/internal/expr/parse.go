package expr

import (
	"encoding/binary"
	"errors"
	"fmt"
	"regexp/syntax"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Flags say how expressions are read. Package regexset documents them.
type Flags struct {
	Extended, IgnoreCase, WholeWords, Lines bool
}

// An Expr is a parsed expression.
type Expr struct {
	Root      *Node
	Groups    []string       // the name of each group, or ""; the first is the whole match
	Reference *BackReference // if not nil, Root matches more than the expression does
}

// ErrTooLarge is the error for an expression that the parser will not finish.
var ErrTooLarge = errors.New("too large")

// A Parser parses expressions, and has them share their classes.
type Parser struct {
	flags    Flags
	classes  map[string]*Node // by their ranges
	literals map[literal]*Node
	brackets map[string]*Node // of the extended syntax, by their spelling
	ascii    [utf8.RuneSelf]*Node
	runs     map[run]*Node

	// These are reused.
	items   []*Node // of the branches that are open
	members []Range
	key     []byte
}

type literal struct {
	r       rune
	anyCase bool
}

// A run is a repeat of one class.
type run struct {
	char        *Node
	least, most int32
	lazy        bool
}

// NewParser returns a parser that reads by flags.
func NewParser(flags Flags) *Parser {
	return &Parser{flags: flags, classes: map[string]*Node{}, literals: map[literal]*Node{}, brackets: map[string]*Node{}, runs: map[run]*Node{}}
}

// Parse parses one expression.
func (p *Parser) Parse(source string) (e Expr, err error) {
	if p.flags.Extended {
		e, err = p.parseExtended(source)
	} else {
		e, err = p.parseGo(source)
	}
	if err == nil && p.flags.WholeWords {
		e.Root = NewConcat(newAssert(noWordBefore), e.Root, newAssert(noWordAfter))
	}
	return e, err
}

func (p *Parser) parseGo(source string) (Expr, error) {
	flags := syntax.Perl
	if p.flags.IgnoreCase {
		flags |= syntax.FoldCase
	}
	re, err := syntax.Parse(source, flags)
	if err != nil {
		return Expr{}, explain(err)
	}
	return Expr{Root: p.convert(re), Groups: re.CapNames()}, nil
}

// explain names the feature of Perl behind an error of package syntax, if there is one.
func explain(err error) error {
	bad, ok := errors.AsType[*syntax.Error](err)
	if !ok {
		return err
	}
	startsWith := func(prefixes string) bool {
		for prefix := range strings.FieldsSeq(prefixes) {
			if strings.HasPrefix(bad.Expr, prefix) {
				return true
			}
		}
		return false
	}
	switch bad.Code {
	case syntax.ErrLarge, syntax.ErrNestingDepth:
		return fmt.Errorf("%w: %s", ErrTooLarge, bad.Code)
	case syntax.ErrInvalidPerlOp, syntax.ErrInvalidNamedCapture:
		if startsWith(`(?= (?! (?<= (?<!`) {
			return fmt.Errorf("the syntax is Go's, which has no look-around: %w", err)
		}
	case syntax.ErrInvalidEscape:
		if startsWith(`\1 \2 \3 \4 \5 \6 \7 \8 \9 \g \k`) {
			return fmt.Errorf("the syntax is Go's, which has no back-reference: %w", err)
		}
	}
	return err
}

// convert keeps the shape of re, since that decides which of two matches is preferred.
func (p *Parser) convert(re *syntax.Regexp) *Node {
	subs := make([]*Node, len(re.Sub))
	for i, sub := range re.Sub {
		subs[i] = p.convert(sub)
	}
	lazy := re.Flags&syntax.NonGreedy != 0
	switch re.Op {
	case syntax.OpLiteral:
		subs = make([]*Node, len(re.Rune))
		for i, r := range re.Rune {
			subs[i] = p.literal(r, re.Flags&syntax.FoldCase != 0)
		}
		return NewConcat(subs...)
	case syntax.OpNoMatch:
		return p.class(nil)
	case syntax.OpCharClass:
		return p.class(paired(re.Rune))
	case syntax.OpAnyCharNotNL:
		return p.class(complement(Newline.Ranges()))
	case syntax.OpAnyChar:
		return p.class([]Range{{Lo: 0, Hi: unicode.MaxRune}})
	case syntax.OpBeginLine:
		return newAssert(BeginLine)
	case syntax.OpEndLine:
		return newAssert(EndLine)
	case syntax.OpBeginText:
		return newAssert(p.begin())
	case syntax.OpEndText:
		return newAssert(p.end())
	case syntax.OpWordBoundary:
		return newAssert(asciiBoundary)
	case syntax.OpNoWordBoundary:
		return newAssert(anywhere &^ asciiBoundary)
	case syntax.OpCapture:
		return newCapture(subs[0], re.Cap)
	case syntax.OpStar:
		return p.repeated(subs[0], 0, Unbounded, lazy)
	case syntax.OpPlus:
		return p.repeated(subs[0], 1, Unbounded, lazy)
	case syntax.OpQuest:
		return p.repeated(subs[0], 0, 1, lazy)
	case syntax.OpRepeat:
		if re.Max < 0 {
			return p.repeated(subs[0], re.Min, Unbounded, lazy)
		}
		return p.repeated(subs[0], re.Min, re.Max, lazy)
	case syntax.OpAlternate:
		return factor(subs, 0)
	}
	return NewConcat(subs...) // OpConcat or OpEmptyMatch
}

func (p *Parser) begin() Look {
	if p.flags.Lines {
		return BeginLine
	}
	return BeginText
}

func (p *Parser) end() Look {
	if p.flags.Lines {
		return EndLine
	}
	return EndText
}

// repeated is [NewRepeat], but shares the node of a run.
func (p *Parser) repeated(sub *Node, least, most int, lazy bool) *Node {
	if sub.Op != Char {
		return NewRepeat(sub, least, most, lazy)
	}
	key := run{char: sub, least: int32(least), most: int32(most), lazy: lazy}
	n := p.runs[key]
	if n == nil {
		n = NewRepeat(sub, least, most, lazy)
		p.runs[key] = n
	}
	return n
}

func (p *Parser) literal(r rune, anyCase bool) *Node {
	if r < utf8.RuneSelf && !anyCase { // which is most of most rules
		if p.ascii[r] == nil {
			p.ascii[r] = p.class(spellings(r, false))
		}
		return p.ascii[r]
	}
	key := literal{r: r, anyCase: anyCase}
	n := p.literals[key]
	if n == nil {
		n = p.class(spellings(r, anyCase))
		p.literals[key] = n
	}
	return n
}

// class returns the one node for ranges, which must ascend.
func (p *Parser) class(ranges []Range) *Node {
	p.key = p.key[:0]
	for _, r := range ranges {
		p.key = binary.LittleEndian.AppendUint64(p.key, uint64(r.Lo)<<32|uint64(r.Hi))
	}
	n := p.classes[string(p.key)]
	if n == nil {
		if p.flags.Lines && inRanges(ranges, '\n') {
			ranges = subtract(ranges, Newline.Ranges())
		}
		n = newChar(ranges)
		p.classes[string(p.key)] = n
	}
	return n
}
