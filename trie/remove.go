package trie

// remove deletes a key that is there.
func (f *fork[V]) remove(rest string) {
	path := append(make([]*fork[V], 0, 16), f)
	for f.count--; rest != "" && f.childFor(rest[0]).fork != nil; f.count-- {
		f = f.childFor(rest[0]).fork
		path, rest = append(path, f), rest[len(f.label):]
	}
	if rest == "" {
		var zero V
		f.isKey, f.value = false, zero
	} else {
		f.removeFromBucket(rest)
	}
	for i := len(path) - 1; i > 0 && len(path[i].children) <= 1; i-- {
		path[i-1].absorb(path[i])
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

// absorb replaces a child that no longer branches by something smaller, if it can.
func (f *fork[V]) absorb(thin *fork[V]) {
	i := f.index(thin.label[0])
	only := child[V]{bucket: &bucket[V]{}}
	if len(thin.children) > 0 {
		only = thin.children[0]
	}
	switch {
	case thin.count == 0:
		f.drop(i)
	case only.fork != nil:
		if !thin.isKey && len(thin.label)+len(only.fork.label) <= maxText {
			only.fork.setLabel(thin.label + only.fork.label)
			f.children[i] = only
		}
	case sparse(thin.count, len(only.bucket.text)+thin.count*len(thin.label)):
		b := new(bucket[V])
		b.reserve(thin.count, nil)
		if thin.isKey {
			b.insert(thin.label, thin.value)
		}
		only.bucket.each(thin.label, b.insert)
		f.children[i] = child[V]{bucket: b}
	}
	f.mergeAround(i)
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
