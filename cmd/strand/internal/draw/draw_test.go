package draw

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"unicode/utf8"
)

// A picture is a drawing read back: the attributes of its nodes, and its edges.
type picture struct {
	nodes map[int]string
	edges map[int][]arrow
}

type arrow struct {
	to         int
	attributes string
}

var (
	statement = regexp.MustCompile(`(?m)^  (\d+)(?: -> (\d+))? \[(.*)\]$`)
	labelled  = regexp.MustCompile(`label="([^"]*)"`)
)

func labelOf(attributes string) string { return labelled.FindStringSubmatch(attributes)[1] }

func read(t *testing.T, draw func([]string) (string, error), words ...string) picture {
	t.Helper()
	dot, err := Kind{draw: draw}.Draw(words)
	if err != nil {
		t.Fatal(err)
	}
	p := picture{nodes: map[int]string{}, edges: map[int][]arrow{}}
	for _, m := range statement.FindAllStringSubmatch(dot, -1) {
		from, _ := strconv.Atoi(m[1])
		if to, err := strconv.Atoi(m[2]); err == nil {
			p.edges[from] = append(p.edges[from], arrow{to: to, attributes: m[3]})
		} else {
			p.nodes[from] = m[3]
		}
	}
	return p
}

// boxes returns the label of each box by what the labelled edges from the root spell.
func (p picture) boxes() map[string]string {
	found := map[string]string{}
	var walk func(int, string)
	walk = func(id int, path string) {
		if strings.Contains(p.nodes[id], keyNode) {
			found[path] = labelOf(p.nodes[id])
		}
		for _, a := range p.edges[id] {
			if labelled.MatchString(a.attributes) {
				walk(a.to, path+labelOf(a.attributes))
			}
		}
	}
	walk(0, "")
	return found
}

// searchTernary follows a word as a ternary search trie does, and returns its node or -1.
func (p picture) searchTernary(word string) int {
	follow := func(id int, mark string) int {
		for _, a := range p.edges[id] {
			if strings.Contains(a.attributes, mark) {
				return a.to
			}
		}
		return -1
	}
	id := 0
	for _, b := range []byte(word) {
		for id = follow(id, "weight"); id >= 0 && labelOf(p.nodes[id])[0] != b; {
			if b < labelOf(p.nodes[id])[0] {
				id = follow(id, "<")
			} else {
				id = follow(id, ">")
			}
		}
	}
	return id
}

func TestDrawingsHoldTheirWords(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	random := func(n int) (word string) {
		for range 1 + r.IntN(n) {
			word += string(rune('a' + r.IntN(1+r.IntN(5))))
		}
		return word
	}
	for range 100 {
		words, want := make([]string, 1+r.IntN(12)), map[string]string{}
		for i := range words {
			words[i] = random(5)
			want[words[i]] = words[i]
		}
		if got := read(t, trie, words...).boxes(); !maps.Equal(got, want) {
			t.Fatalf("the trie of %q has %q", words, got)
		}
		if got := read(t, ahoCorasick, words...).boxes(); !maps.EqualFunc(got, want, strings.HasSuffix) {
			t.Fatalf("the automaton of %q has %q", words, got)
		}
		p := read(t, ternary, words...)
		for _, word := range words {
			if id := p.searchTernary(word); id < 0 || !strings.HasSuffix(labelOf(p.nodes[id]), `\n`+word) {
				t.Fatalf("the ternary trie of %q lacks %q", words, word)
			}
		}
		text, suffixes := random(longestShown), map[string]string{}
		for start := range len(text) {
			suffixes[text[start:]] = strconv.Itoa(start)
		}
		if got := read(t, suffixTree, text).boxes(); !maps.Equal(got, suffixes) {
			t.Fatalf("the suffix tree of %q has %q", text, got)
		}
	}
}

func TestLinks(t *testing.T) {
	marked := func(p picture, mark string) (pairs [][2]int) {
		for _, from := range slices.Sorted(maps.Keys(p.edges)) {
			for _, a := range p.edges[from] {
				if strings.Contains(a.attributes, mark) {
					pairs = append(pairs, [2]int{from, a.to})
				}
			}
		}
		return pairs
	}
	// The states are h s he hi sh her his she hers, and a link is given from its end.
	p := read(t, ahoCorasick, "he", "she", "his", "hers")
	got := fmt.Sprint(marked(p, failureLink), marked(p, outputLink), marked(read(t, kmp, "ABABAC"), restartEdge))
	if want := "[[1 5] [2 7] [2 9] [3 8]] [[3 8]] [[1 1] [3 1] [5 1] [5 4] [6 1]]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestSizeLimit(t *testing.T) {
	for _, kind := range Kinds {
		most := strings.Repeat("a", maxStates-1)
		if n := len(read(t, kind.draw, most, most).nodes); n != maxStates {
			t.Errorf("%s has %d states, want %d", kind.Name, n, maxStates)
		}
		if _, err := kind.Draw([]string{most + "a"}); !errors.Is(err, errTooLarge) {
			t.Errorf("%s: %v", kind.Name, err)
		}
	}
	if _, err := suffixTree([]string{strings.Repeat("a", maxStates*3/4) + "b"}); !errors.Is(err, errTooLarge) {
		t.Errorf("a suffix tree with many inner nodes: %v", err)
	}
}

// awkward has words that mean something in DOT or to a terminal, and how each must appear.
var awkward = map[string]string{
	`"]; x [label="`:        `"];␣x␣[label="`,
	`\N\`:                   `\\N\\`,
	"&lt;<b>{|}":            "&lt;<b>{|}",
	"\x00\n\x1b\xff":        `\x00\n\x1b\xff`,
	"é ␣\u202e\ufffd":       `é␣\u2423\u202e\ufffd`,
	strings.Repeat("世", 21): strings.Repeat("世", 20) + "… (63 bytes)",
}

func TestAnyBytesStayText(t *testing.T) {
	for word, want := range awkward {
		if got := show(word); got != want {
			t.Errorf("%q is shown as %s, want %s", word, got, want)
		}
	}
	for _, kind := range Kinds {
		for b := range 256 {
			dot, err := kind.Draw([]string{string([]byte{byte(b), 'x', byte(b)})})
			if err != nil || !utf8.ValidString(dot) || strings.ContainsFunc(dot, func(c rune) bool { return c != '\n' && !strconv.IsPrint(c) }) {
				t.Fatalf("%s of byte %#x: %q, %v", kind.Name, b, dot, err)
			}
		}
	}
}

func TestGraphvizShowsWhatIsMeant(t *testing.T) {
	if _, err := exec.LookPath("dot"); err != nil || testing.Short() {
		t.Skip("needs Graphviz")
	}
	for _, kind := range Kinds {
		words := slices.Sorted(maps.Keys(awkward))[:5]
		if kind.OneText {
			words = words[1:2]
		}
		dot, err := kind.Draw(words)
		if err != nil {
			t.Fatal(err)
		}
		var complaints bytes.Buffer
		cmd := exec.Command("dot", "-Tsvg")
		cmd.Stdin, cmd.Stderr = strings.NewReader(dot), &complaints
		out, err := cmd.Output()
		var svg struct {
			Texts []string `xml:"g>g>text"`
		}
		if err != nil || xml.Unmarshal(out, &svg) != nil {
			t.Fatalf("%s: %v %s", kind.Name, err, &complaints)
		}
		for _, word := range words {
			want := awkward[word]
			if kind.Name == "suffix-tree" { // no label is the whole text, whose first byte repeats
				want = want[1:]
			}
			if !slices.Contains(svg.Texts, want) {
				t.Errorf("%s lacks %s among %q", kind.Name, want, svg.Texts)
			}
		}
	}
}
