package strandbeam

import (
	"context"
	"fmt"
	"io"
	"iter"
	"slices"
	"sync"

	"github.com/apache/beam/sdks/v2/go/pkg/beam/log"

	"github.com/strand/strand/beam/internal/store"
	"github.com/strand/strand/internal/container"
	"github.com/strand/strand/internal/input"
	"github.com/strand/strand/internal/wellformed"
	"github.com/strand/strand/keyword"
	"github.com/strand/strand/multi"
)

// A source is a saved matcher and the way it is used.
type source struct {
	path     string
	raw      bool
	encoding string          // of the texts
	more     keyword.Options // added to the saved ones
}

// An engine is a matcher of package keyword, under raw one of package multi, or regexps.
type engine interface {
	All(text []byte) iter.Seq[multi.Match]
	ContainsString(text string) bool
	ReplaceStringFunc(text string, with func(dst []byte, match multi.Match, matched string) []byte) string
	list
}

// A set is an engine, and what a search by lines must know of it.
type set struct {
	engine
	listed     []string
	indexes    []int // in listed, of the engine's patterns, if some have twins in the encoding
	needsUTF8  bool  // a pattern would miss its word in text of another encoding
	spansLines error // why a match could hold a line end, if one could
}

// read returns the matcher that is saved in r.
func (s source) read(r io.Reader) (*set, error) {
	kind, r, err := container.Peek(r)
	if err != nil {
		return nil, err
	}
	if kind == container.RegexSet {
		return s.readRegexps(r)
	}
	if s.raw && kind != container.Keywords && s.more == (keyword.Options{}) {
		m, err := multi.Read(r)
		if err != nil {
			return nil, err
		}
		return s.newSet(m, keyword.Options{})
	}
	m, err := keyword.Read(r)
	if err == nil {
		m, err = m.WithOptions(m.Options().Union(s.more))
	}
	if err != nil {
		return nil, err
	}
	return s.newSet(m, m.Options())
}

func (s source) newSet(saved engine, opts keyword.Options) (*set, error) {
	texts, err := Options{Raw: s.raw, Encoding: s.encoding}.input()
	if err != nil {
		return nil, err
	}
	listed := listedIn(saved)
	patterns, indexes := texts.WithTwins(listed)
	if indexes != nil {
		saved, err = keyword.New(patterns, opts)
	}
	return &set{
		engine: saved, listed: listed, indexes: indexes, spansLines: input.CheckOneLine(listed, opts.Skip, '\n'),
		needsUTF8: s.needsUTF8(listed) || !s.raw && (opts.IgnoreAccents || opts.IgnoreWidth),
	}, err
}

func (s source) needsUTF8(listed []string) bool {
	return !s.raw && slices.ContainsFunc(listed, input.NeedsUTF8)
}

// A list is what keeps its patterns as they were listed.
type list interface {
	Len() int
	Pattern(i int) string
}

func listedIn(saved list) []string {
	listed := make([]string, saved.Len())
	for i := range listed {
		listed[i] = saved.Pattern(i)
	}
	return listed
}

type loaded struct {
	set  *set
	file store.File
}

// matchers holds what this process has loaded, for all its DoFns to share.
var matchers = struct {
	sync.Mutex
	bySource map[source]loaded
}{bySource: map[source]loaded{}}

// load returns the matcher. It reads the file again only if that has changed,
// which matters to a process that runs one job after another.
func (s source) load(ctx context.Context) (_ *set, err error) {
	defer name(s.path, &err)
	var files store.Client
	defer files.Close()
	file, err := files.Stat(ctx, s.path)
	if err != nil {
		return nil, err
	}

	matchers.Lock()
	defer matchers.Unlock()
	if known, ok := matchers.bySource[s]; ok && known.file == file {
		return known.set, nil
	}
	r, err := files.Open(ctx, file)
	if err != nil {
		return nil, err
	}
	defer closeRead(r)
	set, err := s.read(r)
	if err == nil {
		matchers.bySource[s] = loaded{set: set, file: file}
	}
	return set, err
}

// A scanner finds the matches in blocks of whole lines. It is all that [Find] knows
// of matching, and knows nothing of where the blocks come from.
type scanner struct{ set *set }

func newScanner(ctx context.Context, matcher source) (_ scanner, err error) {
	set, err := matcher.load(ctx)
	if err != nil {
		return scanner{}, err
	}
	defer name(matcher.path, &err)
	return scanner{set: set}, set.spansLines
}

// scan emits the matches in the blocks that next returns, up to an empty one. The
// first block lies at offset in the text of the file at path.
func (s scanner) scan(ctx context.Context, path string, offset int64, next func() ([]byte, error), emit func(Match)) error {
	for warn := s.set.needsUTF8; ; {
		block, err := next()
		if len(block) == 0 {
			return err
		}
		if warn && !wellformed.UTF8(block) {
			log.Warnf(ctx, "%s: %v", path, input.ErrTextNotUTF8)
			warn = false
		}
		last := multi.Match{Pattern: -1}
		for m := range s.set.All(block) {
			if s.set.indexes != nil {
				m.Pattern = s.set.indexes[m.Pattern]
			}
			if m == last {
				continue // twins can be equal once their width is folded
			}
			last = m
			emit(Match{
				File: path, Start: offset + int64(m.Start), End: offset + int64(m.End),
				Index: m.Pattern, Pattern: s.set.listed[m.Pattern], Text: string(block[m.Start:m.End]),
			})
		}
		offset += int64(len(block))
	}
}

// name makes *err, if there is one, name its file.
func name(path string, err *error) {
	if *err != nil {
		*err = fmt.Errorf("%s: %w", path, input.Cause(*err))
	}
}

// closeRead closes what was only read, so that no error matters.
func closeRead(c io.Closer) { _ = c.Close() }
