package grep

import (
	"fmt"
	"strings"
)

// classes spells out the POSIX classes, which path.Match lacks, for ASCII.
var classes = map[string]string{
	"alnum": "0-9A-Za-z", "alpha": "A-Za-z", "blank": " \t", "cntrl": "\x00-\x1f\x7f",
	"digit": "0-9", "graph": "!-~", "lower": "a-z", "print": " -~",
	"punct": "!-/:-@[-`{-~", "space": " \t-\r", "upper": "A-Z", "xdigit": "0-9A-Fa-f",
}

// fromShell rewrites the brackets of a shell glob as path.Match wants them.
func fromShell(glob string) (string, error) {
	var out []byte
	first := -1 // where the members of the open bracket start
	for i := 0; i < len(glob); i++ {
		switch c, rest := glob[i], glob[i+1:]; {
		case c == '\\' && rest != "":
			out = append(out, c, rest[0])
			i++
		case first < 0 && c == '[':
			out = append(out, c)
			if strings.HasPrefix(rest, "!") || strings.HasPrefix(rest, "^") {
				out = append(out, '^')
				i++
			}
			first = i + 1
		case first < 0:
			out = append(out, c)
		case c == '[' && strings.HasPrefix(rest, ":") && strings.Contains(rest[1:], ":]"):
			name, _, _ := strings.Cut(rest[1:], ":]")
			if classes[name] == "" {
				return "", fmt.Errorf("unknown class [:%s:]", name)
			}
			out = append(out, classes[name]...)
			i += len(name) + len("::]")
		case i == first && (c == ']' || c == '-'), c == '-' && strings.HasPrefix(rest, "]"):
			out = append(out, '\\', c)
		case c == ']':
			out, first = append(out, c), -1
		default:
			out = append(out, c)
		}
	}
	return string(out), nil
}
