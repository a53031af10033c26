package draw

import "slices"

// A branch is a node of a trie: the sorted words that share their first depth bytes.
type branch struct {
	words []string
	depth int
}

// key returns the word that ends at b, if one does.
func (b branch) key() (word string, ok bool) {
	if len(b.words) == 0 || len(b.words[0]) > b.depth {
		return "", false
	}
	return b.words[0], true
}

// last returns the byte that leads to b, which is not the root.
func (b branch) last() byte { return b.words[0][b.depth-1] }

func (b branch) children() (children []branch) {
	rest := b.words
	if _, ok := b.key(); ok {
		rest = rest[1:]
	}
	for len(rest) > 0 {
		n := slices.IndexFunc(rest, func(word string) bool { return word[b.depth] != rest[0][b.depth] })
		if n < 0 {
			n = len(rest)
		}
		children, rest = append(children, branch{words: rest[:n], depth: b.depth + 1}), rest[n:]
	}
	return children
}

func trie(words []string) (string, error) {
	g := newGraph("trie", "rankdir=LR, nodesep=0.35, ranksep=0.25", "A box is the end of a word.")
	queue := []branch{{words: words}}
	for id := 0; id < len(queue); id++ {
		if word, ok := queue[id].key(); ok {
			g.node(id, label(showWord(word)), keyNode)
		} else {
			g.node(id, dotNode)
		}
		for _, child := range queue[id].children() {
			g.edge(id, len(queue), label(showByte(child.last())))
			queue = append(queue, child)
		}
	}
	return g.end(), nil
}

// ternary draws the bytes that may follow a prefix as a balanced search tree, as
// trie.Ternary keeps them.
func ternary(words []string) (string, error) {
	g := newGraph("ternary search trie", "ordering=out, nodesep=0.3, ranksep=0.3",
		"A solid edge goes on to the next byte, a dashed one to a lesser or greater byte.\nA box is the end of a word.")
	root := branch{words: words}
	if word, ok := root.key(); ok {
		g.node(0, label(showWord(word)), keyNode)
	} else {
		g.node(0, dotNode)
	}
	// A subtree is siblings that hang from one link. Nodes of one group are kept in a line.
	type subtree struct {
		siblings []branch
		parent   int
		link     string
		group    int
	}
	const next = "weight=4"
	aside := func(sign string) string { return label(sign) + `, style=dashed, color="#666666", fontcolor="#666666"` }
	id := 0
	for queue := []subtree{{siblings: root.children(), link: next}}; len(queue) > 0; queue = queue[1:] {
		t := queue[0]
		if len(t.siblings) == 0 {
			continue
		}
		if id++; t.link != next {
			t.group = id
		}
		middle := len(t.siblings) / 2
		b := t.siblings[middle]
		if word, ok := b.key(); ok {
			g.node(id, label(showByte(b.last())+"\n"+show(word)), keyNode, group(t.group))
		} else {
			g.node(id, label(showByte(b.last())), group(t.group))
		}
		g.edge(t.parent, id, t.link)
		queue = append(queue,
			subtree{siblings: t.siblings[:middle], parent: id, link: aside(" < ")},
			subtree{siblings: b.children(), parent: id, link: next, group: t.group},
			subtree{siblings: t.siblings[middle+1:], parent: id, link: aside(" > ")})
	}
	return g.end(), nil
}
