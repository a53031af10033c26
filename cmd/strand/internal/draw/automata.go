package draw

import (
	"cmp"
	"errors"
	"slices"
	"strconv"

	"github.com/strand/strand/search/classic"
)

const (
	trieEdge    = "weight=10"
	restartEdge = `constraint=false, color="#c0392b", fontcolor="#c0392b", style=dashed`
	// A link leads to a shorter prefix. Given from its end, it agrees with the ranks
	// of the trie, and Graphviz then routes it with few crossings.
	failureLink = `dir=back, color="#c0392b", style=dashed`
	outputLink  = `dir=back, color="#1f6fb2", style="dotted,bold", arrowtail=empty`
)

func kmp(text []string) (string, error) {
	pattern := text[0]
	a := classic.NewAutomaton(pattern)
	g := newGraph("Knuth-Morris-Pratt automaton", "rankdir=LR, nodesep=0.35, ranksep=0.3",
		"A state is the number of bytes matched. A dashed edge is a restart.\nA byte with no edge leads to 0.")
	alphabet := slices.Compact(slices.Sorted(slices.Values([]byte(pattern))))
	for state := range a.States() {
		if state == len(pattern) {
			g.node(state, label(strconv.Itoa(state)+"\n"+showWord(pattern)), keyNode, group(0))
		} else {
			g.node(state, label(strconv.Itoa(state)), group(0))
		}
		for _, b := range alphabet {
			switch next := a.Next(state, b); next {
			case 0:
			case state + 1:
				g.edge(state, next, label(showByte(b)), trieEdge)
			default:
				g.edge(state, next, label(showByte(b)), restartEdge)
			}
		}
	}
	return g.end(), nil
}

func ahoCorasick(words []string) (string, error) {
	if slices.Contains(words, "") {
		return "", errors.New("an Aho-Corasick automaton cannot have an empty word")
	}
	a, err := classic.NewAhoCorasick(words)
	if err != nil {
		return "", err
	}
	g := newGraph("Aho-Corasick automaton", "rankdir=LR, nodesep=0.3, ranksep=0.6",
		"A box is the end of a word. A dotted edge is an output link.\nA dashed edge is a failure link; those to 0 are left out.")
	// Graphviz avoids crossing the edges within a group. Grouping the words by their
	// first byte gives the textbook's flat trie, but tangles the links of a large one.
	const mostGrouped = 16
	groups := make([]int, a.States())
	for state := range a.States() {
		attributes := []string{label(strconv.Itoa(state))}
		for i := range a.Patterns(state) {
			attributes = []string{label(strconv.Itoa(state) + "\n" + show(words[i])), keyNode}
		}
		if a.States() <= mostGrouped {
			attributes = append(attributes, group(groups[state]))
		}
		g.node(state, attributes...)
		for b, next := range a.Edges(state) {
			groups[next] = cmp.Or(groups[state], next)
			g.edge(state, next, label(showByte(b)), trieEdge)
		}
		if link := a.FailureLink(state); link != 0 {
			g.edge(link, state, failureLink)
		}
		if link := a.OutputLink(state); link != 0 {
			g.edge(link, state, outputLink)
		}
	}
	return g.end(), nil
}
