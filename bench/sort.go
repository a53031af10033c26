package main

import (
	"bufio"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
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
		{"50 MB of text and logs", textAndLogs, nil},
		{"english.txt", func() string { return corpusPath("english.txt") }, nil},
		{"50 MB of log, in order of time", func() string { return logOf(asWritten) }, nil},
		{"50 MB of log, by whole seconds", func() string { return logOf(wholeSeconds) }, nil},
		{"50 MB of log, client first", func() string { return logOf(clientFirst) }, nil},
		{"code.txt", code, nil},
		{"code.txt, `-u`", code, []string{"-u"}},
		{"code.txt, `--parallel 1`", code, []string{"--parallel", "1"}},
		{"three lines of 200 MB", longLines, nil},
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
	return contender{name: name, setup: func() { check(os.WriteFile(path, nil, 0o600)) }, run: func() int {
		_, used := outputAndPeak(slices.Concat([]string{"sh", "-c", `exec "$@" >"$0"`, path}, command)...)
		*peak = max(*peak, used)
		return int(must(os.Stat(path)).Size())
	}}
}

const sortedSize = 50_000_000

// textAndLogs writes English and then events, half of each, and returns the path.
func textAndLogs() string {
	path := scratch("mixed.txt")
	check(os.WriteFile(path, slices.Concat(corpus("english.txt")[:sortedSize/2], corpus("events.txt")[:sortedSize/2]), 0o600))
	return path
}

// The forms of a line of log, from its time in milliseconds and the rest of an event.
// The first is in order already, and the second out of it only among neighbours.
func asWritten(time int, event string) string    { return fmt.Sprintf(`{"time":%d,%s`, time, event) }
func wholeSeconds(time int, event string) string { return asWritten(time/1000, event) }
func clientFirst(time int, event string) string {
	return fmt.Sprintf(`{%s,"time":%d}`, event[:len(event)-1], time)
}

// logOf writes the events over and over, twenty a second, and returns the path.
func logOf(form func(time int, event string) string) string {
	events := corpusLines("events.txt")
	var text []byte
	for i := 0; len(text) < sortedSize; i++ {
		_, event, _ := strings.Cut(events[i%len(events)], ",")
		text = append(append(text, form(1e9+50*i, event)...), '\n')
	}
	path := scratch("log.txt")
	check(os.WriteFile(path, text, 0o600))
	return path
}

func longLines() string {
	file := must(os.Create(scratch("long.txt")))
	for _, letter := range "cab" {
		must(file.WriteString(strings.Repeat(string(letter), 200e6) + "\n"))
	}
	check(file.Close())
	return file.Name()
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
