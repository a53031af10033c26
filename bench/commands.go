package main

import (
	"bytes"
	"fmt"
	"hash/crc32"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

func init() { suites["commands"] = commandsSuite }

func commandsSuite() {
	findTable()
	streamTable()
}

var oneCore = []string{"taskset", "-c", "0"}

// printing returns a contender whose answer is a digest of a command's output.
func printing(name string, command ...[]string) contender {
	return contender{name: name, run: func() int { return int(crc32.ChecksumIEEE(output(slices.Concat(command...)...)) >> 1) }}
}

func findTable() {
	english, code := corpusPath("english.txt"), corpusPath("code.txt")
	words := func(n int) string { return corpusPath(fmt.Sprintf("patterns-%d.txt", n)) }
	check(os.WriteFile(scratch("russian"), bytes.Repeat(corpus("russian.txt"), 12), 0o666))
	check(os.WriteFile(scratch("russian-words"), []byte(strings.Join(russianSet(10).patterns(), "\n")), 0o666))
	goTree := filepath.Join(string(bytes.TrimSpace(output("go", "env", "GOROOT"))), "src")
	strand := []string{strandCommand(), "find", "-a"}
	// These flags have ripgrep search the same files, and print them in the same order.
	ripgrep := []string{"rg", "-aF", "--no-config", "--no-ignore", "--hidden", "--encoding=none", "--sort=path"}

	t := newTable("find", "`find`", "Strand, ms", "ripgrep, ms", "speedup", "speedup, AVX-512 off", "speedup over `rg --no-mmap`", "Strand on all cores, ms")
	for _, row := range []struct {
		name      string
		args, own []string
	}{
		{name: "`-c`, 1 word", args: []string{"-c", "Shakespeare", english}},
		{name: "`-c`, 10 words", args: []string{"-c", "-f", words(10), english}},
		{name: "`-c`, 100 words", args: []string{"-c", "-f", words(100), english}},
		{name: "`-c`, 1,000 words", args: []string{"-c", "-f", words(1000), english}},
		{name: "`-c`, 10,000 words", args: []string{"-c", "-f", words(10_000), english}},
		{name: "`-c`, 100,000 words", args: []string{"-c", "-f", words(100_000), english}},
		{name: "`-ci`, 100 words", args: []string{"-ci", "-f", words(100), english}},
		{name: "`-c`, 10 Russian words", args: []string{"-c", "-f", scratch("russian-words"), scratch("russian")}},
		{name: "`-n`, 1,000 words", args: []string{"-n", "-f", words(1000), english}},
		{name: "`-n`, `err` in code", args: []string{"-n", "err", code}},
		{name: "`-rl`, 1,000 words, Go tree", args: []string{"-l", "-f", words(1000), goTree}, own: []string{"-r", "--raw"}},
	} {
		if !wanted(row.name) {
			continue
		}
		_, best := race(row.name,
			printing("Strand", oneCore, strand, row.own, row.args),
			printing("ripgrep", oneCore, ripgrep, row.args),
			printing("Strand, AVX-512 off", []string{"env", "GODEBUG=cpu.avx512f=off"}, oneCore, strand, row.own, row.args),
			printing("Strand on all cores", strand, row.own, row.args),
			printing("ripgrep, reading", oneCore, ripgrep, []string{"--no-mmap"}, row.args))
		ms := func(i int) string { return figure(best[i].Seconds() * 1000) }
		t.row(row.name, ms(0), ms(1), times(speedup(best[0], best[1])), times(speedup(best[2], best[1])), times(speedup(best[0], best[4])), ms(3))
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
