package walk

import (
	"errors"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
)

// A Filter chooses by name, as grep's --include and --exclude do. The last glob
// that matches decides. A name that none matches is left out only if the first
// glob includes.
type Filter []nameRule

type nameRule struct {
	glob    string
	include bool
}

// hideSlashes lets a wildcard of path.Match match a slash, as grep's do. No name holds a NUL.
func hideSlashes(s string) string { return strings.ReplaceAll(s, "/", "\x00") }

// Add appends a shell glob.
func (f *Filter) Add(glob string, include bool) error {
	glob, err := compile(hideSlashes(strings.TrimRight(glob, "/")))
	if err == nil {
		*f = append(*f, nameRule{glob: glob, include: include})
	}
	return err
}

// admits tries each glob on name, and on what follows each slash in it.
func (f Filter) admits(name string) bool {
	for _, r := range slices.Backward(f) {
		for rest, more := hideSlashes(filepath.ToSlash(name)), true; more; _, rest, more = strings.Cut(rest, "\x00") {
			if matches(r.glob, rest) {
				return r.include
			}
		}
	}
	return len(f) == 0 || !f[0].include
}

// Globs chooses by path, as ripgrep's -g does. The last glob that matches decides.
// If any glob includes, a file that none matches is left out.
type Globs struct {
	rules    []pathRule
	includes bool
	current  string // the current folder, from which globs with a slash start
}

type pathRule struct {
	parts       []string // between slashes; anyFolders stands for any number of them
	include     bool
	foldersOnly bool
}

const anyFolders = "**"

// Add appends a glob. It is written like a line of .gitignore, except that it
// includes unless it starts with "!", and that {a,b} stands for either.
func (g *Globs) Add(glob string) error {
	glob, excludes := strings.CutPrefix(glob, "!")
	if glob == "" {
		return errors.New("bad glob: it is empty")
	}
	glob, foldersOnly := strings.CutSuffix(glob, "/")
	if !strings.Contains(glob, "/") {
		glob = anyFolders + "/" + glob
	}
	alternatives, err := expandBraces(strings.TrimPrefix(strings.TrimPrefix(glob, "./"), "/"))
	if err != nil {
		return err
	}
	for _, alternative := range alternatives {
		parts := strings.Split(alternative, "/")
		if parts[len(parts)-1] == anyFolders {
			parts = append(parts, "*") // what is in a folder, and not the folder
		}
		for i := range parts {
			if parts[i], err = compile(parts[i]); err != nil {
				return err
			}
		}
		g.rules = append(g.rules, pathRule{parts: parts, include: !excludes, foldersOnly: foldersOnly})
	}
	g.includes = g.includes || !excludes
	if current, err := os.Getwd(); err == nil { // without it, an absolute path is matched whole
		g.current = strings.TrimSuffix(current, separator) + separator
	}
	return nil
}

// decide reports whether the globs let a path in, and whether they have a say.
func (g *Globs) decide(path string, isFolder bool) (admitted, decided bool) {
	if len(g.rules) == 0 {
		return false, false
	}
	names := make([]string, 0, 16)
	for name := range strings.SplitSeq(strings.TrimPrefix(strings.TrimPrefix(path, g.current), "."+separator), separator) {
		names = append(names, name)
	}
	for _, r := range slices.Backward(g.rules) {
		if (isFolder || !r.foldersOnly) && matchesParts(r.parts, names) {
			return r.include, true
		}
	}
	return false, g.includes && !isFolder
}

// matchesParts matches a path name by name. Only the latest anyFolders ever needs
// to take more, which bounds the tries by the product of the two lengths.
func matchesParts(parts, names []string) bool {
	if !matches(parts[len(parts)-1], names[len(names)-1]) {
		return false // as for most paths
	}
	parts, names = parts[:len(parts)-1], names[:len(names)-1]
	var retryParts, retryNames []string
	for len(names) > 0 {
		switch {
		case len(parts) > 0 && parts[0] == anyFolders:
			parts = parts[1:]
			retryParts, retryNames = parts, names
		case len(parts) > 0 && matches(parts[0], names[0]):
			parts, names = parts[1:], names[1:]
		case retryNames == nil:
			return false
		default:
			retryNames = retryNames[1:]
			parts, names = retryParts, retryNames
		}
	}
	return !slices.ContainsFunc(parts, func(part string) bool { return part != anyFolders })
}

// expandBraces returns the globs that one with {a,b} in it stands for.
func expandBraces(glob string) ([]string, error) {
	const most = 10_000
	var done []string
	for todo := []string{glob}; len(todo) > 0; {
		glob, todo = todo[0], todo[1:]
		marks, closed := firstBraces(glob)
		switch {
		case marks == nil:
			done = append(done, glob)
		case !closed:
			return nil, errors.New("bad glob: a { is not closed")
		case len(done)+len(todo) > most:
			return nil, fmt.Errorf("bad glob: its braces stand for more than %d globs", most)
		}
		for i := 1; i < len(marks); i++ {
			todo = append(todo, glob[:marks[0]]+glob[marks[i-1]+1:marks[i]]+glob[marks[len(marks)-1]+1:])
		}
	}
	return done, nil
}

// firstBraces returns the offsets of the first "{", of its commas and of its "}".
func firstBraces(glob string) (marks []int, closed bool) {
	depth := 0
	for i := 0; i < len(glob); i++ {
		switch c := glob[i]; {
		case c == '\\':
			i++
		case c == '[' && i+2 < len(glob):
			i += 2 + strings.IndexByte(glob[i+2:], ']')
		case c == '{':
			if depth++; depth == 1 {
				marks = append(marks, i)
			}
		case c == ',' && depth == 1:
			marks = append(marks, i)
		case c == '}' && depth == 1:
			return append(marks, i), true
		case c == '}' && depth > 1:
			depth--
		}
	}
	return marks, false
}

// compile returns a shell glob in the form that matches takes.
func compile(glob string) (string, error) {
	glob, err := fromShell(glob)
	if err == nil {
		_, err = path.Match(glob, "")
	}
	if err != nil {
		return "", fmt.Errorf("bad glob: %w", err)
	}
	return glob, nil
}

func matches(compiled, name string) bool {
	if ending, ok := strings.CutPrefix(compiled, "*"); ok && !strings.ContainsAny(ending, `*?[\`) {
		return strings.HasSuffix(name, ending) // the usual glob, which path.Match would try at every offset
	}
	matched, _ := path.Match(compiled, name) // compile checked it
	return matched
}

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
