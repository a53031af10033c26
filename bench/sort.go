package main

import (
	"bufio"
	"errors"
	"fmt"
	"os"
	"slices"
)

func init() { suites["sort"] = sortSuite }

func sortSuite() {
	t := newTable("sort", "command", "GNU sort, s", "strand sort, s", "to GNU sort", "GNU sort, peak MB", "strand sort, peak MB")
	code := func() string { return corpusPath("code.txt") }
	for _, row := range []struct {
		name  string
		file  func() string
		flags []string
	}{
		{"code.txt", code, nil},
		{"code.txt, `-u`", code, []string{"-u"}},
		{"code.txt, `--parallel 1`", code, []string{"--parallel", "1"}},
		{"1 GB, `-S 100M`", gigabyteOfLines, []string{"-S", "100M"}},
	} {
		if !wanted(row.name) {
			continue
		}
		args := slices.Concat(row.flags, []string{row.file()})
		var gnuPeak, ourPeak int
		gnuOut, ourOut := scratch("gnu.out"), scratch("strand.out")
		_, best := race(row.name,
			redirected("GNU sort", gnuOut, &gnuPeak, slices.Concat([]string{"sort"}, args)),
			redirected("strand sort", ourOut, &ourPeak, slices.Concat([]string{strandCommand(), "sort", "--raw"}, args)))
		if difference := output("cmp", gnuOut, ourOut); len(difference) > 0 {
			check(fmt.Errorf("%s: %s", row.name, difference))
		}
		check(errors.Join(os.Remove(gnuOut), os.Remove(ourOut)))
		t.row(row.name, seconds(best[0]), seconds(best[1]), times(speedup(best[1], best[0])), megabytes(gnuPeak), megabytes(ourPeak))
	}
}

// redirected returns a contender that runs a command with its output going to a
// file, answers with the file's size, and keeps the greatest peak of memory.
func redirected(name, path string, peak *int, command []string) contender {
	return contender{name, func() { check(os.WriteFile(path, nil, 0o600)) }, func() int {
		_, used := outputAndPeak(slices.Concat([]string{"sh", "-c", `exec "$@" >"$0"`, path}, command)...)
		*peak = max(*peak, used)
		return int(must(os.Stat(path)).Size())
	}}
}

// gigabyteOfLines writes copies of code.txt, each with its own letter after
// every line, and returns the path.
func gigabyteOfLines() string {
	lines, file := corpusLines("code.txt"), must(os.Create(scratch("gigabyte.txt")))
	w := bufio.NewWriterSize(file, 1<<20)
	for i, size := 0, 0; size < 1e9; i++ {
		size += must(fmt.Fprintf(w, "%s%c\n", lines[i%len(lines)], 'a'+i/len(lines)))
	}
	check(errors.Join(w.Flush(), file.Close()))
	return file.Name()
}
