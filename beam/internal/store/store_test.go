package store

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"path"
	"strings"
	"testing"
	"testing/iotest"
	"testing/synctest"
)

// A downloads is a store of one object, whose answers a test makes.
type downloads struct {
	objectStore
	answer func(ctx context.Context, start, end int64) io.Reader
}

func (d downloads) get(ctx context.Context, _ File, start, end int64) (io.ReadCloser, error) {
	return io.NopCloser(d.answer(ctx, start, end)), nil
}

type stalled struct{ ctx context.Context }

func (s stalled) Read([]byte) (int, error) {
	<-s.ctx.Done()
	return 0, s.ctx.Err()
}

const alphabet = "abcdefghijklmnopqrstuvwxyz"

func TestRangeDownloadsEachMissingByteOnce(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		rng := rand.New(rand.NewPCG(1, 2))
		for range 2000 {
			start := rng.Int64N(26)
			end := start + rng.Int64N(27-start)
			var held []Extent
			var times [26]int
			for at := rng.Int64N(20); at < 26; at += rng.Int64N(8) {
				e := Extent{Start: at, Data: []byte(alphabet[at:min(26, at+rng.Int64N(4))])}
				for held = append(held, e); at < e.End(); at++ {
					times[at]++
				}
			}
			objects := downloads{answer: func(ctx context.Context, start, end int64) io.Reader {
				broken := start + 1 + rng.Int64N(end-start)
				for i := start; i < broken; i++ {
					times[i]++
				}
				body := iotest.HalfReader(strings.NewReader(alphabet[start:broken]))
				if broken == end {
					return []io.Reader{body, iotest.DataErrReader(body)}[rng.IntN(2)]
				}
				return io.MultiReader(body, []io.Reader{stalled{ctx: ctx}, iotest.ErrReader(io.EOF), iotest.ErrReader(io.ErrUnexpectedEOF)}[rng.IntN(3)])
			}}
			got, err := io.ReadAll(&rangeReader{ctx: t.Context(), objects: objects, next: start, end: end, held: held})
			if string(got) != alphabet[start:end] || err != nil {
				t.Fatalf("%d to %d, holding %v: %q, %v", start, end, held, got, err)
			}
			for i := start; i < end; i++ {
				if times[i] != 1 {
					t.Fatalf("%d to %d, holding %v: byte %d came %d times", start, end, held, i, times[i])
				}
			}
		}
	})
}

func TestABadDownloadIsNeverTheEndOfTheFile(t *testing.T) {
	for want, answer := range map[string]func(context.Context) io.Reader{
		"keeps breaking: lost: EOF": func(context.Context) io.Reader { return iotest.ErrReader(fmt.Errorf("lost: %w", io.EOF)) },
		"stopped sending":           func(ctx context.Context) io.Reader { return stalled{ctx: ctx} },
		"more bytes":                func(context.Context) io.Reader { return strings.NewReader(alphabet + "!") },
		"bad checksum": func(context.Context) io.Reader {
			return io.MultiReader(strings.NewReader(alphabet), iotest.ErrReader(errors.New("bad checksum")))
		},
	} {
		synctest.Test(t, func(t *testing.T) {
			objects := downloads{answer: func(ctx context.Context, _, _ int64) io.Reader { return answer(ctx) }}
			_, err := io.ReadAll(&rangeReader{ctx: t.Context(), objects: objects, end: 26})
			if err == nil || errors.Is(err, io.EOF) || !strings.Contains(err.Error(), want) {
				t.Errorf("got %v, want %q", err, want)
			}
		})
	}
}

// TestListingHoldsEveryMatch tries short patterns of both dialects on short keys.
func TestListingHoldsEveryMatch(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	join := func(tokens ...string) (s string) {
		for range rng.IntN(5) {
			s += tokens[rng.IntN(len(tokens))]
		}
		return s
	}
	for range 2000 {
		pattern := join("a", "b", "/", "*", "?", "[^a]", "[!a]", `\*`, `\/`)
		onGCS, err := compileGCSGlob(pattern)
		if err != nil {
			t.Fatal(pattern, err)
		}
		prefix, delimiter := listingFor(pattern)
		for range 50 {
			key := join("a", "b", "/", "*")
			onS3, _ := path.Match(pattern, key)
			rest, listed := strings.CutPrefix(key, prefix)
			if (onS3 || onGCS.MatchString(key)) && (!listed || delimiter != "" && strings.Contains(rest, delimiter)) {
				t.Fatalf("%q matches %q, which the listing %q, %q leaves out", pattern, key, prefix, delimiter)
			}
		}
	}
}

func TestGCSGlob(t *testing.T) {
	for _, c := range []struct{ pattern, match, other string }{
		{pattern: "a/*.txt", match: "a/b.txt", other: "a/b/c.txt"},
		{pattern: "a/**.txt", match: "a/b/c.txt", other: "a/b/ctxt"},
		{pattern: "a/**/c", match: "a/c", other: "a/bc"},
		{pattern: "?", match: "é", other: "/"},
		{pattern: "[!a-c]", match: "d", other: "b"},
		{pattern: "[]x][[]", match: "][", other: "x"},
		{pattern: `a\*+`, match: `a\b+`, other: "a*+"},
	} {
		if re, err := compileGCSGlob(c.pattern); err != nil || !re.MatchString(c.match) || re.MatchString(c.other) {
			t.Errorf("%+v: %v, %v", c, re, err)
		}
	}
	for _, pattern := range []string{"a[", "[a", "[]", "[b-a]"} {
		if _, err := compileGCSGlob(pattern); !errors.Is(err, path.ErrBadPattern) {
			t.Errorf("%q: %v", pattern, err)
		}
	}
}
