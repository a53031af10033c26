package strandbeam

import (
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"math/rand/v2"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/apache/beam/sdks/v2/go/pkg/beam/io/filesystem/gcs"
)

// A fakeGCS imitates as much of Cloud Storage as reading needs, for one bucket.
type fakeGCS struct {
	traffic
	objects       map[string]string
	unpacked      map[string]bool // objects that are listed as gzip, and served unpacked
	requesterPays bool
}

const gcsRoot = "gs://corpus/"

func newFakeGCS(t *testing.T) *fakeGCS {
	needLoopbackOnly(t)
	g := &fakeGCS{objects: map[string]string{}, unpacked: map[string]bool{}}
	server := httptest.NewServer(g.record(g.serve))
	t.Cleanup(server.Close)
	// With the first two the clients look for no credentials. The third keeps any
	// request for instance metadata on this server.
	t.Setenv("STORAGE_EMULATOR_HOST", server.URL)
	t.Setenv("GOOGLE_CLOUD_UNIVERSE_DOMAIN", "googleapis.com")
	t.Setenv("GCE_METADATA_HOST", server.Listener.Addr().String())
	return g
}

func (g *fakeGCS) putText(key, text string) []Match {
	g.objects[key] = text
	return needlesIn(gcsRoot+key, text)
}

func (g *fakeGCS) describe(key string) map[string]string {
	object := map[string]string{"name": key, "size": fmt.Sprint(len(g.objects[key])), "generation": "7"}
	if g.unpacked[key] {
		object["size"], object["contentEncoding"] = "100", "gzip"
	}
	return object
}

func (g *fakeGCS) serve(w http.ResponseWriter, r *http.Request) {
	key, isMetadata := strings.CutPrefix(r.URL.Path, "/storage/v1/b/corpus/o/")
	key = strings.TrimPrefix(key, "/corpus/")
	text, exists := g.objects[key]
	// A client that has gone is no failure of the server.
	switch {
	case g.requesterPays && r.FormValue("userProject")+r.Header.Get("X-Goog-User-Project") != "payer":
		http.Error(w, "no user project provided", http.StatusBadRequest)
	case kindOf(r) == "LIST":
		var items []map[string]string
		for _, key := range slices.Sorted(maps.Keys(g.objects)) {
			if rest, ok := strings.CutPrefix(key, r.FormValue("prefix")); ok && (r.FormValue("delimiter") == "" || !strings.Contains(rest, "/")) {
				items = append(items, g.describe(key))
			}
		}
		_ = json.NewEncoder(w).Encode(map[string][]map[string]string{"items": items})
	case !exists:
		http.NotFound(w, r)
	case isMetadata:
		_ = json.NewEncoder(w).Encode(g.describe(key))
	case g.unpacked[key]:
		_, _ = io.WriteString(w, text)
	default:
		http.ServeContent(w, r, "", time.Time{}, strings.NewReader(text))
	}
}

func TestGCSOddKeysAndGlobs(t *testing.T) {
	for _, requesterPays := range []bool{false, true} {
		g := newFakeGCS(t)
		if g.requesterPays = requesterPays; requesterPays {
			gcs.SetRequesterBillingProject("payer")
			defer gcs.SetRequesterBillingProject("")
		}
		var all []Match
		for i, key := range oddKeys {
			all = append(all, g.putText(key, strings.Repeat(" ", i)+needle)...)
		}
		for i, key := range oddKeys {
			wantNeedles(t, Options{}, gcsRoot+key, all[i:i+1])
		}
		wantNeedles(t, Options{}, gcsRoot+"**", all)
		wantNeedles(t, Options{}, gcsRoot+"ts=12%3A00/*", all[:1])
		wantFailure(t, Options{}, gcsRoot+"none*", "no files matching pattern")
		wantNeedles(t, Options{}, gcsRoot+"part-?.txt", append(g.putText("part-1.txt", needle), g.putText("part-2.txt", needle)...))
	}
}

func TestGCSUnpacksAnObject(t *testing.T) {
	g := newFakeGCS(t)
	want := slices.Concat(g.putText("large", haystack(1, smallFileSize/100, 400)), g.putText("small", haystack(2, 100, 80)))
	g.unpacked["large"], g.unpacked["small"] = true, true
	for _, size := range []int64{0, 40} {
		wantNeedles(t, Options{SplitSize: size}, gcsRoot+"*", want)
	}
}

func lower(t *testing.T, limit *int64, to int64) {
	old := *limit
	t.Cleanup(func() { *limit = old })
	*limit = to
}

// TestObjectsAreCutAnywhere has lines that are shorter and longer than probes and parts.
func TestObjectsAreCutAnywhere(t *testing.T) {
	g := newFakeGCS(t)
	lower(t, &firstProbe, 8)
	lower(t, &maxProbe, 40)
	rng := rand.New(rand.NewPCG(5, 6))
	for round := range uint64(150) {
		key := fmt.Sprint("object", round)
		text := []string{"", "\ufeff"}[rng.IntN(2)] + haystack(round, 1+rng.IntN(8), 1+rng.IntN(150)) + needle[:6*rng.IntN(2)]
		wantNeedles(t, Options{SplitSize: 1 + rng.Int64N(100)}, gcsRoot+key, g.putText(key, text))
		g.wantEachByteOnce(t, key, len(text))
	}
}

func TestALongLineDoesNotSwellATask(t *testing.T) {
	g := newFakeGCS(t)
	lower(t, &firstProbe, 8)
	lower(t, &maxProbe, 40)
	lower(t, &maxHeld, 100)
	opts := Options{SplitSize: 50}
	wantNeedles(t, opts, gcsRoot+"long", g.putText("long", strings.Repeat(needle, 500)+"\n"+haystack(1, 20, 30)))
	tasks, err := tasksOf(t, opts, gcsRoot+"long")
	check(t, err)
	var size int64
	for _, e := range tasks[0].Parts[0].Held {
		size += int64(len(e.Data))
	}
	if size > maxHeld+2*maxProbe || len(tasks) < 5 {
		t.Errorf("the first of %d tasks holds %d bytes", len(tasks), size)
	}
}

// TestDataflowDryRun has the SDK check the documented flags and translate the job.
func TestDataflowDryRun(t *testing.T) {
	newFakeGCS(t)
	command := beamCommand(t)
	_, stderr, err := try(t, command, "--dry_run", "--runner", "dataflow", "--project", "project", "--region", "region",
		"--staging_location", gcsRoot+"staging", "--worker_binary", command,
		"--matcher", gcsRoot+"matcher", "--output", gcsRoot+"matches", "--shards", "100", gcsRoot+"*")
	if err != nil || !strings.Contains(stderr, "JOB_TYPE_BATCH") {
		t.Errorf("%v\n%.2000s", err, stderr)
	}
}
