package trie

import (
	"iter"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/strand/strand/edit"
	"github.com/strand/strand/internal/oracle"
)

func naiveWildcard(pattern, key string) bool {
	p, k := oracle.Characters(pattern), oracle.Characters(key)
	for ; len(p) > 0 && len(k) > 0; p, k = p[1:], k[1:] {
		if p[0] == "." {
			continue
		}
		if p[0] == `\` && len(p) > 1 {
			p = p[1:]
		}
		if p[0] != k[0] {
			return false
		}
	}
	return len(p)+len(k) == 0
}

// A listing is a sequence of a dictionary, and the test for the keys it should have.
type listing struct {
	name   string
	seq    iter.Seq2[string, int]
	wanted func(key string) bool
}

func listings(d dictionary, query, pattern string, limit int) []listing {
	return []listing{
		{name: "All", seq: d.All(), wanted: func(string) bool { return true }},
		{name: "Backward", seq: d.Backward(), wanted: func(string) bool { return true }},
		{name: "From", seq: d.From(query), wanted: func(k string) bool { return k >= query }},
		{name: "WithPrefix", seq: d.WithPrefix(query), wanted: func(k string) bool { return strings.HasPrefix(k, query) }},
		{name: "Prefixes", seq: d.Prefixes(query), wanted: func(k string) bool { return strings.HasPrefix(query, k) }},
		{name: "Wildcard", seq: d.Wildcard(pattern), wanted: func(k string) bool { return naiveWildcard(pattern, k) }},
		{name: "Near", seq: nearKeys(d, query, limit), wanted: func(k string) bool { _, ok := edit.Within(query, k, limit); return ok }},
	}
}

// A model is a dictionary beside the map that it should equal.
type model struct {
	*testing.T
	d    dictionary
	want map[string]int
}

func newModel(t *testing.T, d dictionary) model { return model{T: t, d: d, want: map[string]int{}} }

func (m model) put(key string, value int) {
	m.d.Put(key, value)
	m.want[key] = value
}

func (m model) delete(key string) {
	if _, had := m.want[key]; m.d.Delete(key) != had {
		m.Fatalf("Delete(%.40q) = %v", key, !had)
	}
	delete(m.want, key)
}

func (m model) check(query, pattern string, limit int) {
	want, had := m.want[query]
	if got, ok := m.d.Get(query); got != want || ok != had || m.d.Len() != len(m.want) {
		m.Fatalf("Get(%.40q) = %d, %v and Len = %d; want %d, %v and %d", query, got, ok, m.d.Len(), want, had, len(m.want))
	}
	sorted := slices.Sorted(maps.Keys(m.want))
	for _, l := range listings(m.d, query, pattern, limit) {
		want := slices.DeleteFunc(slices.Clone(sorted), func(k string) bool { return !l.wanted(k) })
		var got []string
		for key, value := range l.seq {
			if got = append(got, key); value != m.want[key] {
				m.Fatalf("%s: %.40q has value %d, want %d", l.name, key, value, m.want[key])
			}
		}
		switch l.name {
		case "Backward":
			slices.Reverse(want)
		case "WithPrefix":
			if n := m.d.CountPrefix(query); n != len(want) {
				m.Fatalf("CountPrefix(%.40q) = %d, want %d", query, n, len(want))
			}
		case "Prefixes":
			if key, value, ok := m.d.LongestPrefix(query); ok != (len(want) > 0) || ok && (key != want[len(want)-1] || value != m.want[key]) {
				m.Fatalf("LongestPrefix(%.40q) = %.40q, %d, %v", query, key, value, ok)
			}
		}
		if !slices.Equal(got, want) {
			m.Fatalf("%s of %.40q, %.40q, %d:\n got %.40q\nwant %.40q", l.name, query, pattern, limit, got, want)
		}
		for range l.seq {
			break // the runtime panics if the sequence goes on
		}
	}
}

// A shape makes random keys of up to length pieces.
type shape struct {
	pieces       []string
	length, keys int
}

func everyByte() (pieces []string) {
	for c := range 256 {
		pieces = append(pieces, string([]byte{byte(c)}))
	}
	return pieces
}

var shapes = []shape{
	{pieces: []string{"a", "b"}, length: 12, keys: 700},
	{pieces: oracle.Characters("abcdefgh.\\\x00"), length: 5, keys: 1200},
	{pieces: oracle.Characters("aбвé世丗😀😁"), length: 5, keys: 900},
	{pieces: []string{"a", "\xd0", "\xb0", "\xe4", "\xf0", "\x9f", "\xff", `\`}, length: 6, keys: 1200}, // stray bytes that sometimes join up
	{pieces: everyByte(), length: 2, keys: 1200},
	{pieces: []string{"/", "/usr/local/", "/usr/lib/", "share", "shared", "x"}, length: 6, keys: 700},
	{pieces: []string{"a", "b", strings.Repeat("a", 700), strings.Repeat("é", maxText/2)}, length: 4, keys: 30},
}

func (s shape) key(r *rand.Rand) string {
	var key string
	for range r.IntN(s.length + 1) {
		key += s.pieces[r.IntN(len(s.pieces))]
	}
	return key
}

// question returns a key, perhaps cut short, and a pattern like it.
func (s shape) question(r *rand.Rand) (query, pattern string) {
	query = s.key(r)
	characters := oracle.Characters(query)
	for i := range characters {
		if r.IntN(2) == 0 {
			characters[i] = "."
		}
	}
	if r.IntN(3) == 0 {
		query = query[:r.IntN(len(query)+1)]
	}
	return query, strings.Join(characters, "")
}
