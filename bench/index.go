package main

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"slices"
	"strconv"
	"time"
)

func init() { suites["index"] = indexParts }

// indexParts builds indexes in parts. Its largest row needs 12 GB of disk.
func indexParts() {
	t := newTable("index-parts", "text, MB", "`--memory`", "cores", "build, s", "over one core", "peak, MB", "peak / `--memory`", "`count`, cold, ms", "warm, ms")
	text, index, written := scratch("prose.txt"), scratch("prose.idx"), 0
	var oneCore time.Duration
	var want []int
	for _, row := range []struct{ megabytes, mebibytes, cores int }{{200, 1024, 1}, {200, 1024, 2}, {200, 100, 2}, {2000, 1024, 2}} {
		if !wanted(fmt.Sprintf("%d MB in %dM on %d", row.megabytes, row.mebibytes, row.cores)) {
			continue
		}
		if written != row.megabytes {
			written, oneCore = row.megabytes, 0
			writeShuffledProse(text, written*1_000_000)
			want = countInFile(text, indexPatterns)
		}
		strand, memory := strandCommand(), fmt.Sprint(row.mebibytes, "M")
		start := time.Now()
		_, peak := outputAndPeak("taskset", "-c", fmt.Sprint("0-", row.cores-1), strand, "index", "build", "--memory", memory, "-o", index, text)
		built := time.Since(start)
		gain := absent
		if row.cores == 1 {
			oneCore = built
		} else if row.mebibytes == 1024 {
			gain = times(speedup(built, oneCore))
		}

		var cold, warm []time.Duration
		for i, pattern := range indexPatterns {
			output("dd", "if="+index, "iflag=nocache", "count=0", "status=none") // it calls posix_fadvise on the whole file
			for _, took := range []*[]time.Duration{&cold, &warm} {
				start := time.Now()
				got := output(strand, "index", "count", index, pattern)
				if *took = append(*took, time.Since(start)); string(got) != strconv.Itoa(want[i])+"\n" {
					check(fmt.Errorf("%q: the index counts %s, but a scan %d", pattern, got, want[i]))
				}
			}
		}
		check(os.Remove(index))
		t.row(count(row.megabytes), memory, count(row.cores), seconds(built), gain, megabytes(peak),
			figure(float64(peak)/float64(row.mebibytes<<20)), medianMillis(cold), medianMillis(warm))
	}
}

// indexPatterns run from common to absent. None can overlap itself.
var indexPatterns = []string{" the", "which is", "Shakespeare", "a kind of fish", "no such phrase"}

// countInFile counts each pattern by reading the file through.
func countInFile(path string, patterns []string) []int {
	const step, overlap = 1 << 18, 64
	file, counts, buf := must(os.Open(path)), make([]int, len(patterns)), make([]byte, step+overlap)
	defer func() { check(file.Close()) }()
	for at := int64(0); ; at += step {
		n, err := file.ReadAt(buf, at)
		if err != io.EOF {
			check(err)
		}
		if n == 0 {
			return counts
		}
		for i, pattern := range patterns {
			counts[i] += bytes.Count(buf[:min(n, step+len(pattern)-1)], []byte(pattern))
		}
	}
}

func medianMillis(runs []time.Duration) string {
	slices.Sort(runs)
	return figure(runs[len(runs)/2].Seconds() * 1000)
}
