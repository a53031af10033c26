package suffix

import (
	"iter"
	"strings"

	"github.com/strand/strand/internal/view"
	"github.com/strand/strand/suffix/internal/enhanced"
	"github.com/strand/strand/suffix/internal/lookup"
	"github.com/strand/strand/suffix/internal/sais"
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
	joined enhanced.Joined
	names  []string
	array  enhanced.Array
}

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
// Sorting needs what [Array] does, and 2n more if there are several documents and
// one holds a zero byte. For more text than memory holds, see [BuildFile].
func Build(documents []Document, progress func(done float64)) *Index {
	x := &Index{names: make([]string, len(documents))}
	for i, d := range documents {
		x.names[i] = strings.Clone(d.Name)
	}
	x.joined = enhanced.Join(len(documents), func(i int) []byte { return documents[i].Text })
	meter := sais.NewMeter(progress)
	meter.Report(0)
	x.array = enhanced.Build(x.joined, meter)
	meter.Report(1)
	return x
}

// place returns where a position lies in the joined text, and the bytes from there to its document's end.
func (x *Index) place(at Position) (p, room int) {
	start, end := x.joined.Start(at.Document), x.joined.Ends[at.Document]
	if at.Offset < 0 || at.Offset > end-start {
		panic(outOfRange)
	}
	return start + at.Offset, end - start - at.Offset
}

const outOfRange = "suffix: position out of range"

// Len returns the number of documents, in O(1) time.
func (x *Index) Len() int { return len(x.names) }

// Document returns document i, whose text must not be changed. It takes O(1)
// time, and panics if i is out of range.
func (x *Index) Document(i int) Document {
	return Document{Name: x.names[i], Text: x.joined.Document(i)}
}

// Count returns the number of occurrences of pattern, overlapping ones included.
// The empty pattern occurs at every offset of a document, and at its end.
//
// It takes O(m log n) time, however many they are.
func (x *Index) Count(pattern []byte) int {
	lo, hi := x.array.Ranks(pattern)
	return hi - lo
}

// CountString is [Index.Count] for a string.
func (x *Index) CountString(pattern string) int { return x.Count(view.Bytes(pattern)) }

// Locate yields the start of each occurrence that [Index.Count] counts, ordered
// by the text that follows them, not by position.
//
// It takes O(m log n) time, and O(log d) for each.
func (x *Index) Locate(pattern []byte) iter.Seq[Position] {
	lo, hi := x.array.Ranks(pattern)
	return positionsOf(x.array, lo, hi)
}

func positionsOf(s lookup.Store, lo, hi int) iter.Seq[Position] {
	return func(yield func(Position) bool) {
		for rank := lo; rank < hi; rank++ {
			if at, _ := s.Position(s.Suffix(rank)); !yield(Position(at)) {
				return
			}
		}
	}
}

// LocateString is [Index.Locate] for a string.
func (x *Index) LocateString(pattern string) iter.Seq[Position] { return x.Locate(view.Bytes(pattern)) }

// LongestPrefix returns an occurrence of the longest prefix of query that
// occurs, or the zero Span if not even its first byte does.
//
// It takes O(k log n) time for a prefix of k bytes.
func (x *Index) LongestPrefix(query []byte) Span { return Span(lookup.LongestPrefix(x.array, query)) }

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
	return x.array.CommonPrefix(p, q)
}

// Distinct returns the number of different non-empty substrings of the
// documents. It stops at [math.MaxInt64], which takes over 4 GiB of text to reach.
//
// It takes O(n log d) time, and the index keeps the LCP array that it builds:
// 4n bytes, or 8n from 2 GiB on.
func (x *Index) Distinct() int64 { return x.array.Distinct() }
