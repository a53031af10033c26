package trie

import (
	"fmt"
	"iter"
	"maps"
	"math"
	"math/rand/v2"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"sync"
	"testing"
)

// A dictionary is either trie, so that every test runs on both.
type dictionary interface {
	Put(string, int)
	Get(string) (int, bool)
	Delete(string) bool
	Len() int
	All() iter.Seq2[string, int]
	Backward() iter.Seq2[string, int]
	From(string) iter.Seq2[string, int]
	WithPrefix(string) iter.Seq2[string, int]
	CountPrefix(string) int
	Prefixes(string) iter.Seq2[string, int]
	LongestPrefix(string) (string, int, bool)
	Wildcard(string) iter.Seq2[string, int]
	Near(string, int) iter.Seq[Match[int]]
}

func forBoth(t *testing.T, test func(t *testing.T, of func(keys ...string) dictionary)) {
	for name, empty := range map[string]func() dictionary{
		"Map":     func() dictionary { return new(Map[int]) },
		"Ternary": func() dictionary { return new(Ternary[int]) },
	} {
		t.Run(name, func(t *testing.T) {
			test(t, func(keys ...string) dictionary {
				d := empty()
				for i, key := range keys {
					d.Put(key, i)
				}
				return d
			})
		})
	}
}

func keysOf(seq iter.Seq2[string, int]) (keys []string) {
	for key := range seq {
		keys = append(keys, key)
	}
	return keys
}

func nearKeys(d dictionary, key string, limit int) iter.Seq2[string, int] {
	return func(yield func(string, int) bool) {
		for m := range d.Near(key, limit) {
			if !yield(m.Key, m.Value) {
				return
			}
		}
	}
}

func TestKnownAnswers(t *testing.T) {
	forBoth(t, func(t *testing.T, of func(...string) dictionary) {
		book := of("CANAL", "CANDY", "THE", "THERE")
		if n := book.CountPrefix("CAN"); n != 2 {
			t.Errorf("CountPrefix = %d, want 2", n)
		}
		if key, value, ok := book.LongestPrefix("THERMAL"); key != "THE" || value != 2 || !ok {
			t.Errorf("LongestPrefix = %q, %d, %v", key, value, ok)
		}
		if got := slices.Collect(of("مصر", "مصري").Near("مصر", 1)); !slices.Equal(got, []Match[int]{{Key: "مصر"}, {Key: "مصري", Value: 1, Distance: 1}}) {
			t.Errorf("Near = %v", got)
		}
		marks := of("a.c", "abc", "aéc", "a\xffc", `a\c`, `a\`, "ac")
		for i, c := range []struct {
			got  iter.Seq2[string, int]
			want []string
		}{
			{book.Wildcard("CAN.."), []string{"CANAL", "CANDY"}},
			{of("", "aaa", "bbb").From("aa"), []string{"aaa", "bbb"}},
			{of("elector", "electibles", "elect", "electible").WithPrefix("elect"), []string{"elect", "electible", "electibles", "elector"}},
			{marks.Wildcard("a.c"), []string{"a.c", `a\c`, "abc", "aéc", "a\xffc"}},
			{marks.Wildcard(`a\.c`), []string{"a.c"}},
			{marks.Wildcard(`a\\.`), []string{`a\c`}},
			{marks.Wildcard(`.\`), []string{`a\`}},
			{of("", "a").Wildcard(""), []string{""}},
			{of().All(), nil},
			{of().Backward(), nil},
		} {
			if got := keysOf(c.got); !slices.Equal(got, c.want) {
				t.Errorf("case %d: got %q, want %q", i, got, c.want)
			}
		}
	})
}

func TestAgainstModel(t *testing.T) {
	forBoth(t, func(t *testing.T, of func(...string) dictionary) {
		r := rand.New(rand.NewPCG(1, 2))
		checks := 15
		if testing.Short() {
			checks = 3
		}
		for _, s := range shapes {
			m := newModel(t, of())
			check := func() {
				if r.IntN(s.keys/checks) == 0 {
					query, pattern := s.question(r)
					m.check(query, pattern, []int{-1, 0, 1, 1, 2, 2, 3, math.MaxInt}[r.IntN(8)])
					checkShape(t, m.d)
				}
			}
			for _, kept := range []int{s.keys / 10, 0} {
				for i := range s.keys {
					if m.put(s.key(r), i); i%4 == 0 {
						m.delete(s.key(r))
					}
					check()
				}
				keys := slices.Sorted(maps.Keys(m.want))
				for _, i := range r.Perm(len(keys))[min(kept, len(keys)):] {
					m.delete(keys[i])
					check()
				}
			}
			checkShape(t, m.d)
		}
	})
}

func TestDeletingInOrder(t *testing.T) {
	forBoth(t, func(t *testing.T, of func(...string) dictionary) {
		m, keys := newModel(t, of()), everyByte()
		for i, key := range keys {
			m.put(key, i)
		}
		m.put("\x00"+strings.Repeat("long", maxText), -1) // keeps the buckets after it from being the first child
		for _, key := range keys {
			if m.delete(key); key[0]%32 == 5 {
				checkShape(t, m.d)
			}
		}
		for _, key := range slices.Backward(keys) {
			m.put(key, 1)
		}
		checkShape(t, m.d)
		m.check("\x00long", ".", 1)
	})
}

func TestNearDeeperThanItsRows(t *testing.T) {
	defer func(cells int) { maxCells = cells }(maxCells)
	forBoth(t, func(t *testing.T, of func(...string) dictionary) {
		r := rand.New(rand.NewPCG(3, 4))
		m := newModel(t, of())
		for i := range 300 {
			m.put(shapes[0].key(r), i)
		}
		for maxCells = range 40 {
			m.check(shapes[0].key(r), "", r.IntN(4))
		}
	})
}

// Whatever the loop does, each key must be the next of those there at the time.
func TestChangesWhileIterating(t *testing.T) {
	forBoth(t, func(t *testing.T, of func(...string) dictionary) {
		r := rand.New(rand.NewPCG(5, 6))
		for round := range 126 {
			s, m := shapes[round/7%6], newModel(t, of())
			for i := range 200 {
				m.put(s.key(r), i)
			}
			query, pattern := s.question(r)
			l := listings(m.d, query, pattern, 2)[round%7]
			var seen []string
			checkGap := func(next ...string) {
				precedes := func(a, b string) bool { return a != b && (a < b) != (l.name == "Backward") }
				if len(seen) > 0 && len(next) > 0 && !precedes(seen[len(seen)-1], next[0]) {
					t.Fatalf("%s: %q after %q", l.name, next, seen)
				}
				for k := range m.want {
					if (len(seen) == 0 || precedes(seen[len(seen)-1], k)) && (len(next) == 0 || precedes(k, next[0])) && l.wanted(k) {
						t.Fatalf("%s: missed %q after %q", l.name, k, seen)
					}
				}
			}
			for key, value := range l.seq {
				if want, ok := m.want[key]; !ok || value != want || !l.wanted(key) {
					t.Fatalf("%s: unwanted %q, %d", l.name, key, value)
				}
				checkGap(key)
				seen = append(seen, key)
				switch r.IntN(4) {
				case 0:
					m.delete(key)
				case 1:
					m.delete(s.key(r))
				case 2:
					m.put(s.key(r), -round)
				}
			}
			checkGap()
		}
	})
}

func numbers(n int) (keys []string) {
	for i := range n {
		keys = append(keys, fmt.Sprintf("%06d", i))
	}
	return keys
}

func TestDeletingEachKeyWhileIterating(t *testing.T) {
	forBoth(t, func(t *testing.T, of func(...string) dictionary) {
		for _, order := range []func(dictionary) iter.Seq2[string, int]{dictionary.All, dictionary.Backward} {
			d, visited := of(append(numbers(3000), "")...), 0
			for key := range order(d) {
				if d.Delete(key) {
					visited++
				}
			}
			if visited != 3001 || d.Len() != 0 {
				t.Errorf("visited %d, left %d", visited, d.Len())
			}
		}
	})
}

func TestDeleteGivesMemoryBack(t *testing.T) {
	heap := func() int {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return int(stats.HeapAlloc)
	}
	keys := numbers(50_000)
	forBoth(t, func(t *testing.T, of func(...string) dictionary) {
		base := heap()
		d := of(keys...)
		full := heap() - base
		for i, key := range keys {
			if i%50 != 0 {
				d.Delete(key)
			}
		}
		if left := heap() - base; left > full/10 || d.Len() != len(keys)/50 {
			t.Errorf("%d keys hold %d bytes of %d", d.Len(), left, full)
		}
	})
}

// Only a large Map has spare tables.
func TestManyKeys(t *testing.T) {
	var m Map[int]
	keys := numbers(10 * keysPerSpare)
	for _, i := range rand.New(rand.NewPCG(7, 8)).Perm(len(keys)) {
		m.Put(keys[i], i)
	}
	checkShape(t, &m)
	for i, key := range keys {
		if got, ok := m.Get(key); got != i || !ok {
			t.Fatalf("Get(%q) = %d, %v", key, got, ok)
		}
	}
	if got := keysOf(m.All()); !slices.Equal(got, keys) {
		t.Errorf("listed %d keys, want %d", len(got), len(keys))
	}
}

func TestLongKeysNeedNoDeepStack(t *testing.T) {
	defer debug.SetMaxStack(debug.SetMaxStack(1 << 20))
	long := strings.Repeat("x", 50_000)
	forBoth(t, func(t *testing.T, of func(...string) dictionary) {
		m := newModel(t, of())
		for i, key := range []string{long + "a", long, long + "b", long[:25_000] + "y"} {
			m.put(key, i)
		}
		m.check(long, long+".", 1)
		m.delete(long)
		m.delete(long + "a")
		checkShape(t, m.d)
	})
}

// Each of these keys has a fork of its own.
func TestDeletingNestedKeys(t *testing.T) {
	const n = 1500
	text := strings.Repeat("a", n)
	var m Map[int]
	for i := range n {
		m.Put(text[:i+1], i)
	}
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	for left := n - 1; left >= 0; left-- {
		if !m.Delete(text[:left+1]) || m.Len() != left || m.CountPrefix(text[:left/2+1]) != left-left/2 {
			t.Fatalf("with %d keys left, Len = %d and CountPrefix = %d", left, m.Len(), m.CountPrefix(text[:left/2+1]))
		}
		if left%500 == 7 {
			checkShape(t, &m)
			m.Put("b", 0)
			m.Delete("b")
		}
	}
	runtime.ReadMemStats(&after)
	if each := (after.TotalAlloc - before.TotalAlloc) / n; each > 4000 {
		t.Errorf("a deletion allocates %d bytes", each)
	}
}

func TestSharedReaders(t *testing.T) {
	forBoth(t, func(t *testing.T, of func(...string) dictionary) {
		d := of(numbers(1000)...)
		shared := listings(d, "00012", "0.0.1.", 2)
		near := len(slices.DeleteFunc(numbers(1000), func(k string) bool { return !shared[6].wanted(k) }))
		var group sync.WaitGroup
		for range 4 {
			group.Go(func() {
				for i, want := range []int{1000, 1000, 880, 10, 0, 100, near} {
					if got := len(keysOf(shared[i].seq)); got != want {
						t.Errorf("%s: %d keys, want %d", shared[i].name, got, want)
					}
				}
			})
		}
		group.Wait()
	})
}

func TestAllocations(t *testing.T) {
	var m Map[int]
	for i, key := range numbers(10_000) {
		m.Put(key, i)
	}
	if n := testing.AllocsPerRun(5, func() { m.Get("001234"); m.CountPrefix("001"); m.LongestPrefix("0012345") }); n != 0 {
		t.Errorf("lookups allocate %v times", n)
	}
	if n := testing.AllocsPerRun(5, func() { m.All()(func(string, int) bool { return true }) }); n > 100 {
		t.Errorf("listing %d keys allocates %v times", m.Len(), n)
	}
}

// FuzzTries puts the words of a script, deletes those marked with "-" and asks
// about those marked with "?". Each word stands for many, to fill buckets.
func FuzzTries(f *testing.F) {
	f.Add("the there then ?th.. -the ?the", uint8(30))
	f.Add("é\xc3 \xc3 é ?.\xc3 -é  ?\\é", uint8(70))
	f.Fuzz(func(t *testing.T, script string, copies uint8) {
		for _, d := range []dictionary{new(Map[int]), new(Ternary[int])} {
			m := newModel(t, d)
			for i, word := range strings.Split(script[:min(len(script), 200)], " ") {
				if query, ok := strings.CutPrefix(word, "?"); ok {
					m.check(query, query, i%4)
					continue
				}
				word, remove := strings.CutPrefix(word, "-")
				for _, tail := range append(everyByte()[255-copies:255], "") {
					if remove {
						m.delete(word + tail)
					} else {
						m.put(word+tail, i)
					}
				}
			}
			m.check("", ".", 1)
			checkShape(t, d)
		}
	})
}
