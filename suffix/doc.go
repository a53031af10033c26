// Package suffix builds suffix arrays, and indexes that answer questions about
// all the substrings of a text.
//
// Pick it when the text stays the same and the queries change: after a build in
// linear time, an [Index] counts or locates any pattern in a time that hardly
// depends on the size of the text. It also finds repeated and shared passages,
// and can be saved, to be searched on disk as a [File] that opens at once. To
// search a text only once, use package search or multi. For a text that grows
// between queries, use package suffix/tree.
//
// [Array] and [LCP] are the bare arrays, for algorithms of your own, and
// [TokenArray] and [TokenLCP] the same over integers.
//
// Any byte is data: there is no sentinel. Offsets count bytes, and n is the
// length of the text, or of all documents together.
package suffix
