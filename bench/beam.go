package main

import (
	"bytes"
	"fmt"
	"os"
	"slices"
)

func init() { suites["beam"] = beamSuite }

// isolated runs a command where Prism's job server can listen only on loopback.
var isolated = []string{"unshare", "--net", "--map-root-user", "sh", "-c", `ip link set lo up && exec "$@"`, "sh"}

func beamSuite() {
	const copies = 50
	onBeam, large, tiny, result := scratch("strand-beam"), scratch("large.txt"), scratch("tiny.txt"), scratch("result")
	output("env", "CGO_ENABLED=0", "go", "build", "-C", "../beam", "-o", onBeam, "./cmd/strand-beam")
	english := corpus("english.txt")
	file := must(os.Create(large))
	for range copies {
		must(file.Write(english))
	}
	check(file.Sync()) // so that writing back does not go on during the timings
	check(file.Close())
	check(os.WriteFile(tiny, []byte("\n"), 0o666))

	t := newTable("beam", "words", "cores", "matches", "`find --json`, MB/s", "Beam, MB/s", "ratio", "Beam's start-up, s")
	for _, words := range []int{10, 100, 1000} {
		matcher := scratch("matcher")
		output(strandCommand(), "compile", "-f", corpusPath(fmt.Sprintf("patterns-%d.txt", words)), "-o", matcher)
		for _, cores := range []struct {
			name   string
			prefix []string
		}{{"one", oneCore}, {"all", nil}} {
			row := fmt.Sprintf("beam %d words, %s", words, cores.name)
			if !wanted(row) {
				continue
			}
			both := func(path string) []contender {
				find := slices.Concat(cores.prefix, []string{strandCommand(), "find", "--json", "--matcher", matcher, path})
				job := slices.Concat(cores.prefix, isolated, []string{onBeam, "--matcher", matcher, "--output", result, path})
				return []contender{
					{name: "find", run: func() int { return bytes.Count(output(find...), []byte("\n")) }},
					{name: "Beam", run: func() int { output(job...); return bytes.Count(must(os.ReadFile(result)), []byte("\n")) }},
				}
			}
			_, startUp := race(row, both(tiny)...)
			matches, best := race(row, both(large)...)
			find, beam, size := best[0]-startUp[0], best[1]-startUp[1], copies*len(english)
			t.row(count(words), cores.name, count(matches), rate(size, find), rate(size, beam), times(speedup(beam, find)), seconds(startUp[1]))
		}
	}
}
