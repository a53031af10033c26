package cli

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/spf13/cobra"

	"github.com/strand/strand/internal/atomicfile"
	"github.com/strand/strand/internal/input"
	"github.com/strand/strand/internal/patterns"
)

func init() { register(newReplaceCommand) }

// replace holds the flags of the replace command, and what they come to.
type replace struct {
	*app
	*patternFlags
	text, mask       string
	hasText, hasMask bool
	inPlace, asJSON  bool

	set        *patterns.Set
	with       patterns.Replacement
	writesUTF8 bool // a replacement is not ASCII
	quoted     bool // the pairs look as if a spreadsheet had quoted them
}

func newReplaceCommand(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "replace [flags] -f PAIRS [FILE...]",
		Short: "Replace or redact many patterns in one pass",
		Long: `Replace makes all replacements in one pass, so it can swap two words. Each line of
PAIRS is old<TAB>new; with --with or --mask, each line is one pattern. Patterns and
replacements are plain text. A file keeps its encoding, its line ends and every
byte that is not replaced. The exit status is 1 if nothing was replaced.`,
		Example: `  strand replace -w -f pairs.tsv --in-place *.md
  strand replace -f secrets.txt --with '[removed]' server.log
  strand replace -iw -f names.txt --mask interview.txt
  strand replace -e colour --with color notes.txt`,
	}
	r := &replace{app: a, patternFlags: a.patternFlags(cmd,
		"a `LIST` of pairs or patterns, one a line; may be repeated", "with --with, replace matches that overlap as one")}
	r.matcherFlag(cmd)
	flags := cmd.Flags()
	flags.Lookup("regexp").Usage = "a pair or, with --with or --mask, a `PATTERN`; may be repeated"
	flags.StringVar(&r.text, "with", "", "replace every match by `TEXT`")
	flags.StringVar(&r.mask, "mask", "", "replace each character of every match, also of overlapping ones, by `CHAR`, given as --mask=#")
	flags.Lookup("mask").NoOptDefVal = "*"
	flags.BoolVar(&r.inPlace, "in-place", false, "replace each file that has a match, atomically, instead of printing it")
	flags.BoolVar(&r.asJSON, "json", false, "with --in-place, print a line of JSON for each file: its name and its replacements")
	exclusive(cmd, "with", "mask")
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		r.hasText, r.hasMask = flags.Changed("with"), flags.Changed("mask")
		return r.run(orStdin(args))
	}
	return cmd
}

func (r *replace) run(paths []string) error {
	switch pairs := !r.hasText && !r.hasMask; {
	case !r.given():
		return errNotGiven
	case pairs && r.matcher != "":
		return usageError("--matcher needs --with or --mask: a saved matcher holds no replacements")
	case pairs && r.overlapping:
		return usageError("--overlapping needs --with or --mask")
	case r.hasMask && isStrayMask(paths[0]):
		return usageError(fmt.Sprintf("there is no file %q: to mask with it, write --mask=%[1]s", paths[0]))
	case r.inPlace && slices.Contains(paths, input.Stdin):
		return usageError("--in-place needs files, not standard input")
	case r.asJSON && !r.inPlace:
		return usageError("--json needs --in-place, since standard output otherwise holds the text")
	}
	if err := r.checkStdin(paths); err != nil {
		return err
	}
	if err := r.prepare(); err != nil {
		return err
	}
	if len(r.set.Listed) == 0 {
		r.warn(errNoPatterns)
	}
	rewrite := r.toOutput
	if r.inPlace {
		rewrite, paths = r.toItself, distinctFiles(paths)
	}
	changed := false
	for _, path := range paths {
		n, err := rewrite(path)
		changed = changed || n > 0
		if err == nil && r.asJSON {
			r.print(r.object().String("file", path).Int("replaced", n).End())
		}
		if err := r.out.Flush(); err != nil {
			return err
		}
		if err != nil {
			r.fail(err)
		}
	}
	if !changed && r.quoted {
		r.warn(errors.New("every pair is in quotes, which are taken as text; save the list without them"))
	}
	return found(changed)
}

// isStrayMask reports whether arg is the CHAR of "--mask CHAR", which parses as a
// file. Going on would mask the other files with the wrong character.
func isStrayMask(arg string) bool {
	_, err := os.Lstat(arg)
	return err != nil && arg != input.Stdin && utf8.RuneCountInString(arg) == 1
}

// prepare sets r.set and r.with.
func (r *replace) prepare() (err error) {
	r.with, r.writesUTF8 = patterns.Fixed(r.text), !input.ASCII(r.text+r.mask)
	if r.hasMask {
		r.with, r.overlapping = patterns.Mask(r.mask, *r.input), true
	}
	var listed []string
	switch {
	case r.matcher != "":
		r.set, err = r.load(r.adjust)
		return err
	case r.hasText || r.hasMask:
		listed, err = r.entries(refuseEmpty)
	default:
		listed, err = r.pairs()
	}
	if err != nil {
		return err
	}
	r.set, err = patterns.NewList(listed, *r.input).Compile(r.options())
	return err
}

// pairs returns the old sides of the pairs, and sets r.with to the new ones.
func (r *replace) pairs() (listed []string, err error) {
	var table []string
	_, err = r.entries(func(line string) error {
		if line == "\t" && !r.input.Raw {
			return nil // a spreadsheet's blank row
		}
		old, with, err := patterns.CutPair(line)
		listed, table = append(listed, old), append(table, with)
		r.quoted = (r.quoted || len(listed) == 1) && strings.Contains(line, "\"\t\"")
		r.writesUTF8 = r.writesUTF8 || !input.ASCII(with)
		return err
	})
	r.with = patterns.ByTable(table)
	return listed, err
}

// open opens a file, with a warning if it should prove not to be UTF-8 and that matters.
func (r *replace) open(path string, warn func(error)) (*input.Reader, error) {
	opts := *r.input
	opts.Warn = warn
	text, err := input.Open(path, opts)
	switch {
	case err != nil:
	case r.set.NeedsUTF8:
		text.ExpectUTF8(input.ErrTextNotUTF8)
	case r.writesUTF8:
		text.ExpectUTF8(input.ErrReplacementsInUTF8)
	}
	return text, err
}

func (r *replace) toOutput(path string) (replaced int, err error) {
	if err := refuseOwnOutput(path); err != nil {
		return 0, err
	}
	text, err := r.open(path, r.warn)
	if err != nil {
		return 0, err
	}
	defer text.Close()
	return r.set.Rewrite(flushing{r.out}, text, r.with)
}

func (r *replace) toItself(path string) (replaced int, err error) {
	if matches, err := r.hasMatch(path); !matches {
		return 0, err
	}
	text, err := r.open(path, r.warn)
	if err != nil {
		return 0, err
	}
	err = atomicfile.Write(path, func(w io.Writer) error {
		defer text.Close() // Windows replaces no file that is open
		packer, err := text.Compression().NewWriter(w)
		if err != nil {
			return err
		}
		if replaced, err = r.set.Rewrite(packer, text, r.with); err != nil {
			return err
		}
		if err := packer.Close(); err != nil {
			return err
		}
		return text.CheckUnchanged()
	})
	if text.Close(); err != nil {
		return 0, err
	}
	return replaced, nil
}

// hasMatch reads a file up to its first match, so that one with none is not
// written at all. It gives warnings only then, since no second reading will.
func (r *replace) hasMatch(path string) (matches bool, err error) {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() && !info.IsDir() {
		return false, fileError(path, errors.New("not a regular file"))
	}
	var warnings []error
	text, err := r.open(path, func(err error) { warnings = append(warnings, err) })
	if err != nil {
		return false, err
	}
	defer text.Close()
	for _, err := range r.set.Matcher.Scan(text) {
		return err == nil, err
	}
	for _, warning := range warnings {
		r.warn(warning)
	}
	return false, nil
}

// distinctFiles drops each path that leads where an earlier one does, since a
// second pass would undo a swap.
func distinctFiles(paths []string) []string {
	here, _ := os.Getwd()                 // without it, relative paths are compared as they are
	here, _ = filepath.EvalSymlinks(here) // likewise
	seen := map[string]bool{}
	return slices.DeleteFunc(paths, func(path string) bool {
		target, err := filepath.EvalSymlinks(path)
		if err == nil && !filepath.IsAbs(target) {
			target = filepath.Join(here, target)
		}
		again := err == nil && seen[target]
		seen[target] = true
		return again
	})
}

// A flushing passes each write on at once, so that a slow pipe flows.
type flushing struct{ w *bufio.Writer }

func (f flushing) Write(p []byte) (int, error) {
	n, _ := f.w.Write(p) // Flush repeats the error
	return n, f.w.Flush()
}
