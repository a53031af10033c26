package main

import (
	"bytes"
	"cmp"
	"fmt"
	"hash/crc32"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
)

func init() { suites["commands"] = commandsSuite }

func commandsSuite() {
	findTable()
	numbersTable()
	streamTable()
}

var oneCore = []string{"taskset", "-c", "0"}

// printing returns a contender whose answer is a digest of a command's output.
func printing(name string, command ...[]string) contender {
	return contender{name: name, run: func() int {
		// Keeping a long output would take longer than the command does.
		sum := crc32.NewIEEE()
		runInto(sum, slices.Concat(command...)...)
		return int(sum.Sum32() >> 1)
	}}
}

// A findRow is a search that every command is given.
type findRow struct {
	name     string
	args     []string
	tree     bool // the peers print its files in any order
	unpacks  bool // Strand is not given --raw, so it also searches the packed files
	notUgrep bool // ugrep prints only the end of a very long line
}

func findRows() []findRow {
	english, tree := corpusPath("english.txt"), filepath.Join(string(bytes.TrimSpace(output("go", "env", "GOROOT"))), "src")
	words := func(n int) string { return corpusPath(fmt.Sprintf("patterns-%d.txt", n)) }
	list := func(name string, lines []string) string {
		check(os.WriteFile(scratch(name), []byte(strings.Join(lines, "\n")+"\n"), 0o666))
		return scratch(name)
	}
	common, twenty := list("common", byFrequency("english.txt", 1, 99)[:500]), list("twenty", corpusLines("patterns-100.txt")[:20])
	return []findRow{
		{name: "start-up: a file of one line", args: []string{"word", list("line", []string{"word"})}},
		{name: "`-c`, 1 word", args: []string{"-c", "Shakespeare", english}},
		{name: "`-ci`, 1 word", args: []string{"-ci", "Shakespeare", english}},
		{name: "lines, 1 word", args: []string{"Shakespeare", english}},
		{name: "`-n`, `err` in code", args: []string{"-n", "err", corpusPath("code.txt")}, notUgrep: true},
		{name: "`-c`, 10 words", args: []string{"-c", "-f", words(10), english}},
		{name: "`-ci`, 100 words", args: []string{"-ci", "-f", words(100), english}},
		{name: "`-c`, 1,000 words", args: []string{"-c", "-f", words(1000), english}},
		{name: "`-c`, 100,000 words", args: []string{"-c", "-f", words(100_000), english}},
		{name: "`-c`, 500 commonest words", args: []string{"-c", "-f", common, english}},
		{name: "`-cw`, 500 commonest words", args: []string{"-cw", "-f", common, english}},
		{name: "lines, 500 commonest words", args: []string{"-f", common, english}},
		{name: "`-c`, a Japanese dictionary in 1 MB", args: []string{"-c", "-f", corpusPath("patterns-ja-all.txt"), corpusPath("japanese.txt")}},
		{name: "`-r --raw`, Go's source, 1 word", args: []string{"Shakespeare", tree}, tree: true},
		{name: "`-r --raw`, Go's source, 20 words", args: []string{"-l", "-f", twenty, tree}, tree: true},
		{name: "`-r`, Go's source, 1 word", args: []string{"Shakespeare", tree}, tree: true, unpacks: true},
	}
}

// peerVersion returns the name and version of a command on the PATH, or "" if it is not there.
func peerVersion(command string) string {
	if _, err := exec.LookPath(command); err != nil {
		return ""
	}
	first, _, _ := strings.Cut(string(output(command, "--version")), "\n")
	return strings.Fields(first)[0] + " " + regexp.MustCompile(`\d+\.\d+`).FindString(first)
}

func findTable() {
	ripgrep, ugrep := peerVersion("rg"), peerVersion("ugrep")
	overRipgrep, overUgrep := "over "+cmp.Or(ripgrep, "ripgrep"), "over "+cmp.Or(ugrep, "ugrep")
	t := newTable("find", "`find`", "one core, ms", overRipgrep, overUgrep, "two cores, ms", overRipgrep, overUgrep)
	for _, row := range findRows() {
		if !wanted(row.name) {
			continue
		}
		var contenders []contender
		for cores := 1; cores <= 2; cores++ {
			pinned, threads := []string{"taskset", "-c", fmt.Sprintf("0-%d", cores-1)}, fmt.Sprint(cores)
			// The peers' flags have them search every file, and print the lines of binary ones as Strand's -a does.
			commands := [][]string{
				{strandCommand(), "find", "-a"},
				{"rg", "-aF", "--no-config", "--no-ignore", "--hidden", "-j", threads},
				{"ugrep", "-aF", "--no-config", "--hidden", "-J", threads},
			}
			if row.tree {
				commands[0], commands[2] = append(commands[0], "-r", fmt.Sprint("--raw=", !row.unpacks)), append(commands[2], "-r")
			}
			for i, present := range []bool{true, ripgrep != "", ugrep != "" && !row.notUgrep} {
				c := printing(commands[i][0], pinned, commands[i], row.args)
				if row.tree {
					c.run = func() int { return digestOfLines(output(slices.Concat(pinned, commands[i], row.args)...)) }
				}
				if !present || cores > runtime.NumCPU() {
					c.run = nil
				}
				contenders = append(contenders, c)
			}
		}
		_, best := race(row.name, contenders...)
		cells := []string{row.name}
		for three := range slices.Chunk(best, 3) {
			cells = append(cells, figure(three[0].Seconds()*1000), times(speedup(three[0], three[1])), times(speedup(three[0], three[2])))
		}
		t.row(cells...)
	}
}

// digestOfLines is the same for the same lines in any order.
func digestOfLines(text []byte) int {
	var sum uint32
	for line := range bytes.Lines(text) {
		sum += crc32.ChecksumIEEE(line)
	}
	return int(sum >> 1)
}

// numbersTable looks for the lines of a large file in itself.
func numbersTable() {
	t := newTable("find-numbers", "`seq 6400000` in itself, one core", "Strand, s", "over "+peerVersion("grep"))
	for _, flags := range []string{"-c", "-cx"} {
		if !wanted("numbers " + flags) {
			continue
		}
		numbers := scratch("numbers")
		check(os.WriteFile(numbers, output("seq", "6400000"), 0o666))
		args := []string{flags, "-f", numbers, numbers}
		_, best := race(flags, printing("Strand", oneCore, []string{strandCommand(), "find"}, args), printing("grep", oneCore, []string{"grep", "-F"}, args))
		t.row("`"+flags+"`", seconds(best[0]), times(speedup(best[0], best[1])))
	}
}

// streamTable pipes english.txt, many times over, through a command.
func streamTable() {
	var pairs []byte
	for _, word := range corpusLines("patterns-1000.txt") {
		pairs = fmt.Appendf(pairs, "%s\t%s\n", word, strings.ToUpper(word))
	}
	check(os.WriteFile(scratch("pairs"), pairs, 0o666))
	size := len(corpus("english.txt"))

	t := newTable("stream", "1,000 words, on a pipe", "GB", "MB/s", "peak memory, MB")
	for _, row := range []struct {
		command, list string
		copies        int
	}{
		{"find", corpusPath("patterns-1000.txt"), 25},
		{"find", corpusPath("patterns-1000.txt"), 251},
		{"replace", scratch("pairs"), 25},
	} {
		if !wanted("stream " + row.command) {
			continue
		}
		const script = `for i in $(seq "$1"); do cat "$2"; done | "$3" "$4" -f "$5" >/dev/null`
		peak := 0
		_, best := race(row.command, contender{name: "Strand", run: func() int {
			_, peak = outputAndPeak("sh", "-c", script, "sh", fmt.Sprint(row.copies), corpusPath("english.txt"), strandCommand(), row.command, row.list)
			return 0
		}})
		t.row("`"+row.command+"`", figure(float64(size*row.copies)/1e9), rate(size*row.copies, best[0]), megabytes(peak))
	}
}
