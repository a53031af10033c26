package main

import (
	"bytes"
	"slices"

	bobu "github.com/BobuSumisu/aho-corasick"
	coregx "github.com/coregx/ahocorasick"
	petar "github.com/petar-dambovaliev/aho-corasick"

	"github.com/strand/strand/internal/cpu"
	"github.com/strand/strand/multi"
)

// A counter is a built matcher that visits each match in a text, and counts them.
type counter struct {
	name string
	size int // in bytes, if it can tell
	// count makes one call for each piece of text. It is nil if the matcher cannot run here.
	count func(text []byte, ends []uint32) int
}

// over returns the contender that counts in the pieces of text that have the given ends.
func (c counter) over(text []byte, ends []uint32) contender {
	if c.count == nil {
		return contender{name: c.name}
	}
	return contender{name: c.name, run: func() int { return c.count(text, ends) }}
}

// A callSize says how a text is cut into calls.
type callSize struct {
	name  string
	bytes int // 0 for a line
}

var (
	byLine    = callSize{name: "a line"}
	whole     = callSize{name: "4 MiB", bytes: 4 << 20}
	callSizes = []callSize{{name: "24 bytes", bytes: 24}, byLine, {name: "1,500 bytes", bytes: 1500}, whole}
)

// ends returns where each call's text ends.
func (s callSize) ends(text []byte) (ends []uint32) {
	pieces := bytes.Lines(text)
	if s.bytes > 0 {
		pieces = slices.Chunk(text, s.bytes)
	}
	end := 0
	for piece := range pieces {
		end += len(piece)
		ends = append(ends, uint32(end))
	}
	return ends
}

// eachPiece makes a counter's count of a function of one piece.
func eachPiece(count func(piece []byte) int) func([]byte, []uint32) int {
	return func(text []byte, ends []uint32) (n int) {
		var from uint32
		for _, end := range ends {
			n, from = n+count(text[from:end]), end
		}
		return n
	}
}

var overlapping = multi.Options{Kind: multi.Overlapping}

func strandCounter(level cpu.Level, patterns []string, opts multi.Options) counter {
	c := counter{name: "Strand, " + level.String()}
	if !slices.Contains(cpu.Levels(), level) {
		return c
	}
	defer cpu.Use(level)()
	m := must(multi.New(patterns, opts))
	c.size, c.count = m.Size(), func(text []byte, ends []uint32) int { return countAll(m, text, ends) }
	return c
}

// countAll is a function of its own, so that the compiler treats its loop as it would a user's.
//
//go:noinline
func countAll(m *multi.Matcher, text []byte, ends []uint32) (n int) {
	var from uint32
	for _, end := range ends {
		for range m.All(text[from:end]) {
			n++
		}
		from = end
	}
	return n
}

var goPeers = []func(patterns []string) counter{
	func(patterns []string) counter {
		a := must(coregx.NewBuilder().AddStrings(patterns).Build())
		return counter{name: "coregx", count: eachPiece(func(text []byte) int { return len(a.FindAllOverlapping(text)) })}
	},
	func(patterns []string) counter {
		trie := bobu.NewTrieBuilder().AddStrings(patterns).Build()
		return counter{name: "BobuSumisu", count: eachPiece(func(text []byte) (n int) {
			trie.Walk(text, func(_, _, _ int64) bool { n++; return true })
			return n
		})}
	},
	func(patterns []string) counter {
		builder := petar.NewAhoCorasickBuilder(petar.Opts{MatchKind: petar.StandardMatch, DFA: true})
		a := builder.Build(patterns)
		return counter{name: "petar-dambovaliev", count: eachPiece(func(text []byte) (n int) {
			for matches := a.IterOverlappingByte(text); matches.Next() != nil; {
				n++
			}
			return n
		})}
	},
}
