package strandbeam

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"testing/iotest"
	"testing/synctest"
	"time"

	"github.com/apache/beam/sdks/v2/go/pkg/beam/io/filesystem"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/io/filesystem/local"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/io/rtrackers/offsetrange"

	"github.com/strand/strand/beam/internal/ahead"
	"github.com/strand/strand/beam/internal/store"
	"github.com/strand/strand/multi"
)

// A streams is a program's own file system. It serves local files under store://,
// with no seek.
type streams struct{ filesystem.Interface }

const storeScheme = "store://"

var (
	matcherReads atomic.Int32
	failAfter    atomic.Int64  // if set, the next reader breaks after that many bytes
	latency      time.Duration // of each call for one file
)

func init() {
	filesystem.Register("store", func(ctx context.Context) filesystem.Interface { return streams{Interface: local.New(ctx)} })
}

func (s streams) List(ctx context.Context, glob string) ([]string, error) {
	paths, err := s.Interface.List(ctx, strings.TrimPrefix(glob, storeScheme))
	for i := range paths {
		paths[i] = storeScheme + paths[i]
	}
	return paths, err
}

func (s streams) Size(ctx context.Context, path string) (int64, error) {
	time.Sleep(latency)
	return s.Interface.Size(ctx, strings.TrimPrefix(path, storeScheme))
}

func (s streams) OpenRead(ctx context.Context, path string) (io.ReadCloser, error) {
	time.Sleep(latency)
	if strings.HasSuffix(path, ".strand") {
		matcherReads.Add(1)
	}
	f, err := s.Interface.OpenRead(ctx, strings.TrimPrefix(path, storeScheme))
	var r io.Reader = f
	if n := failAfter.Swap(0); n > 0 {
		r = io.MultiReader(io.LimitReader(f, n), iotest.ErrReader(errors.New("connection lost")))
	}
	return struct {
		io.Reader
		io.Closer
	}{r, f}, err
}

var testPatterns = []string{"a", "aa", "aab", "ba b", "é"}

func randomText(rng *rand.Rand, n int) string {
	pieces := []string{"a", "a", "a", "A", "b", " ", "é", "e\u0301", "\n", "\r\n", "\xff"}
	var b strings.Builder
	for range n {
		b.WriteString(pieces[rng.IntN(len(pieces))])
	}
	return b.String()
}

func setUp(t *testing.T, matcher, path string, size int, opts Options) (fn *findFn, planned task) {
	t.Helper()
	fn = &findFn{Matcher: matcher, Options: opts}
	listed := task{Parts: []part{{File: store.File{Path: path, Size: int64(size)}, End: int64(size)}}}
	check(t, (&planFn{Options: opts}).ProcessElement(t.Context(), listed, func(out task) { planned = out }))
	check(t, fn.Setup(t.Context()))
	return fn, planned
}

// searchWhileSplitting plays a runner that also splits a task while it is read.
func searchWhileSplitting(t *testing.T, rng *rand.Rand, fn *findFn, f task) (got []Match) {
	t.Helper()
	for todo := fn.SplitRestriction(f, fn.CreateInitialRestriction(f)); len(todo) > 0; {
		tracker := fn.CreateTracker(todo[0])
		todo = todo[1:]
		err := fn.ProcessElement(t.Context(), tracker, f, func(m Match) {
			if got = append(got, m); rng.IntN(4) == 0 {
				if _, rest, _ := tracker.TrySplit(rng.Float64()); rest != nil {
					todo = slices.Insert(todo, 0, rest.(offsetrange.Restriction))
				}
			}
		})
		if err != nil || !tracker.IsDone() {
			t.Fatalf("%v, with the tracker at %v", err, tracker)
		}
	}
	return got
}

func TestSplitsAnywhere(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for round := range 600 {
		mark := []string{"", "\ufeff"}[rng.IntN(2)]
		text := "b" + randomText(rng, 60) + strings.Repeat("a", round%50/49*9000) + randomText(rng, 5)
		path := []string{"", storeScheme}[rng.IntN(2)] + writeFile(t, "text", mark+text)
		matcher := saveMatcher(t, multi.Options{Kind: multi.Kind(round % 3), Fold: multi.Fold(rng.IntN(3)), WholeWords: rng.IntN(3) == 0}, testPatterns...)
		// The listed size may fall short, as it does for an object that its store unpacks.
		size := len(mark+text) / (1 + rng.IntN(2))
		fn, f := setUp(t, matcher, path, size, Options{SplitSize: 1 + rng.Int64N(int64(size-1))})
		fn.buf = fn.buf[:1+rng.IntN(40)]

		var want []Match
		whole := []byte(text)
		check(t, fn.scanner.scan(t.Context(), path, int64(len(mark)), func() (block []byte, _ error) {
			block, whole = whole, nil
			return block, nil
		}, func(m Match) { want = append(want, m) }))
		if got := searchWhileSplitting(t, rng, fn, f); !f.Divisible || !slices.Equal(got, want) {
			t.Fatalf("%.200q as %+v:\n got %.30v\nwant %.30v", text, f, got, want)
		}
	}
}

func TestPieceIsRetriedAfterAFailure(t *testing.T) {
	text := strings.Repeat("a line\n", 10_000)
	path := storeScheme + writeFile(t, "text", text)
	fn, f := setUp(t, saveMatcher(t, multi.Options{}, "line"), path, len(text), Options{SplitSize: 21_000})
	second := fn.SplitRestriction(f, fn.CreateInitialRestriction(f))[1]
	attempt := func() (got []Match, err error) {
		err = fn.ProcessElement(t.Context(), fn.CreateTracker(second), f, func(m Match) { got = append(got, m) })
		return got, err
	}
	want, err := attempt()
	if len(want) != 3000 || err != nil {
		t.Fatal(len(want), err)
	}
	for _, at := range []int64{10_000, 30_000} {
		failAfter.Store(at)
		if _, err := attempt(); err == nil || err.Error() != path+": connection lost" {
			t.Errorf("broken at %d: %v", at, err)
		}
		if got, err := attempt(); !slices.Equal(got, want) || err != nil {
			t.Errorf("the retry has %d matches, %v", len(got), err)
		}
	}
}

func TestNoSeekMeansNoSplitUnlessAsked(t *testing.T) {
	path, matcher := writeFile(t, "text", make([]byte, smallFileSize+1)), saveMatcher(t, multi.Options{}, "a")
	for scheme, divisible := range map[string]bool{"": true, storeScheme: false} {
		if _, f := setUp(t, matcher, scheme+path, smallFileSize+1, Options{}); f.Divisible != divisible {
			t.Errorf("%+v", f)
		}
	}
}

// writeBatch writes a full batch of small files, and returns their glob and needles.
func writeBatch(t *testing.T) (glob string, want []Match) {
	dir := t.TempDir()
	for i := range batchLength {
		path, text := filepath.Join(dir, fmt.Sprintf("%03d", i)), haystack(uint64(i), 3, 20)
		check(t, os.WriteFile(path, []byte(text), 0o666))
		want = append(want, needlesIn(storeScheme+path, text)...)
	}
	return storeScheme + filepath.Join(dir, "*"), want
}

func TestBatchSplitsAnywhere(t *testing.T) {
	glob, want := writeBatch(t)
	tasks, err := tasksOf(t, Options{}, glob)
	check(t, err)
	fn := &findFn{Matcher: saveMatcher(t, multi.Options{}, needle)}
	check(t, fn.Setup(t.Context()))
	for seed := range uint64(10) {
		wantMatches(t, searchWhileSplitting(t, rand.New(rand.NewPCG(seed, 0)), fn, tasks[0]), want)
	}
}

// TestSmallFilesAreSizedAndReadSideBySide counts waits, on a simulated clock.
func TestSmallFilesAreSizedAndReadSideBySide(t *testing.T) {
	glob, want := writeBatch(t)
	latency = time.Second
	defer func() { latency = 0 }()
	synctest.Test(t, func(t *testing.T) {
		start := time.Now()
		wantNeedles(t, Options{}, glob, want)
		if waits := time.Since(start) / latency; waits > 2*batchLength/ahead.Width+1 {
			t.Errorf("%d files took %d waits", batchLength, waits)
		}
	})
}

func TestLocalNamesThatLookLikeGlobs(t *testing.T) {
	for _, name := range []string{"x[1].txt", "open[", "100%#.txt"} {
		path := writeFile(t, name, needle)
		wantNeedles(t, Options{}, path, needlesIn(path, needle))
	}
	wantFailure(t, Options{}, filepath.Join(t.TempDir(), "*"), "no files matching pattern")
}
