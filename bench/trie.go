package main

import (
	"bytes"
	"errors"
	"fmt"
	"hash/crc32"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"time"

	radix "github.com/armon/go-radix"
	"github.com/blevesearch/vellum"
	"github.com/blevesearch/vellum/levenshtein"

	"github.com/strand/strand/trie"
)

func init() {
	suites["trie"] = func() {
		benchTrieOperations()
		benchTrieListing()
		benchTrieNear()
	}
}

// shuffledCopies returns keys in a seeded random order, each in memory of its
// own, as keys are that arrive in requests.
func shuffledCopies(keys []string, seed uint64) []string {
	copies := make([]string, len(keys))
	for i, j := range rand.New(rand.NewPCG(seed, 0)).Perm(len(keys)) {
		copies[i] = strings.Clone(keys[j])
	}
	return copies
}

// A keySet is a named list of different keys.
type keySet struct {
	name string
	keys []string
}

func trieKeySets() []keySet {
	words, r := corpusLines("words.txt"), rand.New(rand.NewPCG(1, 2))
	var urls, digests []string
	for i := range 300_000 {
		urls = append(urls, fmt.Sprintf("https://www.%s.example/%s/%d", words[r.IntN(500)*1000], words[r.IntN(len(words))], i))
		digests = append(digests, fmt.Sprintf("%016x%016x", r.Uint64(), r.Uint64()))
	}
	return []keySet{
		{name: "words.txt", keys: words},
		{name: "10,000 words", keys: shuffledCopies(words, 3)[:10_000]},
		{name: "URLs", keys: urls},
		{name: "hex digests", keys: digests},
	}
}

// A store is one dictionary under test. fill replaces its contents, and sum adds
// up the values of keys.
type store struct {
	name string
	fill func(keys []string)
	sum  func(keys []string) int
}

func trieStores() []store {
	var (
		ours    *trie.Map[int]
		ternary *trie.Ternary[int]
		builtIn map[string]int
		armon   *radix.Tree
	)
	return []store{
		newStore("Map", func() { ours = new(trie.Map[int]) },
			func(k string, v int) { ours.Put(k, v) }, func(k string) int { v, _ := ours.Get(k); return v }),
		newStore("Ternary", func() { ternary = new(trie.Ternary[int]) },
			func(k string, v int) { ternary.Put(k, v) }, func(k string) int { v, _ := ternary.Get(k); return v }),
		newStore("Go map", func() { builtIn = map[string]int{} },
			func(k string, v int) { builtIn[k] = v }, func(k string) int { return builtIn[k] }),
		newStore("go-radix", func() { armon = radix.New() },
			func(k string, v int) { armon.Insert(k, v) }, func(k string) int { v, _ := armon.Get(k); return v.(int) }),
	}
}

func newStore(name string, reset func(), put func(string, int), get func(string) int) store {
	fill := func(keys []string) {
		reset()
		for i, key := range keys {
			put(key, i)
		}
	}
	return store{name: name, fill: fill, sum: func(keys []string) (sum int) {
		for _, key := range keys {
			sum += get(key)
		}
		return sum
	}}
}

func benchTrieOperations() {
	t := newTable("trie", "keys", "measure", "Map", "Ternary", "Go map", "go-radix", "Map ÷ Go map", "Map ÷ go-radix", "go-radix ÷ Map")
	for _, set := range trieKeySets() {
		if !wanted(set.name) {
			continue
		}
		keys, queries := shuffledCopies(set.keys, 1), shuffledCopies(set.keys, 2)
		var puts, gets []contender
		var sizes []float64
		stores := trieStores()
		for _, s := range stores {
			// No dictionary pays for collecting another.
			empty := func() {
				for _, s := range stores {
					s.fill(nil)
				}
				runtime.GC()
			}
			puts = append(puts, contender{name: s.name, setup: empty, run: func() int { s.fill(keys); return s.sum(keys[:100]) }})
			gets = append(gets, contender{name: s.name, run: func() int { return s.sum(queries) }})
		}
		row := func(measure string, x []float64) {
			t.row(set.name, measure, figure(x[0]), figure(x[1]), figure(x[2]), figure(x[3]), times(x[0]/x[2]), times(x[0]/x[3]), times(x[3]/x[0]))
		}
		raceEach := func(contenders []contender) (each []float64) {
			_, best := race(set.name, contenders...)
			for _, d := range best {
				each = append(each, float64(d)/float64(len(keys)))
			}
			return each
		}
		row("Put, ns", raceEach(puts))
		for _, s := range stores {
			s.fill(nil)
			before := liveHeap()
			s.fill(keys)
			sizes = append(sizes, float64(liveHeap()-before)/1e6)
		}
		row("Get, ns", raceEach(gets))
		row("MB", sizes)
	}
}

// benchTrieListing times what goes through many keys in order.
func benchTrieListing() {
	if !wanted("listing") {
		return
	}
	t := newTable("trie-listing", "ns per key", "keys per call", "Map", "go-radix", "to it", "vellum", "to it")
	words := shuffledCopies(corpusLines("words.txt"), 1)
	ours, armon, fst := new(trie.Map[int]), radix.New(), newTransducer(words)
	for i, word := range words {
		ours.Put(word, i)
		armon.Insert(word, i)
	}
	for _, length := range []int{1, 3, 5} {
		var prefixes []string
		keys := 0
		for _, word := range words {
			if len(word) >= length && keys < 200_000 {
				prefixes, keys = append(prefixes, word[:length]), keys+ours.CountPrefix(word[:length])
			}
		}
		// The digest depends on the order of the keys, and reads each.
		listing := func(name string, list func(prefix string, visit func(size int, last byte))) contender {
			return contender{name: name, run: func() (digest int) {
				visit := func(size int, last byte) { digest = 31*digest + size + int(last) }
				for _, prefix := range prefixes {
					list(prefix, visit)
				}
				return digest
			}}
		}
		_, best := race("listing",
			listing("Map", func(prefix string, visit func(int, byte)) {
				for key := range ours.WithPrefix(prefix) {
					visit(len(key), key[len(key)-1])
				}
			}),
			listing("go-radix", func(prefix string, visit func(int, byte)) {
				armon.WalkPrefix(prefix, func(key string, _ any) bool { visit(len(key), key[len(key)-1]); return false })
			}),
			listing("vellum", func(prefix string, visit func(int, byte)) {
				it, err := fst.Iterator([]byte(prefix), []byte(prefix+"\xff"))
				for ; !errors.Is(err, vellum.ErrIteratorDone); err = it.Next() {
					check(err)
					key, _ := it.Current()
					visit(len(key), key[len(key)-1])
				}
			}))
		t.row(fmt.Sprintf("`WithPrefix` of length %d", length), count(keys/len(prefixes)), nanos(best[0], keys),
			nanos(best[1], keys), times(speedup(best[0], best[1])), nanos(best[2], keys), times(speedup(best[0], best[2])))
	}

	nested := strings.Repeat("a", 5000)
	deleting := func(name string, put func(string), remove func(string) bool) contender {
		return contender{name: name, setup: func() {
			for n := range len(nested) {
				put(nested[:n+1])
			}
		}, run: func() (deleted int) {
			for n := len(nested); n > 0 && remove(nested[:n]); n-- {
				deleted++
			}
			return deleted
		}}
	}
	ours, armon = new(trie.Map[int]), radix.New()
	keys, best := race("listing",
		deleting("Map", func(key string) { ours.Put(key, 0) }, ours.Delete),
		deleting("go-radix", func(key string) { armon.Insert(key, 0) }, func(key string) bool { _, ok := armon.Delete(key); return ok }))
	t.row("`Delete` of 1 to 5,000 `a`s, longest first", "1", nanos(best[0], keys), nanos(best[1], keys), times(speedup(best[0], best[1])), absent, absent)
}

func benchTrieNear() {
	if !wanted("near") {
		return
	}
	t := newTable("trie-near", "limit", "keys found", "Map, µs", "vellum, µs", "speedup")
	words := corpusLines("words.txt")
	var ours trie.Map[int]
	for i, word := range words {
		ours.Put(word, i)
	}
	fst, queries := newTransducer(words), shuffledCopies(words, 4)[:200]
	for limit := 1; limit <= 2; limit++ {
		automata, found := must(levenshtein.NewLevenshteinAutomatonBuilder(uint8(limit), false)), 0
		_, best := race("near",
			contender{name: "Map", run: func() int {
				var digest uint32
				found = 0
				for _, query := range queries {
					for m := range ours.Near(query, limit) {
						digest = crc32.Update(digest, crc32.IEEETable, []byte(m.Key))
						found++
					}
				}
				return int(digest)
			}},
			contender{name: "vellum", run: func() int {
				var digest uint32
				for _, query := range queries {
					it, err := fst.Search(must(automata.BuildDfa(query, uint8(limit))), nil, nil)
					for ; !errors.Is(err, vellum.ErrIteratorDone); err = it.Next() {
						check(err)
						key, _ := it.Current()
						digest = crc32.Update(digest, crc32.IEEETable, key)
					}
				}
				return int(digest)
			}})
		micros := func(d time.Duration) string { return nanos(d, 1000*len(queries)) }
		t.row(count(limit), figure(float64(found)/float64(len(queries))), micros(best[0]), micros(best[1]), times(speedup(best[0], best[1])))
	}
}

func newTransducer(keys []string) *vellum.FST {
	var file bytes.Buffer
	builder := must(vellum.New(&file, nil))
	for _, key := range slices.Sorted(slices.Values(keys)) {
		check(builder.Insert([]byte(key), 0))
	}
	check(builder.Close())
	return must(vellum.Load(file.Bytes()))
}
