package main

import (
	"slices"
	"strings"

	"github.com/strand/strand/internal/view"
	"github.com/strand/strand/multi"
)

// A tally is a writer that counts bytes.
type tally int

func (t *tally) Write(p []byte) (int, error) {
	*t += tally(len(p))
	return len(p), nil
}

func multiReplace() {
	t := newTable("multi-replace", "pairs, text", "`ReplaceString`, ns a call", "to `strings.Replacer`", "a `Writer`, to `Replace`")
	words, english := wordSet(1000).patterns(), wordSet(1000).sample()
	var capitals []string
	for _, word := range words {
		capitals = append(capitals, strings.ToUpper(word))
	}
	for _, c := range []struct {
		name           string
		patterns, with []string
		text           []byte
		size           callSize
	}{
		{name: "1,000 words, 4 MiB", patterns: words, with: capitals, text: english, size: whole},
		{name: "1,000 words, a line", patterns: words, with: capitals, text: english, size: byLine},
		{name: "30,000 digests, a line of the log", patterns: digests.patterns(), with: slices.Repeat([]string{"***"}, 30_000), text: digests.sample(), size: byLine},
		{name: "3 bytes by bytes, `hello world`", patterns: []string{"l", "o", "w"}, with: []string{"1", "0", "v"}, text: []byte(strings.Repeat("hello world", 100_000)), size: callSize{bytes: 11}},
		{name: "HTML's 5 escapes, a line", patterns: []string{"&", "<", ">", "'", `"`}, with: []string{"&amp;", "&lt;", "&gt;", "&#39;", "&#34;"}, text: english, size: byLine},
	} {
		if !wanted("replace: " + c.name) {
			continue
		}
		var pairs []string
		for i, p := range c.patterns {
			pairs = append(pairs, p, c.with[i])
		}
		m, replacer := must(multi.New(c.patterns, multi.Options{Kind: multi.LeftmostFirst})), strings.NewReplacer(pairs...)
		var written tally
		w := m.NewWriter(&written, c.with)
		_, best := raceCounters(c.name, []counter{
			{name: "ReplaceString", count: eachPiece(func(text []byte) int { return len(m.ReplaceString(view.String(text), c.with)) })},
			{name: "Replacer", count: eachPiece(func(text []byte) int { return len(replacer.Replace(view.String(text))) })},
			{name: "Replace", count: eachPiece(func(text []byte) int { return len(m.Replace(text, c.with)) })},
			{name: "Writer", count: func(text []byte, ends []uint32) int {
				written = 0
				w.Reset(&written)
				eachPiece(func(text []byte) int { return must(w.Write(text)) })(text, ends)
				check(w.Close())
				return int(written)
			}},
		}, c.text, c.size)
		t.row(c.name, nanos(best[0], len(c.size.ends(c.text))), times(speedup(best[0], best[1])), times(speedup(best[3], best[2])))
	}
}
