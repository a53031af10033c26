package cli

import (
	"bytes"
	"errors"
	"io"
	"iter"
	"math"
	"slices"
	"unicode/utf8"

	"github.com/spf13/cobra"

	"github.com/strand/strand/internal/input"
	"github.com/strand/strand/trie"
)

func init() { register(newLookupCommand) }

type lookup struct {
	*app
	opts                      *input.Options
	lists                     []string
	prefix, longest, wildcard bool
	near                      int // negative if not given
	limit                     int
	count, json               bool

	words     trie.Map[struct{}] // composed
	spellings map[string]string  // of the words that their list has in another form
	labelled  bool               // each line starts with its query
	something bool               // was found
	warned    bool
}

func newLookupCommand(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "lookup [flags] -d WORDS [QUERY...]",
		Short: "Look up, complete or correct words in a dictionary",
		Long: `Lookup prints the words of a dictionary that answer each query: the word itself,
or what a flag asks for. Without a QUERY, each line of standard input is one.
If there may be several queries, each answer follows its query and a tab.`,
		Example: `  strand lookup -d words.txt --prefix --limit 10 inter
  strand lookup -d words.txt --near 2 recieve
  strand lookup -d words.txt --wildcard 'c.t'
  strand lookup -d routes.txt --longest < paths.txt`,
		ValidArgsFunction: cobra.NoFileCompletions,
	}
	l := &lookup{app: a, opts: a.inputFlags(cmd), spellings: map[string]string{}}
	maxLineFlag(cmd, l.opts)
	listFlags(cmd, l.opts)
	l.opts.AnyEnds = true
	flags := cmd.Flags()
	flags.StringArrayVarP(&l.lists, "dictionary", "d", nil, "take the words from `WORDS`, one a line")
	flags.BoolVar(&l.prefix, "prefix", false, "the words that start with the query")
	flags.BoolVar(&l.longest, "longest", false, "the longest word that the query starts with")
	flags.BoolVar(&l.wildcard, "wildcard", false, `the words that match the query, where "." is any character and "\" escapes`)
	countFlag(cmd, &l.near, "near", "", "the words within `K` edits, the nearest first, each with its distance")
	countFlag(cmd, &l.limit, "limit", "", "stop after `N` words for each query")
	l.near, l.limit = -1, math.MaxInt
	flags.BoolVarP(&l.count, "count", "c", false, "print only the number of words; alone, it implies --prefix")
	flags.BoolVar(&l.json, "json", false, "print JSON Lines")
	exclusive(cmd, "prefix", "longest", "wildcard", "near")
	cmd.RunE = func(_ *cobra.Command, args []string) error { return l.run(orStdin(args)) }
	return cmd
}

func (l *lookup) run(queries []string) error {
	fromStdin := slices.Equal(queries, []string{input.Stdin})
	switch {
	case len(l.lists) == 0:
		return usageError("no dictionary given: use -d WORDS")
	case fromStdin && slices.Contains(l.lists, input.Stdin):
		return usageError("the dictionary and the queries cannot both come from standard input")
	}
	for _, path := range l.lists {
		if err := l.load(path); err != nil {
			return err
		}
	}
	exact := !l.prefix && !l.longest && !l.wildcard && l.near < 0
	l.prefix = l.prefix || exact && l.count
	l.labelled = (fromStdin || len(queries) > 1) && (!exact || l.count)
	if fromStdin {
		if err := l.answerStdin(); err != nil {
			return err
		}
	} else {
		for _, query := range queries {
			l.answer(query, "query")
		}
	}
	return found(l.something)
}

func (l *lookup) load(path string) error {
	list, err := input.ReadList(path, *l.opts)
	if err != nil {
		return err
	}
	if len(list.Entries) == 0 {
		l.warn(fileError(input.Name(path), errors.New("no words")))
	}
	for _, word := range list.Entries {
		key, before := l.opts.Compose(word), l.words.Len()
		if l.words.Put(key, struct{}{}); key != word && l.words.Len() > before {
			l.spellings[key] = word
		}
	}
	return nil
}

// answerStdin answers before it waits for more, so that a program can converse with it.
func (l *lookup) answerStdin() error {
	if err := refuseOwnOutput(input.Stdin); err != nil {
		return err
	}
	r, err := input.Open(input.Stdin, *l.opts)
	if err != nil {
		return err
	}
	defer r.Close()
	for buf := make([]byte, input.BlockSize); ; {
		block, err := r.Block(buf)
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		if !l.opts.Raw && !bytes.Contains(block, []byte("\n")) {
			block = bytes.ReplaceAll(block, []byte("\r"), []byte("\n")) // as in a list
		}
		for line := range bytes.Lines(block) {
			if line = l.opts.TrimLineEnd(line); len(line) > 0 || l.opts.Raw {
				l.answer(string(line), r.Name())
			}
		}
		if err := l.out.Flush(); err != nil {
			return err
		}
	}
}

func (l *lookup) answer(query, source string) {
	if !l.opts.Raw && !l.warned && !utf8.ValidString(query) {
		l.warn(fileError(source, input.NotUTF8()))
		l.warned = true
	}
	key, n := l.opts.Compose(query), 0
	switch {
	case l.limit == 0:
	case l.prefix && l.count:
		n = min(l.words.CountPrefix(key), l.limit)
	default:
		for word, distance := range l.matches(key) {
			if !l.count {
				l.printWord(query, word, distance)
			}
			if n++; n == l.limit {
				break
			}
		}
	}
	l.something = l.something || n > 0
	if l.count && l.json {
		l.print(l.object().String("query", query).Int("count", n).End())
	} else if l.count {
		l.printf("%s%d\n", l.label(query), n)
	}
}

// matches yields the words that answer a query, each with its distance under --near.
func (l *lookup) matches(key string) iter.Seq2[string, int] {
	return func(yield func(string, int) bool) {
		word := func(word string, _ struct{}) bool { return yield(word, 0) }
		switch {
		case l.prefix:
			l.words.WithPrefix(key)(word)
		case l.wildcard:
			l.words.Wildcard(key)(word)
		case l.longest:
			if longest, _, ok := l.words.LongestPrefix(key); ok {
				yield(longest, 0)
			}
		case l.near >= 0:
			for _, m := range l.nearest(key) {
				if !yield(m.Key, m.Distance) {
					return
				}
			}
		default:
			if _, ok := l.words.Get(key); ok {
				yield(key, 0)
			}
		}
	}
}

// nearest returns the near words, nearest first. Under --limit it looks no
// further than it must, since each edit multiplies the cost.
func (l *lookup) nearest(key string) []trie.Match[struct{}] {
	edits := l.near
	if l.limit < l.words.Len() {
		edits = 0
	}
	for {
		matches := slices.Collect(l.words.Near(key, edits))
		if edits == l.near || len(matches) >= l.limit {
			slices.SortStableFunc(matches, func(a, b trie.Match[struct{}]) int { return a.Distance - b.Distance })
			return matches
		}
		edits += min(1+edits/2, l.near-edits)
	}
}

func (l *lookup) label(query string) string {
	if !l.labelled {
		return ""
	}
	return l.displayName(query) + "\t"
}

func (l *lookup) printWord(query, word string, distance int) {
	if spelling, ok := l.spellings[word]; ok {
		word = spelling
	}
	switch near := l.near >= 0; {
	case l.json && near:
		l.print(l.object().String("query", query).String("word", word).Int("distance", distance).End())
	case l.json:
		l.print(l.object().String("query", query).String("word", word).End())
	case near:
		l.printf("%s%s\t%d\n", l.label(query), l.displayName(word), distance)
	default:
		l.printf("%s%s\n", l.label(query), l.displayName(word))
	}
}
