// Package multi finds many patterns in one pass over a text: two, or ten million.
//
// Build a [Matcher] once with [New] and share it between goroutines. It finds,
// counts and replaces in slices, strings and streams, with any combination of
// [Options]. For one exact pattern, package search has less to set up.
//
// # Cost
//
// Every search takes time linear in the text plus the matches it reports, on any
// input, and allocates nothing per match. Most text is passed over by vector or
// hashed filters, at gigabytes a second. Where the filters stop paying, an
// Aho-Corasick automaton takes over. It is built the first time that happens,
// in time linear in the patterns; see [Matcher.Size] for its memory.
package multi
