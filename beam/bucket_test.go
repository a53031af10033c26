package strandbeam

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io"
	"log"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"os"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/aws/aws-sdk-go-v2/aws"
	"github.com/aws/aws-sdk-go-v2/config"
	"github.com/aws/aws-sdk-go-v2/service/s3"
)

const bucketName = "corpus"

// seaweed waits for the server that scripts/test-beam.sh has started, and makes the
// bucket that the tests share. The client goes straight to the server.
var seaweed = sync.OnceValues(func() (*s3.Client, error) {
	ctx := context.Background()
	settings, err := config.LoadDefaultConfig(ctx, config.WithBaseEndpoint(os.Getenv("STRAND_TEST_S3")), config.WithRetryMaxAttempts(1))
	if err != nil {
		return nil, err
	}
	client := s3.NewFromConfig(settings, func(o *s3.Options) { o.DisableLogOutputChecksumValidationSkipped = true })
	for range 600 {
		if _, err = client.CreateBucket(ctx, &s3.CreateBucketInput{Bucket: aws.String(bucketName)}); err == nil {
			return client, nil
		}
		time.Sleep(100 * time.Millisecond)
	}
	serverLog, _ := os.ReadFile(os.Getenv("STRAND_TEST_S3_LOG"))
	return nil, fmt.Errorf("SeaweedFS did not start: %w\n%s", err, serverLog)
})

// A fault answers a request in the server's place, or passes it on to the server.
type fault func(w http.ResponseWriter, r *http.Request, server http.Handler)

// A bucket is a test's folder on the S3 server. The code under test reaches it
// through a proxy, which records the traffic and can spoil it.
type bucket struct {
	traffic
	t      *testing.T
	client *s3.Client
	folder string
	server http.Handler
}

var folders atomic.Int32

func newBucket(t *testing.T) *bucket {
	t.Helper()
	needLoopbackOnly(t)
	if os.Getenv("STRAND_TEST_S3") == "" {
		const message = "this needs SeaweedFS, which scripts/test-beam.sh starts once it is installed; see docs/beam.md"
		if os.Getenv("CI") == "true" {
			t.Fatal(message)
		}
		t.Skip(message)
	}
	client, err := seaweed()
	check(t, err)
	b := &bucket{t: t, client: client, folder: fmt.Sprint("test", folders.Add(1), "/")}

	target, err := url.Parse(os.Getenv("STRAND_TEST_S3"))
	check(t, err)
	server := httputil.NewSingleHostReverseProxy(target) // it keeps the Host header, which is signed
	server.Transport = &http.Transport{MaxIdleConnsPerHost: 64, DisableCompression: true}
	server.ErrorLog = log.New(io.Discard, "", 0)
	b.server = server
	b.spoil(nil)
	return b
}

// spoil sends later jobs through a new proxy, with a fault or none. What a failed job
// still asks for goes to the old one, and so cannot use up a fault that is meant for the next.
func (b *bucket) spoil(f fault) {
	proxy := httptest.NewServer(b.record(func(w http.ResponseWriter, r *http.Request) {
		if f != nil {
			f(w, r, b.server)
		} else {
			b.server.ServeHTTP(w, r)
		}
	}))
	b.t.Cleanup(proxy.Close)
	b.t.Setenv("AWS_ENDPOINT_URL", proxy.URL)
}

func (b *bucket) path(key string) string { return "s3://" + bucketName + "/" + b.folder + key }

func (b *bucket) upload(ctx context.Context, key string, content []byte) (path string, err error) {
	_, err = b.client.PutObject(ctx, &s3.PutObjectInput{Bucket: aws.String(bucketName), Key: aws.String(b.folder + key), Body: bytes.NewReader(content)})
	return b.path(key), err
}

func (b *bucket) put(key string, content []byte) (path string) {
	b.t.Helper()
	path, err := b.upload(b.t.Context(), key, content)
	check(b.t, err)
	return path
}

// putText stores a text and returns its needles.
func (b *bucket) putText(key, text string) []Match {
	b.t.Helper()
	return needlesIn(b.put(key, []byte(text)), text)
}

func (b *bucket) get(key string) []byte {
	b.t.Helper()
	object, err := b.client.GetObject(b.t.Context(), &s3.GetObjectInput{Bucket: aws.String(bucketName), Key: aws.String(b.folder + key)})
	check(b.t, err)
	content, err := io.ReadAll(object.Body)
	check(b.t, cmp.Or(err, object.Body.Close()))
	return content
}

// traffic is what a server was asked.
type traffic struct {
	mu       sync.Mutex
	requests []request
}

type request struct {
	kind       string // the method, or LIST
	path       string
	start, end int64 // of a range; both are zero without one
}

func kindOf(r *http.Request) string {
	switch {
	case r.URL.Query().Has("prefix"):
		return "LIST"
	case strings.HasPrefix(r.URL.Path, "/storage/v1/"):
		return http.MethodHead // Cloud Storage describes an object there
	}
	return r.Method
}

func (tr *traffic) record(serve http.HandlerFunc) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		asked := request{kind: kindOf(r), path: r.URL.Path}
		if _, err := fmt.Sscanf(r.Header.Get("Range"), "bytes=%d-%d", &asked.start, &asked.end); err == nil {
			asked.end++
		}
		tr.mu.Lock()
		tr.requests = append(tr.requests, asked)
		tr.mu.Unlock()
		serve(w, r)
	}
}

// asked returns the requests of a kind whose paths hold some text.
func (tr *traffic) asked(kind, text string) []request {
	tr.mu.Lock()
	defer tr.mu.Unlock()
	return slices.DeleteFunc(slices.Clone(tr.requests), func(r request) bool { return r.kind != kind || !strings.Contains(r.path, text) })
}

// wantEachByteOnce checks that the requests for an object tile it, and counts them.
func (tr *traffic) wantEachByteOnce(t *testing.T, key string, size int) int {
	t.Helper()
	requests := slices.DeleteFunc(tr.asked(http.MethodGet, ""), func(r request) bool { return !strings.HasSuffix(r.path, "/"+key) })
	slices.SortFunc(requests, func(a, b request) int { return cmp.Compare(a.start, b.start) })
	var next int64
	for _, r := range requests {
		if r.start != next {
			t.Fatalf("%s: a request starts at %d, and the one before ends at %d", key, r.start, next)
		}
		next = cmp.Or(r.end, int64(size))
	}
	if next != int64(size) {
		t.Fatalf("%s: the requests end at %d of %d", key, next, size)
	}
	return len(requests)
}
