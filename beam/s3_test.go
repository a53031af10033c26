package strandbeam

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"math/rand/v2"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	_ "github.com/apache/beam/sdks/v2/go/pkg/beam/io/filesystem/s3"
	"github.com/aws/aws-sdk-go-v2/aws"
	"github.com/aws/aws-sdk-go-v2/service/s3"
	"github.com/klauspost/compress/zstd"

	"github.com/strand/strand/beam/internal/ahead"
	"github.com/strand/strand/beam/internal/store"
	"github.com/strand/strand/multi"
)

// haystack returns lines of random letters, of which half hold a needle.
func haystack(seed uint64, lines, maxLength int) string {
	rng := rand.New(rand.NewPCG(seed, 0))
	var text []byte
	for range lines {
		start := len(text)
		for range rng.IntN(maxLength) {
			text = append(text, 'a'+byte(rng.IntN(26)))
		}
		if rng.IntN(2) == 0 {
			text = slices.Insert(text, start+rng.IntN(len(text)-start+1), []byte(needle)...)
		}
		text = append(text, '\n')
	}
	return string(text)
}

// oddKeys holds keys that a URL would change, each beside what it would become.
var oddKeys = []string{
	"ts=12%3A00/a", "ts=12:00/a", "log#1", "log", "100%.txt", "a+b", "a b", "a%20b", "q&a=<1>;", "é/日本", "e\u0301", "tab\tbell\a", "x[1].txt", "open[", "what?",
}

func TestS3OddKeys(t *testing.T) {
	b := newBucket(t)
	var all []Match
	for i, key := range oddKeys {
		all = append(all, b.putText(key, strings.Repeat(" ", i)+needle)...)
	}
	for i, key := range oddKeys {
		wantNeedles(t, Options{}, b.path(key), all[i:i+1])
	}
	top, err := findNeedles(t, Options{}, b.path("*"))
	check(t, err)
	below, err := findNeedles(t, Options{}, b.path("*/*"))
	check(t, err)
	wantMatches(t, append(top, below...), all)
	wantNeedles(t, Options{}, b.path("ts=12%3A00/*"), all[:1])

	for _, key := range oddKeys {
		check(t, store.Write(t.Context(), b.path("out/"+key), func(w io.Writer) error {
			_, err := io.WriteString(w, key)
			return err
		}))
	}
	for _, key := range oddKeys {
		if got := b.get("out/" + key); string(got) != key {
			t.Errorf("%q holds %q", key, got)
		}
	}
}

func TestS3Globs(t *testing.T) {
	b := newBucket(t)
	needles := map[string][]Match{}
	for _, key := range []string{"part-1.txt", "part-2.txt", "part-10.txt", "part-", "part-*.txt", "a/part-3.txt", "b/part-4.txt"} {
		needles[key] = b.putText(key, needle)
	}
	b.put("empty.txt", nil)
	for glob, keys := range map[string][]string{
		"part-?.txt":      {"part-1.txt", "part-2.txt", "part-*.txt"},
		"part-[12].txt":   {"part-1.txt", "part-2.txt"},
		"part-[^1].txt":   {"part-2.txt", "part-*.txt"},
		`part-\*.txt`:     {"part-*.txt"},
		"*0.txt":          {"part-10.txt"},
		"?/part-[0-9].t*": {"a/part-3.txt", "b/part-4.txt"},
		"part-":           {"part-"},
		"empty*":          nil,
	} {
		var want []Match
		for _, key := range keys {
			want = append(want, needles[key]...)
		}
		wantNeedles(t, Options{}, b.path(glob), want)
	}
	for _, glob := range []string{b.path("part"), b.path("none*"), "s3://" + bucketName} {
		wantFailure(t, Options{}, glob, glob+": no files matching pattern")
	}
	wantFailure(t, Options{}, b.path("part-["), "syntax error in pattern")
	wantFailure(t, Options{}, "s3://no-such-bucket/*", "NoSuchBucket")
	t.Setenv("AWS_SECRET_ACCESS_KEY", "mistyped")
	wantFailure(t, Options{}, b.path("*"), "StatusCode: 403")
	t.Setenv("AWS_PROFILE", "missing")
	wantFailure(t, Options{}, b.path("*"), "profile, missing")
}

func TestS3ManySmallObjectsAndShards(t *testing.T) {
	const objects, shards = 10_000, 3
	b := newBucket(t)
	keys := make([]string, objects)
	var want []Match
	for i := range keys {
		keys[i] = fmt.Sprint("in/", i)
		want = append(want, needlesIn(b.path(keys[i]), keys[i]+needle)...)
	}
	for _, err := range ahead.Map(t.Context(), slices.Values(keys), func(ctx context.Context, key string) (string, error) {
		return b.upload(ctx, key, []byte(key+needle))
	}) {
		check(t, err)
	}
	matcher := b.put("100%#matcher", run(t, "cat", saveMatcher(t, multi.Options{}, needle)))
	for i := range shards {
		b.put(fmt.Sprint("out#%41-0000", i), []byte("an old result\n"))
	}

	run(t, beamCommand(t), "--matcher", matcher, "--output", b.path("out#%41"), "--shards", fmt.Sprint(shards), b.path("in/*"))
	var got []Match
	for i := range shards {
		got = append(got, parseMatches(t, b.get(fmt.Sprint("out#%41-0000", i)))...)
	}
	wantMatches(t, got, want)
	if lists, heads, gets := len(b.asked("LIST", "")), len(b.asked("HEAD", "/in/")), len(b.asked("GET", "/in/")); lists > objects/1000+1 || heads > 0 || gets != objects {
		t.Errorf("%d pages of listing, %d requests for a size and %d downloads", lists, heads, gets)
	}
}

func TestS3LargeObjectIsDownloadedOnce(t *testing.T) {
	b := newBucket(t)
	text := "\ufeff" + haystack(1, 110_000, 400) + needle
	want := b.putText("large", text)
	run(t, beamCommand(t), "--matcher", saveMatcher(t, multi.Options{}, needle), "--output", b.path("out"), "--split-size", "1000000", b.path("large"))
	got := b.get("out")
	wantMatches(t, parseMatches(t, got), want)
	if len(got) <= 5<<20 {
		t.Errorf("an output of %d bytes is not uploaded in parts", len(got))
	}
	// Each part has a probe and a download.
	if n, parts := b.wantEachByteOnce(t, "large", len(text)), len(text)/1_000_000+1; n != 2*parts {
		t.Errorf("%d requests for %d parts", n, parts)
	}
}

func TestS3CompressedObjects(t *testing.T) {
	text := haystack(2, 3000, 80)
	wide := []byte("\xff\xfe")
	for i := range len(text) {
		wide = append(wide, text[i], 0)
	}
	encoder, err := zstd.NewWriter(nil)
	check(t, err)
	forms := map[string][]byte{"gzip": gzipped(t, text), "zstd": encoder.EncodeAll([]byte(text), nil), "utf-16": wide}
	for _, format := range []string{"gzip", "zstd", "xz", "bzip2", "utf-16"} {
		t.Run(format, func(t *testing.T) {
			b, stored := newBucket(t), forms[format]
			if stored == nil {
				if _, err := exec.LookPath(format); err != nil {
					t.Skip(err)
				}
				stored = run(t, format, "-c", writeFile(t, "text", text))
			}
			for _, size := range []int64{0, 1000} {
				key := fmt.Sprint("split-", size)
				path := b.put(key, stored)
				wantNeedles(t, Options{SplitSize: size}, path, needlesIn(path, text))
				b.wantEachByteOnce(t, key, len(stored))
				if format != "utf-16" {
					wantFailure(t, Options{SplitSize: size}, b.put("cut", stored[:len(stored)/2]), b.path("cut")+": "+format+" data is cut off")
				}
			}
		})
	}
	t.Run("Content-Encoding", func(t *testing.T) {
		b := newBucket(t)
		_, err := b.client.PutObject(t.Context(), &s3.PutObjectInput{
			Bucket: aws.String(bucketName), Key: aws.String(b.folder + "a"), Body: bytes.NewReader(forms["gzip"]), ContentEncoding: aws.String("gzip"),
		})
		check(t, err)
		for _, size := range []int64{0, 1000} {
			wantNeedles(t, Options{SplitSize: size}, b.path("a"), needlesIn(b.path("a"), text))
		}
	})
}

func refuse(w http.ResponseWriter, _ *http.Request, _ http.Handler) {
	http.Error(w, "<Error><Code>SlowDown</Code></Error>", http.StatusServiceUnavailable)
}

func hangUp(http.ResponseWriter, *http.Request, http.Handler) { panic(http.ErrAbortHandler) }

// cutShort sends the server's headers and the first half of its body.
func cutShort(w http.ResponseWriter, r *http.Request, server http.Handler) {
	answer := httptest.NewRecorder()
	server.ServeHTTP(answer, r)
	for name, values := range answer.Header() {
		w.Header()[name] = values
	}
	w.WriteHeader(answer.Code)
	_, _ = w.Write(answer.Body.Bytes()[:answer.Body.Len()/2]) // the client is meant to see a failure
	_ = http.NewResponseController(w).Flush()
	panic(http.ErrAbortHandler)
}

// when applies a fault to the requests that chosen picks.
func when(chosen func(*http.Request) bool, f fault) fault {
	return func(w http.ResponseWriter, r *http.Request, server http.Handler) {
		if chosen(r) {
			f(w, r, server)
		} else {
			server.ServeHTTP(w, r)
		}
	}
}

func ofKind(kind string) func(*http.Request) bool {
	return func(r *http.Request) bool { return kindOf(r) == kind }
}

// putMixture stores objects that are read in each of the ways, given a split size of 20,000.
func (b *bucket) putMixture() []Match {
	text := haystack(3, 2000, 80)
	want := append(b.putText("in/large", text), needlesIn(b.put("in/packed", gzipped(b.t, text)), text)...)
	for i := range 20 {
		want = append(want, b.putText(fmt.Sprint("in/small", i), haystack(uint64(i), 20, 80))...)
	}
	return want
}

func TestS3PassingFaultsLeaveTheOutputExact(t *testing.T) {
	b := newBucket(t)
	want := b.putMixture()
	matcher := b.put("matcher", run(t, "cat", saveMatcher(t, multi.Options{}, needle)))

	// The first request of each kind is refused, and so is that for one small object.
	// Another loses its connection. Every other download breaks half way.
	var seen sync.Map
	var downloads atomic.Int32
	first := func(what string) bool {
		_, again := seen.LoadOrStore(what, true)
		return !again
	}
	b.spoil(func(w http.ResponseWriter, r *http.Request, server http.Handler) {
		switch name := filepath.Base(r.URL.Path); {
		case first(kindOf(r)), name == "small1" && first(name):
			refuse(w, r, server)
		case name == "small2" && first(name):
			hangUp(w, r, server)
		case kindOf(r) == http.MethodGet && downloads.Add(1)%2 == 0:
			cutShort(w, r, server)
		default:
			server.ServeHTTP(w, r)
		}
	})
	run(t, beamCommand(t), "--matcher", matcher, "--output", b.path("out"), "--split-size", "20000", b.path("in/*"))
	wantMatches(t, parseMatches(t, b.get("out")), want)
}

func TestS3LastingFaultsFailTheJob(t *testing.T) {
	b := newBucket(t)
	b.putMixture()
	t.Setenv("AWS_MAX_ATTEMPTS", "1") // to spare the waits between attempts
	opts := Options{SplitSize: 20_000}
	laterRange := func(r *http.Request) bool {
		return r.Header.Get("Range") != "" && !strings.HasPrefix(r.Header.Get("Range"), "bytes=0-")
	}
	for _, c := range []struct {
		glob, want string
		fault      fault
	}{
		{glob: "in/*", want: "StatusCode: 503", fault: when(ofKind("LIST"), refuse)},
		{glob: "in/*", want: b.path("in/*"), fault: when(ofKind("LIST"), cutShort)},
		{glob: "in/*", want: "listing is cut off", fault: when(ofKind("LIST"), func(http.ResponseWriter, *http.Request, http.Handler) {})},
		{glob: "in/large", want: "StatusCode: 503", fault: when(ofKind("HEAD"), refuse)},
		{glob: "in/large", want: b.path("in/large"), fault: when(laterRange, hangUp)},
		{glob: "in/packed", want: b.path("in/packed") + ": operation error", fault: when(laterRange, hangUp)},
		{glob: "in/small*", want: b.path("in/small7"), fault: when(func(r *http.Request) bool { return strings.HasSuffix(r.URL.Path, "small7") }, hangUp)},
		{glob: "in/small1", want: "keeps breaking", fault: when(ofKind("GET"), cutShort)},
		{glob: "in/large", want: "the server sent the range", fault: when(laterRange, func(w http.ResponseWriter, _ *http.Request, _ http.Handler) {
			_, _ = io.WriteString(w, "the object from its start")
		})},
	} {
		b.spoil(c.fault)
		wantFailure(t, opts, b.path(c.glob), c.want)
	}

	// Whichever one request fails, no part of the result goes missing in silence. If
	// it is the first for an object, that must not pass for plain text.
	for failing := int32(1); ; failing++ {
		var requests atomic.Int32
		b.spoil(when(func(*http.Request) bool { return requests.Add(1) == failing }, refuse))
		_, err := findNeedles(t, opts, b.path("in/[lp]*"))
		if requests.Load() < failing {
			check(t, err)
			break
		} else if err == nil {
			t.Errorf("request %d failed unnoticed", failing)
		}
	}

	// Requests of the failed job may still come in when the test has ended, so only the first uploads.
	change := sync.OnceFunc(func() {
		if _, err := b.upload(t.Context(), "in/large", []byte(haystack(4, 3000, 80))); err != nil {
			t.Error(err)
		}
	})
	b.spoil(when(laterRange, func(w http.ResponseWriter, r *http.Request, server http.Handler) {
		change()
		server.ServeHTTP(w, r)
	}))
	wantFailure(t, opts, b.path("in/large"), b.path("in/large")+": changed while it was being read")

	const old = "an old result\n"
	b.put("out", []byte(old))
	for _, kind := range []string{http.MethodGet, http.MethodPut} {
		b.spoil(when(ofKind(kind), refuse))
		_, stderr, err := try(t, beamCommand(t), "--matcher", saveMatcher(t, multi.Options{}, needle), "--output", b.path("out"), b.path("in/*"))
		if err == nil || !strings.Contains(stderr, "StatusCode: 503") || string(b.get("out")) != old {
			t.Errorf("with %s refused: %v\n%s", kind, err, stderr)
		}
	}

	b.spoil(nil)
	err := store.Write(t.Context(), b.path("out"), func(w io.Writer) error {
		_, _ = io.WriteString(w, "half a result")
		return os.ErrClosed
	})
	if err == nil || string(b.get("out")) != old {
		t.Errorf("after a failed write: %v, %q", err, b.get("out"))
	}
}
