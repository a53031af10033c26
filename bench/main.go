// Bench fetches the corpora, runs Strand beside its peers, compares their
// answers and prints the tables of docs/benchmarks.md.
//
// Usage:
//
//	go run -tags cpeers . [-write] [-rows REGEXP] [SUITE...]
//
// The cpeers tag adds Hyperscan, divsufsort, edlib and WFA2, through cgo.
package main

import (
	"flag"
	"fmt"
	"log"
	"maps"
	"os"
	"os/exec"
	"regexp"
	"slices"
)

// suites holds the benchmarks by name. Each file adds its own from init.
var suites = map[string]func(){}

var (
	corporaDir = flag.String("corpora", "corpora", "`folder` of the corpora, fetched if missing")
	rounds     = flag.Int("rounds", 5, "least timed runs of each contender; the best counts")
	write      = flag.Bool("write", false, "put the tables and the chart into ../docs")
	rowFilter  = regexp.MustCompile("")
)

func main() {
	log.SetFlags(0)
	log.SetPrefix("bench: ")
	flag.Func("rows", "run only the rows whose names match `regexp`", func(s string) (err error) {
		rowFilter, err = regexp.Compile(s)
		return err
	})
	flag.Parse()
	if runChild() {
		return
	}
	if *write && rowFilter.String() != "" {
		log.Fatal("-write publishes whole tables, so it does not go with -rows")
	}
	known := slices.Sorted(maps.Keys(suites))
	names := flag.Args()
	if len(names) == 0 {
		names = known
	}
	for _, name := range names {
		if suites[name] == nil {
			log.Fatalf("no suite %q; there are %v", name, known)
		}
	}

	fetch := exec.Command("bash", "corpora.sh", *corporaDir)
	fetch.Stderr = os.Stderr
	check(fetch.Run())
	defer removeScratch()
	for _, name := range names {
		fmt.Printf("\n# %s\n", name)
		suites[name]()
	}
	if *write {
		publish()
	}
}

// wanted reports whether -rows selects the row.
func wanted(row string) bool { return rowFilter.MatchString(row) }

// check ends the run on an error: no figure is better than a wrong one.
func check(err error) {
	if err != nil {
		removeScratch()
		log.Fatal(err)
	}
}

// must returns v, or ends the run on an error.
func must[T any](v T, err error) T {
	check(err)
	return v
}
