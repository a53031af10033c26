package main

import (
	"bytes"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"sync"
)

func init() { suites["regexset-find"] = regexsetFind }

// takenByRipgrep returns the rules that ripgrep compiles, by halving the list.
func takenByRipgrep(rules []string) []string {
	// Rust's syntax has classes within classes, and escapes within them, so it misreads these.
	misread := regexp.MustCompile(`(?:^|[^\\])\[\^?(?:\[:\w+:\]|[^\]])*?(?:\\|\[[^:]|&&|~~|--)`)
	rules = slices.DeleteFunc(slices.Clone(rules), misread.MatchString)
	var taken func(rules []string) []string
	taken = func(rules []string) []string {
		cmd := exec.Command("rg", "--no-config", "--no-unicode", "-f", "-", os.DevNull)
		cmd.Stdin = strings.NewReader(strings.Join(rules, "\n"))
		if out, _ := cmd.CombinedOutput(); len(out) == 0 {
			return rules
		}
		if len(rules) == 1 {
			return nil
		}
		return slices.Concat(taken(rules[:len(rules)/2]), taken(rules[len(rules)/2:]))
	}
	return taken(rules)
}

func regexsetFind() {
	t := newTable("regexset-find", "`find -E -v -f`", "rules", "lines", "Strand, ms", "GNU grep, ms", "ripgrep, ms", "speed-up over the faster")
	all, lines := logcheckRules(), slices.Collect(bytes.Lines(drawnLog()))
	common := sync.OnceValue(func() []string { return takenByRipgrep(all) })
	for _, row := range []struct {
		name          string
		lines         [][]byte
		grep, ripgrep bool
	}{
		{name: "all rules", lines: lines[:300], grep: true},
		{name: "those that ripgrep takes", lines: lines[:300], grep: true, ripgrep: true},
		{name: "the same, 30 lines over and over", lines: slices.Repeat(lines[:30], 3000), ripgrep: true},
	} {
		if !wanted(row.name) {
			continue
		}
		rules := all
		if row.ripgrep {
			rules = common()
		}
		check(os.WriteFile(scratch("rules"), []byte(strings.Join(rules, "\n")+"\n"), 0o666))
		check(os.WriteFile(scratch("log"), bytes.Join(row.lines, nil), 0o666))
		args := []string{"-v", "-f", scratch("rules"), scratch("log")}
		contenders := []contender{printing("Strand", []string{strandCommand(), "find", "-E", "--raw", "-j1"}, args), {}, {}}
		if row.grep {
			contenders[1] = printing("GNU grep", []string{"grep", "-E"}, args)
		}
		if row.ripgrep {
			contenders[2] = printing("ripgrep", []string{"rg", "--no-config", "--no-unicode"}, args)
		}
		_, best := race(row.name, contenders...)
		cells, faster := []string{row.name, count(len(rules)), count(len(row.lines))}, max(best[1], best[2])
		for i, took := range best {
			if cells = append(cells, figure(took.Seconds()*1000)); i > 0 && took > 0 {
				faster = min(faster, took)
			}
		}
		t.row(append(cells, times(speedup(best[0], faster)))...)
	}
}
