package strandbeam

import (
	"context"
	"debug/elf"
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"

	"github.com/apache/beam/sdks/v2/go/container/tools"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/artifact"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/util/grpcx"

	"github.com/strand/strand/multi"
)

// bootVariable makes the test binary a worker's boot program, and names its folder.
const bootVariable = "STRAND_TEST_BOOT"

// boot stands in for the entry point of Beam's container. It fetches the binary that
// the job staged and becomes it, so it returns only an error.
func boot(dir string) error {
	flags := flag.NewFlagSet("boot", flag.ExitOnError)
	quoted, endpoint := flags.String("id", "", ""), flags.String("provision_endpoint", "", "")
	_ = flags.Parse(os.Args[1:]) // it exits on an error
	id := strings.Trim(*quoted, "'")
	ctx := grpcx.WriteWorkerID(context.Background(), id)
	info, err := tools.ProvisionInfo(ctx, *endpoint)
	if err != nil {
		return err
	}
	staged, err := artifact.Materialize(ctx, info.GetArtifactEndpoint().GetUrl(), info.GetDependencies(), info.GetRetrievalToken(), dir)
	if err != nil {
		return err
	}
	name, _ := artifact.MustExtractFilePayload(staged[0])
	worker := filepath.Join(dir, "worker")
	if err := os.Rename(filepath.Join(dir, name), worker); err != nil {
		return err
	}
	if err := os.Chmod(worker, 0o700); err != nil {
		return err
	}
	return syscall.Exec(worker, []string{
		worker, "--worker", "--id", id,
		"--logging_endpoint", info.GetLoggingEndpoint().GetUrl(), "--control_endpoint", info.GetControlEndpoint().GetUrl(),
	}, os.Environ())
}

// TestWorkerInItsOwnProcess runs the job as a cluster does: the worker has only the
// staged binary and the serialised pipeline.
func TestWorkerInItsOwnProcess(t *testing.T) {
	b, command := newBucket(t), beamCommand(t)
	large := haystack(1, 2000, 80)
	want := slices.Concat(b.putText("in/large", large), b.putText("in/log#1", "a needle\n"), needlesIn(b.put("in/packed", gzipped(t, large)), large))
	local := writeFile(t, "local", large)
	want = append(want, needlesIn(local, large)...)
	matcher := b.put("matcher", run(t, "cat", saveMatcher(t, multi.Options{}, needle)))

	self, err := os.Executable()
	check(t, err)
	for _, tally := range []bool{false, true} {
		dir := t.TempDir()
		process, err := json.Marshal(struct {
			Command string            `json:"command"`
			Env     map[string]string `json:"env"`
		}{Command: self, Env: map[string]string{bootVariable: dir}})
		check(t, err)
		run(t, command, "--runner", "prism", "--environment_type", "PROCESS", "--environment_config", string(process), "--worker_binary", command,
			"--matcher", matcher, "--output", b.path("out"), "--split-size", "10000", fmt.Sprint("--tally=", tally), b.path("in/*"), local)
		if got := b.get("out"); !tally {
			wantMatches(t, parseMatches(t, got), want)
		} else if line := fmt.Sprintf(`{"index":0,"pattern":"needle","count":%d}`+"\n", len(want)); string(got) != line {
			t.Errorf("got %s, want %s", got, line)
		}

		worker, err := elf.Open(filepath.Join(dir, "worker"))
		check(t, err)
		if slices.ContainsFunc(worker.Progs, func(p *elf.Prog) bool { return p.Type == elf.PT_INTERP }) {
			t.Error("the worker is not a static binary")
		}
		check(t, worker.Close())
	}
}
