package cli

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/spf13/cobra"

	"github.com/strand/strand/cmd/strand/internal/display"
	"github.com/strand/strand/cmd/strand/internal/documents"
	"github.com/strand/strand/internal/input"
	"github.com/strand/strand/suffix"
)

// An indexQuery is one run of index count or index locate.
type indexQuery struct {
	*app
	opts  *input.Options
	lists []string
	json  bool
	index *suffix.File
}

// indexQueryFlags makes cmd call answer for each pattern, which says whether it occurs.
func (a *app) indexQueryFlags(cmd *cobra.Command, answer func(q *indexQuery, pattern string) (bool, error)) {
	q := &indexQuery{app: a, opts: a.inputFlags(cmd)}
	listFlags(cmd, q.opts)
	cmd.Flags().StringArrayVarP(&q.lists, "file", "f", nil, "take patterns from `LIST`, one a line")
	cmd.Flags().BoolVar(&q.json, "json", false, "print JSON Lines")
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		patterns, err := q.patterns(args)
		if err != nil {
			return err
		}
		if args[0] == input.Stdin {
			args[0] = os.Stdin.Name()
		}
		if q.index, err = suffix.Open(args[0]); err != nil {
			return err
		}
		defer q.index.Close() //nolint:errcheck // it is only read
		if err := q.warnIfNotUTF8(patterns); err != nil {
			return err
		}
		something := false
		for _, pattern := range patterns {
			occurs, err := answer(q, pattern)
			if err != nil {
				return err
			}
			something = something || occurs
		}
		return found(something)
	}
}

func (q *indexQuery) patterns(args []string) (patterns []string, err error) {
	switch {
	case len(args) == 2 && len(q.lists) == 0 && args[1] == "":
		return nil, usageError("empty pattern")
	case len(args) == 2 && len(q.lists) == 0:
		return args[1:], nil
	case len(args) != 1 || len(q.lists) == 0:
		return nil, usageError("want INDEX and then either one PATTERN or -f LIST")
	case args[0] == input.Stdin && slices.Contains(q.lists, input.Stdin):
		return nil, usageError("standard input cannot hold both the index and the list")
	}
	for _, path := range q.lists {
		list, err := input.ReadList(path, *q.opts)
		if err != nil {
			return nil, err
		}
		if i := slices.Index(list.Entries, ""); i >= 0 {
			return nil, list.ErrorAt(i, errors.New("empty pattern"))
		}
		patterns = append(patterns, list.Entries...)
	}
	if len(patterns) == 0 {
		q.warn(errNoPatterns)
	}
	return patterns, nil
}

func (q *indexQuery) warnIfNotUTF8(patterns []string) error {
	if q.opts.Raw || !slices.ContainsFunc(patterns, func(p string) bool { return !input.ASCII(p) }) {
		return nil
	}
	for i := range q.index.Len() {
		document, err := q.index.Stat(i)
		if err != nil {
			return err
		}
		if !document.UTF8 {
			q.warn(fileError(document.Name, errors.New("not valid UTF-8, so patterns beyond ASCII may miss; "+
				"build the index with --encoding, or ask with --raw")))
			break
		}
	}
	return nil
}

// spellings returns the ways in which files may have saved pattern.
func (q *indexQuery) spellings(pattern string) []string {
	all := append(q.opts.OtherSpellings(pattern), pattern)
	// A first line feed needs no other spelling: it matches the end of a CRLF.
	if !q.opts.Raw && strings.Contains(pattern[1:], "\n") && !strings.Contains(pattern, "\r") {
		for _, s := range all {
			all = append(all, s[:1]+strings.ReplaceAll(s[1:], "\n", "\r\n"))
		}
	}
	return all
}

func newIndexCountCommand(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "count [flags] INDEX {PATTERN | -f LIST}",
		Short: "Count the occurrences of a string, overlapping ones included",
		Long: `Count the occurrences of a string, overlapping ones included. With -f, print a
line for each pattern: its count, a tab and the pattern.`,
		Example: `  strand index count genome.idx GATTACA
  strand index count books.idx -f phrases.txt --json`,
	}
	a.indexQueryFlags(cmd, (*indexQuery).count)
	return cmd
}

func (q *indexQuery) count(pattern string) (bool, error) {
	total := 0
	for _, spelling := range q.spellings(pattern) {
		n, err := q.index.CountString(spelling)
		if err != nil {
			return false, err
		}
		total += n
	}
	line := strconv.AppendInt(q.out.AvailableBuffer(), int64(total), 10)
	switch {
	case q.json:
		line = q.object().String("pattern", pattern).Int("count", total).End()
	case len(q.lists) > 0:
		line = fmt.Appendf(line, "\t%s\n", q.displayName(pattern))
	default:
		line = append(line, '\n')
	}
	_, err := q.out.Write(line)
	return total > 0, err
}

func newIndexLocateCommand(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "locate [flags] INDEX {PATTERN | -f LIST}",
		Short: "Print where a string occurs",
		Long: `Print FILE:LINE:COLUMN:TEXT for each occurrence of a string, overlapping ones
included, in the order of the files. TEXT is the line, cut to 80 bytes on either
side of the occurrence. Columns count bytes from 1.`,
		Example: `  strand index locate books.idx 'to be'
  strand index locate genome.idx -f primers.txt --json`,
	}
	colored := a.colorFlag(cmd)
	a.indexQueryFlags(cmd, func(q *indexQuery, pattern string) (bool, error) { return q.locate(pattern, colored()) })
	return cmd
}

func (q *indexQuery) locate(pattern string, colored bool) (bool, error) {
	var spans []suffix.Span
	for _, spelling := range q.spellings(pattern) {
		for at, err := range q.index.LocateString(spelling) {
			if err != nil {
				return false, err
			}
			spans = append(spans, suffix.Span{Document: at.Document, Start: at.Offset, End: at.Offset + len(spelling)})
		}
	}
	slices.SortFunc(spans, func(a, b suffix.Span) int { return cmp.Or(a.Document-b.Document, a.Start-b.Start) })
	var document suffix.DocumentInfo
	for i, span := range spans {
		var err error
		if i == 0 || span.Document != spans[i-1].Document {
			document, err = q.index.Stat(span.Document)
		}
		if err == nil {
			err = q.printOccurrence(pattern, document.Name, span, colored)
		}
		if err != nil {
			return false, err
		}
	}
	return len(spans) > 0, nil
}

// locateContext is the most bytes shown on either side of an occurrence: a
// genome is one line.
const locateContext = 80

func (q *indexQuery) printOccurrence(pattern, file string, span suffix.Span, colored bool) error {
	p := documents.Place{File: file, Start: span.Start, End: span.End}
	var err error
	if p.Line, p.Column, err = q.index.Line(suffix.Position{Document: span.Document, Offset: span.Start}); err != nil {
		return err
	}
	if p.Line == 1 && p.Column > len(documents.UTF8Mark) && !q.opts.Raw {
		head, err := q.index.Text(suffix.Span{Document: span.Document, End: len(documents.UTF8Mark)})
		if err != nil {
			return err
		}
		if string(head) == documents.UTF8Mark {
			p.Column -= len(documents.UTF8Mark)
		}
	}
	if q.json {
		_, err = q.out.Write(p.AddTo(q.object()).String("pattern", pattern).End())
		return err
	}

	lead := min(p.Column-1, locateContext)
	text, err := q.index.Text(suffix.Span{Document: span.Document, Start: span.Start - lead, End: span.End + locateContext + len("\r\n")})
	if err != nil {
		return err
	}
	line := display.Paint(p.Append(q.out.AvailableBuffer(), q.displayName, colored), colored, display.Separator, ":")
	before, match, after := q.excerpt(text, lead, lead+span.End-span.Start, lead < p.Column-1)
	line = display.Paint(append(line, q.displayText(before)...), colored, display.Match, q.displayText(match))
	_, err = q.out.Write(append(append(line, q.displayText(after)...), '\n'))
	return err
}

// excerpt splits the first line of text around text[start:end]. It puts an
// ellipsis where that line goes on, and leaves no part of a character there.
func (q *indexQuery) excerpt(text []byte, start, end int, goesBack bool) (before, match, after string) {
	if stop := bytes.IndexByte(text, '\n'); stop >= 0 {
		text = q.opts.TrimLineEnd(text[:stop+1])
	}
	start, end = min(start, len(text)), min(end, len(text))
	before, match, after = string(text[:start]), string(text[start:end]), string(text[end:])
	if goesBack {
		for i := 1; i < utf8.UTFMax && before != "" && !utf8.RuneStart(before[0]); i++ {
			before = before[1:]
		}
		before = "…" + before
	}
	if stop := locateContext; len(after) > stop {
		for stop > locateContext-utf8.UTFMax+1 && !utf8.RuneStart(after[stop]) {
			stop--
		}
		after = after[:stop] + "…"
	}
	return before, match, after
}

// displayText is displayName for text, whose tabs are harmless.
func (q *indexQuery) displayText(text string) string {
	if !q.terminal {
		return text
	}
	return display.Printable(strings.ReplaceAll(text, "\t", " "))
}
