// Package trie holds maps with string keys that stay in byte order and answer
// questions about prefixes, wildcards and near spellings.
//
// Pick [Map] for autocomplete, routing and spelling, or wherever a built-in map
// would do if only it were sorted. [Ternary] is the textbook's ternary search
// trie. It has the same methods, but is larger and slower.
//
// A key is any bytes, or none. Wildcards and edits count characters as package
// edit does: code points, and each byte that is not part of one.
//
// Any number of goroutines may read a trie while none changes it. A loop over a
// trie may itself put and delete keys: it goes on from the last key it was
// given, and sees the changes that lie ahead.
//
// A trie keeps no key whole, so the keys it yields are copies; short ones share
// allocations of up to a kilobyte. In the costs, k is the length of the argument,
// and each key yielded adds its own length.
package trie

import "github.com/strand/strand/internal/symbol"

// Text is any string or byte slice.
type Text interface{ ~string | ~[]byte }

// CommonPrefixLen returns the number of leading bytes that a and b share: the
// depth at which their paths through a trie part. That may be inside a character.
//
// It takes time linear in the result.
func CommonPrefixLen[T Text](a, b T) int { return symbol.SharedBytes(a, b) }
