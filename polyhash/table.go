package polyhash

import (
	"cmp"
	"slices"
	"sort"
)

// A Table holds the hash of every prefix of a text, from which that of any
// substring follows in constant time. It is immutable.
type Table struct {
	hasher *Hasher
	text   string
	rows   [2][]tableRow // for each field, a row for each length from 0 to len(text)
}

type tableRow struct {
	prefix uint64 // the value of text[:length]
	power  uint64 // base^length
}

// NewTable returns the table of text, which it copies if it is a slice. It takes
// O(n) time, and 16 bytes for each byte of text (32 under a double hasher).
func NewTable[T Text](h *Hasher, text T) *Table {
	t := &Table{hasher: h, text: string(text)}
	for k, f := range h.fields {
		rows := make([]tableRow, len(text)+1)
		row := tableRow{power: 1}
		rows[0] = row
		for i := range len(text) {
			row = tableRow{prefix: f.mulAdd(row.prefix, f.base, uint64(text[i])), power: f.mulAdd(row.power, f.base, 0)}
			rows[i+1] = row
		}
		t.rows[k] = rows
	}
	return t
}

// Len returns the length of the text, in O(1) time.
func (t *Table) Len() int { return len(t.text) }

// Hash returns the hash of text[start:end], in O(1) time. It panics if that is
// out of range.
func (t *Table) Hash(start, end int) Hash {
	hash := Hash{length: len(t.text[start:end])}
	if hash.length == 0 {
		return hash
	}
	for k, f := range t.hasher.fields {
		rows := t.rows[k]
		hash.power[k] = rows[hash.length].power
		hash.value[k] = f.dropPrefix(rows[end].prefix, rows[start].prefix, hash.power[k])
	}
	return hash
}

// Substring returns text[start:end] for comparison, in O(1) time. It panics if
// that is out of range.
func (t *Table) Substring(start, end int) Substring {
	return Substring{table: t, start: start, text: t.text[start:end]}
}

// A Substring is part of the text of a [Table]. Its methods compare it with a
// part of the same table or of another, and panic unless both tables have the
// same hasher. They err with at most the probability of a collision, times the
// number of hashes compared.
type Substring struct {
	table *Table
	start int
	text  string
}

// Equal reports whether s and other hold the same bytes, in O(1) time.
func (s Substring) Equal(other Substring) bool {
	s.checkHasher(other)
	return s.prefix(len(s.text)) == other.prefix(len(other.text))
}

// CommonPrefixLen returns the length of the longest common prefix of s and other,
// in O(log n) time.
func (s Substring) CommonPrefixLen(other Substring) int {
	s.checkHasher(other)
	return sort.Search(min(len(s.text), len(other.text)), func(i int) bool {
		return s.text[i] != other.text[i] || s.prefix(i) != other.prefix(i)
	})
}

// Compare returns -1, 0 or +1 as s comes before, equals or comes after other in
// byte order, in O(log n) time.
func (s Substring) Compare(other Substring) int {
	if n := s.CommonPrefixLen(other); n < len(s.text) && n < len(other.text) {
		return cmp.Compare(s.text[n], other.text[n])
	}
	return cmp.Compare(len(s.text), len(other.text))
}

func (s Substring) prefix(length int) Hash { return s.table.Hash(s.start, s.start+length) }

func (s Substring) checkHasher(other Substring) {
	if a, b := s.table.hasher, other.table.hasher; a != b && !slices.Equal(a.fields, b.fields) {
		panic("polyhash: the substrings come from tables with different hashers")
	}
}
