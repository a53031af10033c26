// Package suffix builds suffix arrays, and indexes that answer questions about
// all the substrings of a text.
//
// Pick it when the text stays the same and the queries change: after a build in
// linear time, an [Index] counts or locates any pattern in a time that hardly
// depends on the size of the text. It also finds repeated and shared passages,
// and can be saved, to be searched on disk as a [File] that opens at once.
// [BuildFile] makes one from more text than memory holds, and [AppendFile] adds to
// one. To search a text only once, use package search or multi. For a text that
// grows between queries, use package suffix/tree.
//
// [Array] and [LCP] are the bare arrays, for algorithms of your own, and
// [TokenArray] and [TokenLCP] the same over integers.
//
// On Linux 6.1 and later, large arrays are moved to huge pages, unless GODEBUG has
// disablethp=1. No advice about them stays on the heap.
//
// Any byte is data: there is no sentinel. Offsets count bytes, and n is the
// length of the text, or of all documents together.
package suffix
