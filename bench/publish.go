package main

import (
	"fmt"
	"os"
	"strings"
)

const benchmarksPage = "../docs/benchmarks.md"

// publish replaces, on the benchmarks page, what stands between <!-- table ID -->
// and <!-- end --> by the table just measured, and redraws the chart. The page
// has no place for the tables that are only of use in tuning.
func publish() {
	page := string(must(os.ReadFile(benchmarksPage)))
	for _, t := range tables {
		page = fill(page, t.id, t.text.String())
	}
	check(os.WriteFile(benchmarksPage, []byte(page), 0o644))
	if len(chart) > 0 {
		check(os.WriteFile(chartFile, []byte(drawChart()), 0o644))
	}
}

func fill(page, id, text string) string {
	open, end := "<!-- table "+id+" -->\n", "<!-- end -->"
	before, rest, placed := strings.Cut(page, open)
	if !placed {
		return page
	}
	_, after, ok := strings.Cut(rest, end)
	if !ok {
		check(fmt.Errorf("table %q has no end", id))
	}
	return before + open + text + end + after
}
