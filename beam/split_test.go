package strandbeam

import (
	"context"
	"errors"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"testing/iotest"

	"github.com/apache/beam/sdks/v2/go/pkg/beam/io/fileio"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/io/filesystem"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/io/filesystem/local"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/io/rtrackers/offsetrange"

	"github.com/strand/strand/multi"
)

// A store serves local files under store://, with no seek, like an object store.
type store struct{ filesystem.Interface }

const storeScheme = "store://"

var (
	matcherReads atomic.Int32
	failAfter    atomic.Int64 // if set, the next reader breaks after that many bytes
)

func init() {
	filesystem.Register("store", func(ctx context.Context) filesystem.Interface { return store{local.New(ctx)} })
}

func (store) List(_ context.Context, glob string) ([]string, error) { return []string{glob}, nil }

func (s store) Size(ctx context.Context, path string) (int64, error) {
	return s.Interface.Size(ctx, strings.TrimPrefix(path, storeScheme))
}

func (s store) OpenRead(ctx context.Context, path string) (io.ReadCloser, error) {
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

func writeFile[T string | []byte](t *testing.T, name string, content T) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

func saveMatcher(t *testing.T, opts multi.Options, patterns ...string) string {
	t.Helper()
	m, err := multi.New(patterns, opts)
	if err != nil {
		t.Fatal(err)
	}
	saved, err := m.MarshalBinary()
	if err != nil {
		t.Fatal(err)
	}
	return writeFile(t, "matcher.strand", saved)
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

func setUp(t *testing.T, matcher, path string, size int, opts Options) (*findFn, file) {
	t.Helper()
	fn := &findFn{Matcher: matcher, Options: opts}
	f, err := (&inspectFn{opts}).ProcessElement(t.Context(), fileio.FileMetadata{Path: path, Size: int64(size)})
	if err := errors.Join(err, fn.Setup(t.Context())); err != nil {
		t.Fatal(err)
	}
	return fn, f
}

// TestSplitsAnywhere plays a runner that also splits pieces while they are read.
func TestSplitsAnywhere(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for round := range 600 {
		mark := []string{"", "\ufeff"}[rng.IntN(2)]
		text := "b" + randomText(rng, 60) + strings.Repeat("a", round%50/49*9000) + randomText(rng, 5)
		path := []string{"", storeScheme}[rng.IntN(2)] + writeFile(t, "text", mark+text)
		matcher := saveMatcher(t, multi.Options{Kind: multi.Kind(round % 3), Fold: multi.Fold(rng.IntN(3)), WholeWords: rng.IntN(3) == 0}, testPatterns...)
		// The listed size may fall short, as it does for an object that its store unpacks.
		fn, f := setUp(t, matcher, path, len(mark+text)/(1+rng.IntN(2)), Options{SplitSize: 1 + rng.Int64N(int64(len(text)))})
		fn.buf = fn.buf[:1+rng.IntN(40)]

		var got, want []Match
		for m := range fn.set.All([]byte(text)) {
			want = append(want, Match{path, int64(len(mark) + m.Start), int64(len(mark) + m.End), m.Pattern, testPatterns[m.Pattern], text[m.Start:m.End]})
		}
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
		if f.Whole || !slices.Equal(got, want) {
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
	path, matcher := writeFile(t, "text", "a\n"), saveMatcher(t, multi.Options{}, "a")
	for scheme, whole := range map[string]bool{"": false, storeScheme: true} {
		if _, f := setUp(t, matcher, scheme+path, 2, Options{}); f.Whole != whole {
			t.Errorf("%+v", f)
		}
	}
}
