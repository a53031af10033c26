package strandbeam

import (
	"context"
	"fmt"
	"io"
	"sync"
	"time"

	"github.com/apache/beam/sdks/v2/go/pkg/beam/io/filesystem"

	"github.com/strand/strand/internal/input"
	"github.com/strand/strand/internal/patterns"
	"github.com/strand/strand/multi"
)

// A source is a saved matcher and the way it is used.
type source struct {
	path        string
	raw         bool
	overlapping bool
}

type loaded struct {
	set      *patterns.Set
	modified time.Time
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
	fs, err := filesystem.New(ctx, s.path)
	if err != nil {
		return nil, err
	}
	defer closeRead(fs)
	var modified time.Time
	if dated, ok := fs.(filesystem.LastModifiedGetter); ok {
		if modified, err = dated.LastModified(ctx, s.path); err != nil {
			return nil, err
		}
	}

	matchers.Lock()
	defer matchers.Unlock()
	if known, ok := matchers.bySource[s]; ok && known.modified.Equal(modified) {
		return known.set, nil
	}
	r, err := fs.OpenRead(ctx, s.path)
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
		matchers.bySource[s] = loaded{set, modified}
	}
	return set, err
}

// name makes *err, if there is one, name its file.
func name(path string, err *error) {
	if *err != nil {
		*err = fmt.Errorf("%s: %w", path, input.Cause(*err))
	}
}

// closeRead closes what was only read, so that no error matters.
func closeRead(c io.Closer) { _ = c.Close() }
