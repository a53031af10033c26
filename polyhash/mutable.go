package polyhash

import "math/bits"

// A Mutable is a text whose bytes can be changed between questions about the
// hashes of its substrings. Calls of Set must not run beside any other call.
type Mutable struct {
	text  []byte
	trees []fenwick // one for each field
}

// A fenwick is a Fenwick tree of polynomial values.
type fenwick struct {
	field
	node    []uint64 // node[i] is the value of the 2^level(i) bytes that end at i
	squares []uint64 // squares[level] is base^(2^level)
}

func level(i int) int { return bits.TrailingZeros(uint(i)) }

// NewMutable returns a Mutable that holds a copy of text. It takes O(n) time,
// and 9 bytes for each byte of text (17 under a double hasher).
func NewMutable[T Text](h *Hasher, text T) *Mutable {
	m := &Mutable{text: append([]byte(nil), text...)}
	for _, f := range h.fields {
		m.trees = append(m.trees, newFenwick(f, m.text))
	}
	return m
}

func newFenwick(f field, text []byte) fenwick {
	t := fenwick{field: f, node: make([]uint64, len(text)+1), squares: make([]uint64, bits.Len(uint(len(text))))}
	for l := range t.squares {
		t.squares[l] = f.power(1 << l)
	}
	for i := 1; i <= len(text); i++ {
		value := f.mulAdd(0, 0, uint64(text[i-1]))
		for l := range level(i) { // double the span by putting a child in front
			value = f.mulAdd(t.node[i-1<<l], t.squares[l], value)
		}
		t.node[i] = value
	}
	return t
}

// Len returns the length of the text, in O(1) time.
func (m *Mutable) Len() int { return len(m.text) }

// At returns byte i of the text, in O(1) time. It panics if i is out of range.
func (m *Mutable) At(i int) byte { return m.text[i] }

// Set changes byte i of the text to b, in O(log n) time. It panics if i is out
// of range.
func (m *Mutable) Set(i int, b byte) {
	old := m.text[i]
	m.text[i] = b
	for _, t := range m.trees {
		change := t.mulAdd(uint64(old), t.negate(1), uint64(b))
		for end := i + 1; end < len(t.node); end += 1 << level(end) {
			t.node[end] = t.mulAdd(change, 1, t.node[end])
			change = t.mulAdd(change, t.squares[level(end)], 0)
		}
	}
}

// Hash returns the hash of text[start:end], in O(log n) time. It panics if that
// is out of range.
func (m *Mutable) Hash(start, end int) Hash {
	hash := Hash{length: len(m.text[start:end:len(m.text)])}
	if hash.length == 0 {
		return hash
	}
	for k, t := range m.trees {
		hash.power[k] = t.power(hash.length)
		hash.value[k] = t.dropPrefix(t.prefix(end), t.prefix(start), hash.power[k])
	}
	return hash
}

// prefix returns the value of text[:end].
func (t *fenwick) prefix(end int) uint64 {
	value, power := uint64(0), uint64(1)
	for ; end > 0; end -= 1 << level(end) {
		value = t.mulAdd(t.node[end], power, value)
		power = t.mulAdd(power, t.squares[level(end)], 0)
	}
	return value
}
