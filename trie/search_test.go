package trie

import (
	"maps"
	"math/bits"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/strand/strand/internal/cpu"
	"github.com/strand/strand/internal/oracle"
)

// misspelled returns key with n characters put in, taken out or replaced.
func (s shape) misspelled(r *rand.Rand, key string, n int) string {
	for range n {
		characters, piece := oracle.Characters(key), oracle.Characters(s.pieces[r.IntN(len(s.pieces))])
		i := r.IntN(len(characters) + 1)
		key = strings.Join(slices.Replace(characters, i, min(i+r.IntN(2), len(characters)), piece[:r.IntN(2)]...), "")
	}
	return key
}

func TestAnEditFlipsAtMostTwoBits(t *testing.T) {
	r, s := rand.New(rand.NewPCG(1, 1)), shape{pieces: oracle.Characters("abzAé世😀\xff"), length: 40}
	for range 3000 {
		key := s.key(r)
		other := s.misspelled(r, key, 1)
		// An insertion or deletion flips a position's bit, and a replacement a second character's.
		if a, b := signatureOf(key), signatureOf(other); a == 0 || bits.OnesCount32(a^b) > 2 {
			t.Fatalf("%q has signature %#x, and %q has %#x", key, a, other, b)
		}
	}
}

func TestWithin(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for _, level := range cpu.Levels() {
		restore := cpu.Use(level)
		for range 1000 {
			signatures, targets := make([]uint32, (1+r.IntN(32))*signaturesPerVector), make([]target, 1+r.IntN(4))
			for i := range targets {
				targets[i] = target{signature: r.Uint32(), radius: r.Uint32N(33)}
			}
			var want []slot
			for i := range min(len(signatures), maxSlots) {
				signatures[i] = r.Uint32() * r.Uint32N(2)
				near := func(t target) bool { return bits.OnesCount32(t.signature^signatures[i]) <= int(t.radius) }
				if signatures[i] != 0 && slices.ContainsFunc(targets, near) {
					want = append(want, slot(i))
				}
			}
			var got slotList
			if n := within(&got, signatures, targets); !slices.Equal(got[:n], want) {
				t.Fatalf("%v: got slots %v, want %v", level, got[:n], want)
			}
		}
		restore()
	}
}

func bloomWords(f *fork[int]) (n int) {
	if b := f.bloom.Load(); b != nil {
		n = len(b.words)
	}
	for _, c := range f.children {
		if c.fork != nil {
			n += bloomWords(c.fork)
		}
	}
	return n
}

// Bloom filters are built, added to, outgrown and left behind as the Map grows and shrinks.
func TestSearchingWhileTheMapChanges(t *testing.T) {
	r, rounds := rand.New(rand.NewPCG(3, 3)), 40
	if testing.Short() {
		rounds = 12
	}
	for _, pieces := range [][]string{
		oracle.Characters("abcdeA{"),
		oracle.Characters("абврс"),
		oracle.Characters("aé世丗丘😀"),
		{"a", "b", "\xd0", "\xb0", "\xb1", "\xe4", "\xff"},
	} {
		s, d := shape{pieces: pieces, length: 9}, new(Map[int])
		m, most := newModel(t, d), 0
		for round := range rounds {
			keys := slices.Collect(maps.Keys(m.want))
			slices.Sort(keys)
			for i := range 8000 / rounds {
				if round < rounds*3/4 {
					keys = append(keys, s.key(r))
					m.put(keys[len(keys)-1], i)
				} else {
					m.delete(keys[r.IntN(len(keys))])
				}
			}
			for range 4 {
				limit := 1 + r.IntN(2)
				query := s.misspelled(r, keys[len(keys)-1-r.IntN(100)], limit)
				characters := oracle.Characters(query + "a")
				characters[r.IntN(min(len(characters), 3))] = "."
				for _, l := range listings(d, query, strings.Join(characters, ""), limit)[5:] {
					got := keysOf(l.seq)
					if l.name == "Wildcard" && round%8 != 0 { // its oracle is slow
						continue
					}
					want := slices.Sorted(func(yield func(string) bool) {
						for key := range m.want {
							if l.wanted(key) && !yield(key) {
								return
							}
						}
					})
					if !slices.Equal(got, want) {
						t.Fatalf("%s of %q, %q, %d:\n got %q\nwant %q", l.name, query, characters, limit, got, want)
					}
				}
			}
			most = max(most, bloomWords(&d.root))
		}
		for _, key := range slices.Sorted(maps.Keys(m.want))[200:] {
			m.delete(key)
		}
		if left := bloomWords(&d.root); most < 500 || left > 200*maxBloomLevel {
			t.Errorf("%q: filters had %d words at most, and have %d left", pieces, most, left)
		}
	}
}
