package cli

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"unicode/utf8"

	"github.com/spf13/cobra"

	"github.com/strand/strand/cmd/strand/internal/prose"
	"github.com/strand/strand/internal/input"
	"github.com/strand/strand/internal/jsonl"
	"github.com/strand/strand/suffix"
)

func init() {
	register(newRepeatsCommand)
	register(newCommonCommand)
}

const passageHelp = `

Without --min-length, only the longest is printed. With it, all that are at least
that long are, longest first, each with its places as FILE:LINE:COLUMN. A passage
is left out if it is always part of the same longer one. Passages start and end
at whole characters, and match across CRLF and LF and across composed and
decomposed accents, unless --raw is given.`

func newRepeatsCommand(a *app) *cobra.Command {
	return a.passageFlags(false, &cobra.Command{
		Use:   "repeats [flags] [FILE...]",
		Short: "Print passages that occur more than once",
		Long:  "Print passages that occur more than once, in one file or across several." + passageHelp,
		Example: `  strand repeats thesis.txt
  strand repeats --min-length 200 --limit 10 src/*.go`,
	})
}

func newCommonCommand(a *app) *cobra.Command {
	return a.passageFlags(true, &cobra.Command{
		Use:   "common [flags] FILE FILE",
		Short: "Print passages that two files share",
		Long:  "Print passages that occur in both files." + passageHelp,
		Example: `  strand common essay.txt source.txt
  strand common --min-length 60 --json essay.txt source.txt`,
		Args: wantArgs(2, 2, "two files"),
	})
}

// A passageSearch is one run of repeats or common.
type passageSearch struct {
	*app
	want    suffix.RepeatOptions
	limit   int
	json    bool
	colored bool

	index *suffix.Index
	maps  []*prose.Map // of each document
	marks []int
}

func (a *app) passageFlags(shared bool, cmd *cobra.Command) *cobra.Command {
	s := &passageSearch{app: a, want: suffix.RepeatOptions{Shared: shared}}
	reader, colored := a.documentFlags(cmd, 2), a.colorFlag(cmd)
	cmd.Flags().IntVar(&s.want.MinLength, "min-length", 0, "print every passage of at least `N` bytes")
	cmd.Flags().IntVar(&s.limit, "limit", 0, "print only the `N` longest passages")
	cmd.Flags().BoolVar(&s.json, "json", false, "print JSON Lines")
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		switch flags := cmd.Flags(); {
		case flags.Changed("min-length") && s.want.MinLength < 1:
			return usageError("--min-length must be at least 1")
		case flags.Changed("limit") && s.limit < 1:
			return usageError("--limit must be at least 1")
		case shared && args[0] == input.Stdin && args[1] == input.Stdin:
			return usageError("only one of the files can be standard input")
		}
		s.want.WholeRunes, s.colored = !reader.opts.Raw, colored()
		if err := s.read(reader, orStdin(args)); err != nil {
			return err
		}
		passages := s.passages()
		for _, passage := range passages {
			if err := s.printPassage(passage); err != nil {
				return err
			}
		}
		return found(len(passages) > 0)
	}
	return cmd
}

func (s *passageSearch) read(reader *documentReader, paths []string) error {
	documents, marks, err := reader.read(paths)
	if err != nil {
		return err
	}
	s.marks, s.maps = marks, make([]*prose.Map, len(documents))
	for i := range documents {
		d := &documents[i]
		if reader.opts.Raw {
			s.maps[i] = prose.Keep(d.Text)
			continue
		}
		if !utf8.Valid(d.Text) {
			s.warn(fileError(d.Name, input.NotUTF8()))
		}
		d.Text, s.maps[i] = prose.Even(d.Text[marks[i]:])
	}
	s.index = reader.build(documents)
	return nil
}

// passages returns those to print, longest first.
func (s *passageSearch) passages() (passages []suffix.Repeat) {
	if s.want.MinLength == 0 && s.limit == 0 {
		if longest, ok := s.index.LongestRepeat(s.want); ok {
			return []suffix.Repeat{longest}
		}
		return nil
	}
	top := cmp.Or(s.limit, math.MaxInt)
	shortest := 0 // that can still be among the top
	trim := func() {
		slices.SortStableFunc(passages, func(a, b suffix.Repeat) int { return len(b.Text) - len(a.Text) })
		if len(passages) >= top {
			passages, shortest = passages[:top], len(passages[top-1].Text)+1
		}
	}
	for passage := range s.index.Repeats(s.want) {
		if len(passage.Text) < shortest {
			continue
		}
		if passages = append(passages, passage); len(passages)/2 >= top {
			trim()
		}
	}
	trim()
	return passages
}

func (s *passageSearch) printPassage(passage suffix.Repeat) error {
	positions := slices.SortedFunc(passage.Positions(), func(a, b suffix.Position) int {
		return cmp.Or(a.Document-b.Document, a.Offset-b.Offset)
	})
	var out []byte
	if s.json {
		out = s.object().Int("length", len(passage.Text)).Int("count", len(positions)).Bytes("text", passage.Text).
			Objects("places", len(positions), func(o jsonl.Object, i int) jsonl.Object {
				return s.place(positions[i], passage).addTo(o)
			}).End()
	} else {
		unit := "bytes"
		if len(passage.Text) == 1 {
			unit = "byte"
		}
		out = fmt.Appendf(s.out.AvailableBuffer(), "%d %s, %d times: %q\n", len(passage.Text), unit, len(positions), passage.Text)
		for _, at := range positions {
			out = append(s.appendPlace(append(out, "  "...), s.colored, s.place(at, passage)), '\n')
		}
	}
	_, err := s.out.Write(out)
	return err
}

func (s *passageSearch) place(at suffix.Position, passage suffix.Repeat) place {
	m, mark := s.maps[at.Document], s.marks[at.Document]
	line, column := m.Line(at.Offset)
	start, end := mark+m.Offset(at.Offset), mark+m.Offset(at.Offset+len(passage.Text))
	return place{s.index.Document(at.Document).Name, line, column, start, end}
}
