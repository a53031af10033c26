// Package multi finds many patterns in one pass over a text: two, or ten million.
//
// Build a [Matcher] once with [New] and share it between goroutines. It finds,
// counts and replaces in slices, strings and streams, with any combination of
// [Options]. For one exact pattern, package search has less to set up. For accents
// and width, see package keyword; for regular expressions, package regexset.
//
// # Cost
//
// A search takes time linear in the text plus the matches it reports, and allocates
// nothing per match. Most text is passed over by vector or hashed filters, at
// gigabytes a second, and a matcher learns from the texts it meets which of them pays.
// Where none does, an Aho-Corasick automaton takes over.
//
// That automaton is built when it is first worth having, in time linear in the
// patterns. A search of a short text never stops to build one for more than 16 KiB of
// patterns. So until it is built, a text made to resemble many long patterns can cost
// the lesser of its length times the longest pattern, and about what building would.
// After [Matcher.Prepare], every search is linear on any input.
package multi
