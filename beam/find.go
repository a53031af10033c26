package strandbeam

import (
	"math"
	"reflect"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/register"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/transforms/stats"

	"github.com/strand/strand/internal/input"
	"github.com/strand/strand/keyword"
	"github.com/strand/strand/multi"
)

func init() {
	beam.RegisterType(reflect.TypeFor[Match]())
	beam.RegisterType(reflect.TypeFor[Count]())
	beam.RegisterType(reflect.TypeFor[listed]())
	register.Emitter1[Match]()
	register.Function1x1(listedOf)
	register.Function2x1(countOf)
}

// Options say how [Find] reads files. The zero value reads them as "strand find" does.
type Options struct {
	Raw      bool   // take bytes as they are, as --raw does
	Encoding string // of files that are not UTF-8 and have no mark, as --encoding names it
	MaxLine  int    // bytes in the longest line, as --max-line gives them; 0 means 1 GiB

	// SplitSize is the bytes in each first piece of a plain file. Zero means
	// 64 MiB for local files, s3:// and gs://, and for any other file system whose
	// reader can seek, and no splitting where it cannot.
	SplitSize int64
}

func (o Options) splitSize() int64 {
	switch {
	case o.SplitSize == 0:
		return 64 << 20
	case o.SplitSize < 0:
		return math.MaxInt64
	}
	return o.SplitSize
}

func (o Options) input() (input.Options, error) {
	// A Match has no line number, so lines that end in CR alone change nothing.
	opts := input.Options{Raw: o.Raw, MaxLine: max(o.MaxLine, 0), AnyEnds: true}
	if o.Encoding == "" {
		return opts, nil
	}
	err := opts.Encoding.Set(o.Encoding)
	return opts, err
}

// A Match is an occurrence of a pattern in a file. Its fields are those that
// "strand find --json" prints, but for the line number.
type Match struct {
	File       string
	Start, End int64  // byte offsets, half-open
	Index      int    // of the pattern in its list
	Pattern    string // as it was listed
	Text       string // as the file has it
}

// Find takes a PCollection<string> of paths or globs, and returns the
// PCollection<Match> of those files. A glob that matches nothing, a file that
// cannot be read or a pattern with a line end in it fails the job, by name.
//
// The key in s3://bucket/key or gs://bucket/key is taken as it is, not as part of a URL.
//
// A plain UTF-8 file is split, a local one also while it is being read, and gives
// the same matches wherever that happens. A file that must be unpacked or decoded
// goes whole. Work is linear in the text and the matches, except in a file system
// with neither ranges nor seeks, where a piece reads all that comes before it.
func Find(s beam.Scope, matcher string, globs beam.PCollection, opts Options) beam.PCollection {
	return FindWith(s, matcher, globs, opts, keyword.Options{})
}

// FindWith is [Find] with more options added to the matcher's own, as by [keyword.Options.Union].
func FindWith(s beam.Scope, matcher string, globs beam.PCollection, opts Options, more keyword.Options) beam.PCollection {
	s = s.Scope("strand.Find")
	files := beam.ParDo(s, &listFn{Options: opts}, beam.Reshuffle(s.Scope("globs"), globs))
	tasks := beam.ParDo(s, &planFn{Options: opts}, beam.Reshuffle(s.Scope("files"), files))
	return beam.ParDo(s, &findFn{Matcher: matcher, Options: opts, More: portable(more)}, tasks)
}

// portableOptions are keyword.Options in types that Beam can send to a worker, and
// without the blank field, which it cannot.
type portableOptions struct {
	Kind, Fold                                                      int
	IgnoreCase, IgnoreAccents, IgnoreWidth, WholeWords, StrictWords bool
	Skip                                                            []byte
}

func portable(o keyword.Options) portableOptions {
	return portableOptions{
		Kind: int(o.Kind), Fold: int(o.Fold), Skip: []byte(o.Skip), WholeWords: o.WholeWords, StrictWords: o.StrictWords,
		IgnoreCase: o.IgnoreCase, IgnoreAccents: o.IgnoreAccents, IgnoreWidth: o.IgnoreWidth,
	}
}

func (o portableOptions) options() keyword.Options {
	return keyword.Options{
		Kind: multi.Kind(o.Kind), Fold: multi.Fold(o.Fold), Skip: string(o.Skip), WholeWords: o.WholeWords, StrictWords: o.StrictWords,
		IgnoreCase: o.IgnoreCase, IgnoreAccents: o.IgnoreAccents, IgnoreWidth: o.IgnoreWidth,
	}
}

// A Count is the number of matches of a pattern.
type Count struct {
	Index   int
	Pattern string
	Count   int64
}

// Tally takes a PCollection<Match>, and returns a PCollection<Count> with an
// element for each pattern that matched. Work is linear in the matches, which
// workers add up before they exchange them.
func Tally(s beam.Scope, matches beam.PCollection) beam.PCollection {
	s = s.Scope("strand.Tally")
	return beam.ParDo(s, countOf, stats.Count(s, beam.ParDo(s, listedOf, matches)))
}

// A listed is a pattern and its place in the list.
type listed struct {
	Index   int
	Pattern string
}

func listedOf(m Match) listed { return listed{Index: m.Index, Pattern: m.Pattern} }

func countOf(p listed, n int) Count {
	return Count{Index: p.Index, Pattern: p.Pattern, Count: int64(n)}
}
