package trie

// remove deletes the key that goes on with rest from the end of the path, which is there.
func (g *finger[V]) remove(rest string) {
	g.countOut()
	if f := g.end(); rest == "" {
		var zero V
		f.isKey, f.value = false, zero
	} else {
		f.removeFromBucket(rest)
	}
	// Above a fork that stays, nothing has changed but the counts.
	for len(g.steps) > 1 && len(g.end().children) <= 1 {
		if thin := g.pop(); !g.end().absorb(thin) {
			break
		}
	}
	// The memory of a path that was far longer goes back too.
	const slack = 64
	if cap(g.steps) > 4*len(g.steps)+slack || cap(g.labels) > 4*len(g.labels)+maxText {
		g.steps, g.labels = trimmed(g.steps), trimmed(g.labels)
	}
}

func (f *fork[V]) removeFromBucket(rest string) {
	i := f.index(rest[0])
	b := f.children[i].bucket
	if b.len() == 1 {
		f.drop(i)
	} else {
		b.remove(rest)
		f.setLead(i, b.first)
	}
	f.mergeAround(i)
}

// keysPerFork is the number of keys that pay for the memory of a fork. Absorbing
// one with more would rebuild a large bucket for little gain.
const keysPerFork = 24

// absorb replaces a child that no longer branches by something smaller, and
// reports whether it could.
func (f *fork[V]) absorb(thin *fork[V]) bool {
	i := f.index(thin.label[0])
	var only child[V]
	text := thin.count * len(thin.label)
	if len(thin.children) > 0 {
		if only = thin.children[0]; only.bucket != nil {
			text += len(only.bucket.text)
		}
	}
	switch {
	case thin.count == 0:
		f.drop(i)
	case only.fork != nil && !thin.isKey && len(thin.label)+len(only.fork.label) <= maxText:
		only.fork.setLabel(thin.label + only.fork.label)
		f.children[i] = only
	case only.fork == nil && thin.count <= keysPerFork && sparse(thin.count, text):
		b := new(bucket[V])
		b.reserve(thin.count, nil)
		if thin.isKey {
			b.insert(thin.label, thin.signature, thin.value)
		}
		if only.bucket != nil {
			b.text = withRoom(b.text, len(only.bucket.text))
			only.bucket.each(thin.label, b.insert)
		}
		f.children[i] = child[V]{bucket: b}
	default:
		return false
	}
	f.mergeAround(i)
	return true
}

// sparse reports whether keys are few enough to be joined in one bucket. It
// leaves room, so that the next insertion does not part them again.
func sparse(keys, text int) bool { return keys <= bucketKeys*3/4 && text <= maxText*3/4 }

// mergeAround joins child i with its neighbours, where they are sparse buckets.
func (f *fork[V]) mergeAround(i int) {
	for right := min(i+1, len(f.children)-1); right >= max(i, 1); right-- {
		a, b := f.children[right-1].bucket, f.children[right].bucket
		if a != nil && b != nil && sparse(a.len()+b.len(), len(a.text)+len(b.text)) {
			a.reserve(b.len(), nil)
			b.each("", a.insert)
			f.drop(right)
		}
	}
}
