package lookup

import (
	"errors"
	"iter"
	"slices"

	"github.com/strand/strand/internal/input"
	"github.com/strand/strand/trie"
)

// A dictionary holds the words of some lists, in their composed spelling.
type dictionary struct {
	words     trie.Map[struct{}]
	spellings map[string]string // of the words that their list has in another form
}

func (d *dictionary) load(path string, opts input.Options) error {
	list, err := input.ReadList(path, opts)
	if err != nil {
		return err
	}
	if len(list.Entries) == 0 {
		opts.Warn(input.FileError(input.Name(path), errors.New("no words")))
	}
	for _, word := range list.Entries {
		key, before := opts.Compose(word), d.words.Len()
		if d.words.Put(key, struct{}{}); key != word && d.words.Len() > before {
			d.spellings[key] = word
		}
	}
	return nil
}

// spelling returns a word as its list first had it.
func (d *dictionary) spelling(word string) string {
	if spelling, ok := d.spellings[word]; ok {
		return spelling
	}
	return word
}

// matches yields the words that answer a composed query, each with its distance
// if the question is of near words.
func (d *dictionary) matches(key string, q Question) iter.Seq2[string, int] {
	return func(yield func(string, int) bool) {
		word := func(word string, _ struct{}) bool { return yield(word, 0) }
		switch {
		case q.Prefix:
			d.words.WithPrefix(key)(word)
		case q.Wildcard:
			d.words.Wildcard(key)(word)
		case q.Longest:
			if longest, _, ok := d.words.LongestPrefix(key); ok {
				yield(longest, 0)
			}
		case q.Near >= 0:
			for _, m := range d.nearest(key, q) {
				if !yield(m.Key, m.Distance) {
					return
				}
			}
		default:
			if _, ok := d.words.Get(key); ok {
				yield(key, 0)
			}
		}
	}
}

// nearest returns the near words, nearest first. If only some are wanted it looks
// no further than it must, since each edit multiplies the cost.
func (d *dictionary) nearest(key string, q Question) []trie.Match[struct{}] {
	edits := q.Near
	if q.Limit < d.words.Len() {
		edits = 0
	}
	for {
		matches := slices.Collect(d.words.Near(key, edits))
		if edits == q.Near || len(matches) >= q.Limit {
			slices.SortStableFunc(matches, func(a, b trie.Match[struct{}]) int { return a.Distance - b.Distance })
			return matches
		}
		edits += min(1+edits/2, q.Near-edits)
	}
}
