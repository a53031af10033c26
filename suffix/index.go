package suffix

import (
	"bytes"
	"iter"
	"math"
	"slices"
	"strings"

	"github.com/strand/strand/internal/hugepage"
	"github.com/strand/strand/internal/view"
)

// Text is any string or byte slice.
type Text interface{ ~string | ~[]byte }

// A Document is one text of an [Index]. Its name is only a label, to be read
// back with the results.
type Document struct {
	Name string
	Text []byte
}

// A Position is an offset in one of the documents, which are numbered from 0.
type Position struct{ Document, Offset int }

// A Span is the bytes from Start up to End in one of the documents.
type Span struct{ Document, Start, End int }

// An Index answers questions about the substrings of some documents. No match
// or passage spans two of them. It is immutable, and safe for any number of
// goroutines. It must come from [New], [Build], [Read] or [File.Load].
//
// In the costs below, m is the length of the pattern and d the number of documents.
type Index struct {
	joined
	names  []string
	arrays arrays
}

// joined is documents end to end, with a zero byte between each and the next.
// Such a separator sorts below every byte, a document's own zeros included.
type joined struct {
	text []byte
	ends []int // of each document
}

// maxNarrow is the longest text that gets 32-bit entries. Tests lower it.
var maxNarrow = math.MaxInt32

// New indexes the texts as documents with no names. See [Build].
func New[T Text](texts ...T) *Index {
	documents := make([]Document, len(texts))
	for i, text := range texts {
		documents[i].Text = view.Bytes(text)
	}
	return Build(documents, nil)
}

// Build indexes the documents. A single text is kept without a copy, and must
// not change afterwards. If progress is not nil, it is called now and then with
// the share of the work that is done, from 0 to 1.
//
// It takes O(n) time. The index holds 5n bytes, text included, or 9n from 2 GiB on.
func Build(documents []Document, progress func(done float64)) *Index {
	x := &Index{joined: join(documents), names: make([]string, len(documents))}
	for i, d := range documents {
		x.names[i] = strings.Clone(d.Name)
	}
	m := meter{show: progress, size: 1}
	m.report(0)
	if len(x.text) <= maxNarrow {
		x.arrays = newSorted(x.joined, sortJoined[int32](x.joined, m))
	} else {
		x.arrays = newSorted(x.joined, sortJoined[int64](x.joined, m))
	}
	m.report(1)
	return x
}

func join(documents []Document) joined {
	j := joined{ends: make([]int, len(documents))}
	end := -1
	for i, d := range documents {
		end += 1 + len(d.Text)
		j.ends[i] = end
	}
	if len(documents) == 1 {
		j.text = documents[0].Text
		return j
	}
	j.text = hugepage.Make[byte](max(end, 0))
	for i, d := range documents {
		copy(j.text[j.start(i):], d.Text)
	}
	return j
}

func sortJoined[I offset](j joined, progress meter) []I {
	if symbols := j.widened(); symbols != nil {
		return newArray[I](symbols, 257, progress)
	}
	return newArray[I](j.text, 256, progress)
}

// widened returns the text with 0 for each separator and 1 added to every other
// byte, or nil if the bytes themselves sort that way.
func (j joined) widened() []uint16 {
	if len(j.ends) < 2 || bytes.Count(j.text, []byte{0}) == len(j.ends)-1 {
		return nil
	}
	symbols := hugepage.Make[uint16](len(j.text))
	for d, end := range j.ends {
		for p := j.start(d); p < end; p++ {
			symbols[p] = uint16(j.text[p]) + 1
		}
	}
	return symbols
}

func (j joined) start(document int) int {
	if document == 0 {
		return 0
	}
	return j.ends[document-1] + 1
}

func (j joined) documents() int    { return len(j.ends) }
func (j joined) length() int       { return len(j.text) }
func (j joined) from(p int) []byte { return j.text[p:] }

func (j joined) position(p int) (at Position, room int) {
	d, _ := slices.BinarySearch(j.ends, p)
	return Position{d, p - j.start(d)}, j.ends[d] - p
}

// place is the inverse of position.
func (j joined) place(at Position) (p, room int) {
	start, end := j.start(at.Document), j.ends[at.Document]
	if at.Offset < 0 || at.Offset > end-start {
		panic(outOfRange)
	}
	return start + at.Offset, end - start - at.Offset
}

const outOfRange = "suffix: position out of range"

// Len returns the number of documents, in O(1) time.
func (x *Index) Len() int { return len(x.ends) }

// Document returns document i, whose text must not be changed. It takes O(1)
// time, and panics if i is out of range.
func (x *Index) Document(i int) Document {
	return Document{x.names[i], slices.Clip(x.text[x.start(i):x.ends[i]])}
}

// Count returns the number of occurrences of pattern, overlapping ones included.
// The empty pattern occurs at every offset of a document, and at its end.
//
// It takes O(m log n) time, however many they are.
func (x *Index) Count(pattern []byte) int {
	lo, hi := x.arrays.ranksOf(pattern)
	return hi - lo
}

// CountString is [Index.Count] for a string.
func (x *Index) CountString(pattern string) int { return x.Count(view.Bytes(pattern)) }

// Locate yields the start of each occurrence that [Index.Count] counts, ordered
// by the text that follows them, not by position.
//
// It takes O(m log n) time, and O(log d) for each.
func (x *Index) Locate(pattern []byte) iter.Seq[Position] {
	lo, hi := x.arrays.ranksOf(pattern)
	return positionsOf(x.arrays, lo, hi)
}

// LocateString is [Index.Locate] for a string.
func (x *Index) LocateString(pattern string) iter.Seq[Position] { return x.Locate(view.Bytes(pattern)) }

// LongestPrefix returns an occurrence of the longest prefix of query that
// occurs, or the zero Span if not even its first byte does.
//
// It takes O(k log n) time for a prefix of k bytes.
func (x *Index) LongestPrefix(query []byte) Span { return longestPrefix(x.arrays, query) }

// LongestPrefixString is [Index.LongestPrefix] for a string.
func (x *Index) LongestPrefixString(query string) Span { return x.LongestPrefix(view.Bytes(query)) }

// Pieces returns the fewest substrings of the documents that, joined in order,
// make target. If target has a byte that no document has, ok is false.
//
// It takes O(len(target) log n) time.
func (x *Index) Pieces(target []byte) (pieces []Span, ok bool) {
	// Greed is right: what is left of a piece that was cut into is still a substring.
	for len(target) > 0 {
		piece := x.LongestPrefix(target)
		if piece.Start == piece.End {
			return nil, false
		}
		pieces, target = append(pieces, piece), target[piece.End-piece.Start:]
	}
	return pieces, true
}

// PiecesString is [Index.Pieces] for a string.
func (x *Index) PiecesString(target string) (pieces []Span, ok bool) {
	return x.Pieces(view.Bytes(target))
}

// CommonPrefixLen returns the length of the common prefix of the suffixes at a and
// b, each of which ends with its document. It panics if one is out of range.
//
// It takes O(1) time, once the first call has built tables that the index keeps:
// that takes O(n) time and about 9n bytes, or twice that from 2 GiB on.
func (x *Index) CommonPrefixLen(a, b Position) int {
	p, roomA := x.place(a)
	q, roomB := x.place(b)
	if room := min(roomA, roomB); p == q || room == 0 {
		return room
	}
	return x.arrays.commonPrefix(p, q)
}

// Distinct returns the number of different non-empty substrings of the
// documents. It stops at [math.MaxInt64], which takes over 4 GiB of text to reach.
//
// It takes O(n log d) time, and the index keeps the LCP array that it builds:
// 4n bytes, or 8n from 2 GiB on.
func (x *Index) Distinct() int64 { return x.arrays.distinct() }
