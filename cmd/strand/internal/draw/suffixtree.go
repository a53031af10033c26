package draw

import (
	"strconv"
	"strings"

	"github.com/strand/strand/suffix/tree"
)

// suffixTree gives every suffix a node. With no sentinel, one that also occurs
// earlier in the text has no leaf, so the edge that it ends on is cut there.
func suffixTree(texts []string) (string, error) {
	text := texts[0]
	var t tree.Tree
	if err := t.AppendString(text); err != nil {
		return "", err
	}
	g := newGraph("suffix tree", "rankdir=LR, nodesep=0.3, ranksep=0.25", "A box is the end of the suffix that starts at its offset.")
	g.node(0, dotNode)
	ids, states := map[tree.Node]int{t.Root(): 0}, 1
	for parent := range t.Root().Walk() {
		for child := range parent.Children() {
			start, end := child.Path()
			from, _ := child.Edge()
			above := ids[parent]
			for to := from + 1; to <= end; to++ {
				switch {
				case strings.HasSuffix(text, text[start:to]):
					g.node(states, label(strconv.Itoa(len(text)-(to-start))), keyNode)
				case to == end:
					g.node(states, dotNode)
				default:
					continue
				}
				g.edge(above, states, label(show(text[from:to])))
				above, from, states = states, to, states+1
			}
			ids[child] = above
		}
	}
	if states > maxStates {
		return "", errTooLarge
	}
	return g.end(), nil
}
