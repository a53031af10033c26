package expr

const (
	// manyBranches is the number from which trying each in turn is too slow.
	manyBranches = 6
	// maxFactorDepth bounds the nesting that factoring adds.
	maxFactorDepth = 24
)

// factor returns the alternation of branches, with those that start alike sharing
// that start, so that a list of words becomes a trie. A branch moves only past
// others that cannot match where it does, so the same match is preferred.
func factor(branches []*Node, depth int) *Node {
	if len(branches) < manyBranches || depth == maxFactorDepth {
		return newAlternate(branches)
	}
	var factored []*Node
	var groups [][]*Node
	owners := map[rune]int{} // the group, from 1, that each first character belongs to
	flush := func() {
		for _, group := range groups {
			factored = append(factored, share(group, depth))
		}
		groups = groups[:0]
		clear(owners)
	}
	for _, branch := range branches {
		first := firstLetter(branch)
		if first == nil {
			flush()
			factored = append(factored, branch)
			continue
		}
		if owner := owners[first.Class.Ranges[0].Lo]; owner > 0 && firstLetter(groups[owner-1][0]) == first {
			groups[owner-1] = append(groups[owner-1], branch)
			continue
		}
		for r := range first.Class.Members() {
			if owners[r] > 0 {
				flush()
			}
		}
		groups = append(groups, []*Node{branch})
		for r := range first.Class.Members() {
			owners[r] = len(groups)
		}
	}
	flush()
	return newAlternate(factored)
}

// firstLetter returns the node with which n starts, if that is one letter in any of its cases.
func firstLetter(n *Node) *Node {
	const mostCases = 4
	for n.Op == Concat && len(n.Sub) > 0 {
		n = n.Sub[0]
	}
	if n.Op != Char || n.Class.Count == 0 || n.Class.Count > mostCases {
		return nil
	}
	return n
}

// share returns the alternation of branches that all have the same first letter.
func share(branches []*Node, depth int) *Node {
	if len(branches) == 1 {
		return branches[0]
	}
	rests := make([]*Node, 0, len(branches))
	for _, branch := range branches {
		// Package syntax has already joined the neighbours that start alike.
		if rest := withoutFirst(branch); rest.Op == Alternate {
			rests = append(rests, rest.Sub...)
		} else {
			rests = append(rests, rest)
		}
	}
	return NewConcat(firstLetter(branches[0]), factor(rests, depth+1))
}

func withoutFirst(n *Node) *Node {
	switch {
	case n.Op == Char:
		return NewConcat()
	case n.Sub[0].Op == Char:
		return NewConcat(n.Sub[1:]...)
	}
	return NewConcat(append([]*Node{withoutFirst(n.Sub[0])}, n.Sub[1:]...)...)
}
