// Strand-beam finds the matches of a saved matcher in files, as a Beam pipeline.
//
// Usage:
//
//	strand-beam --matcher FILE --output FILE [flags] GLOB...
//
// It writes the JSON Lines of "strand find --json", without line numbers and in
// no particular order. It takes Beam's usual flags; with none it runs on the
// embedded Prism runner, whose job server listens on every network interface.
// A cluster needs --worker_binary: this command, built for Linux without cgo.
package main

import (
	"context"
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	_ "github.com/apache/beam/sdks/v2/go/pkg/beam/io/filesystem/s3"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/register"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/x/beamx"

	strandbeam "github.com/strand/strand/beam"
	"github.com/strand/strand/internal/jsonl"
	"github.com/strand/strand/keyword"
)

func init() {
	register.Function1x1(matchLine)
	register.Function1x1(countLine)
}

func main() {
	var opts strandbeam.Options
	var more keyword.Options
	matcher := flag.String("matcher", "", "the `file` that strand compile saved")
	output := flag.String("output", "", "the `file` of JSON Lines to write")
	shards := flag.Int("shards", 1, "write this many files, named OUTPUT-00000 and so on, side by side")
	tally := flag.Bool("tally", false, "write the number of matches of each pattern instead of the matches")
	flag.BoolVar(&more.IgnoreCase, "full-case", false, "ignore case, so that even ß equals ss")
	flag.BoolVar(&more.IgnoreAccents, "ignore-accents", false, "ignore the accents of Latin, Greek and Cyrillic letters")
	flag.BoolVar(&more.IgnoreWidth, "ignore-width", false, "equate full-width and half-width forms with the usual ones")
	flag.BoolVar(&more.WholeWords, "whole-words", false, "match only whole words, which may end at any character of Chinese, Japanese or Thai")
	flag.Func("skip", "let these `chars` stand between those of a pattern; may be repeated", func(chars string) error {
		more.Skip += chars
		return nil
	})
	flag.BoolVar(&opts.Raw, "raw", false, "take bytes as they are: no unpacking, decoding or other spellings")
	flag.StringVar(&opts.Encoding, "encoding", "", "`name` of the encoding of files that are not UTF-8 and have no byte-order mark")
	flag.IntVar(&opts.MaxLine, "max-line", 0, "refuse a line of more `bytes` than this (default 1 GiB)")
	flag.Int64Var(&opts.SplitSize, "split-size", 0, "`bytes` in each first piece of a plain file (default 64 MiB)")
	flag.Parse()
	beam.Init() // a worker never returns from here

	globs := flag.Args()
	if *matcher == "" || *output == "" || *shards < 1 || len(globs) == 0 || slices.ContainsFunc(globs, isFlag) {
		fail("usage: strand-beam --matcher FILE --output FILE [flags] GLOB...\nFlags go first; --help lists them.")
	}
	p, s := beam.NewPipelineWithRoot()
	matches := strandbeam.FindWith(s, *matcher, beam.CreateList(s, globs), opts, more)
	if *tally {
		write(s, *output, *shards, beam.ParDo(s, countLine, strandbeam.Tally(s, matches)))
	} else {
		write(s, *output, *shards, beam.ParDo(s, matchLine, matches))
	}
	if err := beamx.Run(context.Background(), p); err != nil {
		fail("strand-beam: " + err.Error())
	}
}

func isFlag(arg string) bool { return strings.HasPrefix(arg, "-") }

func fail(message string) {
	fmt.Fprintln(os.Stderr, message)
	os.Exit(2)
}

func matchLine(m strandbeam.Match) []byte {
	return jsonl.Begin(nil).String("file", m.File).Match(m.Start, m.Index, m.Pattern, m.Text).End()
}

func countLine(c strandbeam.Count) []byte {
	return jsonl.Begin(nil).Tally(c.Index, c.Pattern, c.Count).End()
}
