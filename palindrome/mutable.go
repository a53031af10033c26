package palindrome

import (
	"slices"

	"github.com/strand/strand/polyhash"
)

// A Mutable tells whether a span is a palindrome, in a sequence whose elements
// can be changed. Calls of Set must not run beside any other call.
//
// It compares a hash of the span with a hash of its mirror image, under a random
// base. So it never denies a palindrome, and takes another span of n elements for
// one with probability below n/2^58. Its memory grows with the length of the
// sequence and with the number of distinct elements that it has ever held.
type Mutable[E comparable] struct {
	numbers           map[E]int // elements are hashed as their numbers
	width             int       // the bytes that spell each number
	forward, backward *polyhash.Mutable
}

// NewMutable returns a Mutable that holds a copy of s, in O(n) time.
func NewMutable[E comparable](s []E) *Mutable[E] {
	m := &Mutable[E]{numbers: map[E]int{}, width: 1}
	numbers := make([]int, len(s))
	for i, e := range s {
		numbers[i] = m.number(e)
	}
	m.build(numbers)
	return m
}

func (m *Mutable[E]) number(e E) int {
	n, ok := m.numbers[e]
	if !ok {
		n = len(m.numbers)
		m.numbers[e] = n
	}
	return n
}

// outgrown reports whether some number needs more than width bytes.
func (m *Mutable[E]) outgrown() bool { return (len(m.numbers)-1)>>(8*m.width) > 0 }

func (m *Mutable[E]) build(numbers []int) {
	for m.outgrown() {
		m.width++
	}
	hasher := polyhash.New()
	spell := func() *polyhash.Mutable {
		text := make([]byte, 0, len(numbers)*m.width)
		for _, n := range numbers {
			for k := range m.width {
				text = append(text, byte(n>>(8*k)))
			}
		}
		return polyhash.NewMutable(hasher, text)
	}
	m.forward = spell()
	slices.Reverse(numbers)
	m.backward = spell()
}

// Len returns the length of the sequence, in O(1) time.
func (m *Mutable[E]) Len() int { return m.forward.Len() / m.width }

// Set changes element i to e, and panics if i is out of range. It takes O(log n)
// time, or O(n) when the number of distinct elements passes a power of 256.
func (m *Mutable[E]) Set(i int, e E) {
	checkSpan(i, i+1, m.Len())
	n := m.number(e)
	if m.outgrown() {
		numbers := make([]int, m.Len())
		for j := range m.forward.Len() {
			numbers[j/m.width] |= int(m.forward.At(j)) << (8 * (j % m.width))
		}
		m.build(numbers)
	}
	for k := range m.width {
		m.forward.Set(i*m.width+k, byte(n>>(8*k)))
		m.backward.Set((m.Len()-1-i)*m.width+k, byte(n>>(8*k)))
	}
}

// Is reports whether s[start:end] is a palindrome, as an empty span is, in
// O(log n) time. It panics if the span is out of range.
func (m *Mutable[E]) Is(start, end int) bool {
	checkSpan(start, end, m.Len())
	start, end = start*m.width, end*m.width
	size := m.forward.Len()
	return m.forward.Hash(start, end) == m.backward.Hash(size-end, size-start)
}
