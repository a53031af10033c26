package rewrite

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/strand/strand/regexset"
)

// A template is a replacement, cut at its references to groups.
type template []part

// A part is some text and then, unless it is the last, a group.
type part struct {
	text   string
	group  string // a number or a name
	number int    // or -1 for a name
}

// parseTemplate reads $1, $name, ${1}, ${name} and $$ as package regexp does. Any other $ is itself.
func parseTemplate(source string) (t template) {
	text := ""
	for {
		before, after, found := strings.Cut(source, "$")
		if text += before; !found {
			return append(t, part{text: text})
		}
		group, rest := cutReference(after)
		if source = rest; group == "" {
			text, source = text+"$", strings.TrimPrefix(after, "$")
			continue
		}
		number, err := strconv.Atoi(group)
		if err != nil || strconv.Itoa(number) != group {
			number = -1
		}
		t, text = append(t, part{text: text, group: group, number: number}), ""
	}
}

// cutReference cuts off the group that s starts with, in braces or not, or returns "" for it.
func cutReference(s string) (group, rest string) {
	inner, braced := strings.CutPrefix(s, "{")
	rest = strings.TrimLeftFunc(inner, func(r rune) bool { return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) })
	if group = inner[:len(inner)-len(rest)]; !braced {
		return group, rest
	}
	if rest, closed := strings.CutPrefix(rest, "}"); closed {
		return group, rest
	}
	return "", s
}

// isIn reports whether an expression with these groups has that of p.
func (p part) isIn(names []string) bool {
	return p.group == "" || p.number >= 0 && p.number < len(names) || p.number < 0 && slices.Contains(names, p.group)
}

// check returns an error if t refers to a group that none of the expressions from
// first to last has. Package regexp puts nothing for it, which loses text in silence.
func (t template) check(set *regexset.Set, first, last int) error {
	for _, p := range t {
		i := first
		for i <= last && !p.isIn(set.GroupNames(i)) {
			i++
		}
		if i > last && first <= last {
			return fmt.Errorf("the replacement has $%s, and there is no such group; write ${1}x for a group before a letter, and $$ for a $", p.group)
		}
	}
	return nil
}

func (t template) expand(dst []byte, set *regexset.Set, text []byte, m regexset.Match) []byte {
	if len(t) == 1 {
		return append(dst, t[0].text...)
	}
	groups, names := set.Groups(text, m), set.GroupNames(m.Pattern)
	for _, p := range t {
		dst = append(dst, p.text...)
		for i, name := range names {
			if p.group != "" && groups[2*i] >= 0 && (i == p.number || p.number < 0 && name == p.group) {
				dst = append(dst, text[groups[2*i]:groups[2*i+1]]...)
				break
			}
		}
	}
	return dst
}

// expandFixed replaces every match by with, in which $1 and ${name} are the match's groups.
func expandFixed(set *regexset.Set, with string) (expansion, error) {
	t := parseTemplate(with)
	return func(dst, text []byte, m regexset.Match, _ int) []byte { return t.expand(dst, set, text, m) }, t.check(set, 0, set.Len()-1)
}

// expandTable is expandFixed with a replacement for each expression. An error is a *regexset.Error.
func expandTable(set *regexset.Set, with []string) (expansion, error) {
	templates := make([]template, len(with))
	for i := range with {
		templates[i] = parseTemplate(with[i])
		if err := templates[i].check(set, i, i); err != nil {
			return nil, &regexset.Error{Pattern: i, Err: err}
		}
	}
	return func(dst, text []byte, m regexset.Match, _ int) []byte {
		return templates[m.Pattern].expand(dst, set, text, m)
	}, nil
}
