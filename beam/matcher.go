package strandbeam

import (
	"context"
	"fmt"
	"io"
	"sync"

	"github.com/apache/beam/sdks/v2/go/pkg/beam/log"

	"github.com/strand/strand/beam/internal/store"
	"github.com/strand/strand/internal/input"
	"github.com/strand/strand/internal/patterns"
	"github.com/strand/strand/internal/wellformed"
	"github.com/strand/strand/multi"
)

// A source is a saved matcher and the way it is used.
type source struct {
	path        string
	raw         bool
	overlapping bool
}

type loaded struct {
	set  *patterns.Set
	file store.File
}

// matchers holds what this process has loaded, for all its DoFns to share.
var matchers = struct {
	sync.Mutex
	bySource map[source]loaded
}{bySource: map[source]loaded{}}

// load returns the matcher. It reads the file again only if that has changed,
// which matters to a process that runs one job after another.
func (s source) load(ctx context.Context) (_ *patterns.Set, err error) {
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
	set, err := patterns.Load(r, input.Options{Raw: s.raw}, func(opts *multi.Options) {
		if s.overlapping {
			opts.Kind = multi.Overlapping
		}
	})
	if err == nil {
		matchers.bySource[s] = loaded{set: set, file: file}
	}
	return set, err
}

// A scanner finds the matches in blocks of whole lines. It is all that [Find] knows
// of matching, and knows nothing of where the blocks come from.
type scanner struct{ set *patterns.Set }

func newScanner(ctx context.Context, matcher string, raw bool) (_ scanner, err error) {
	set, err := source{path: matcher, raw: raw}.load(ctx)
	if err != nil {
		return scanner{}, err
	}
	defer name(matcher, &err)
	return scanner{set: set}, set.CheckOneLine()
}

// scan emits the matches in the blocks that next returns, up to an empty one. The
// first block lies at offset in the text of the file at path.
func (s scanner) scan(ctx context.Context, path string, offset int64, next func() ([]byte, error), emit func(Match)) error {
	for warn := s.set.NeedsUTF8; ; {
		block, err := next()
		if len(block) == 0 {
			return err
		}
		if warn && !wellformed.UTF8(block) {
			log.Warnf(ctx, "%s: %v", path, input.ErrTextNotUTF8)
			warn = false
		}
		for m := range s.set.All(block) {
			emit(Match{
				File: path, Start: offset + int64(m.Start), End: offset + int64(m.End),
				Index: m.Pattern, Pattern: s.set.Listed[m.Pattern], Text: string(block[m.Start:m.End]),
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
