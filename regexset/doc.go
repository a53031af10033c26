// Package regexset matches many regular expressions in one pass over a text, with
// the syntax and the answers of package regexp.
//
// Build a [Set] once with [New] and share it between goroutines. It says which
// expressions match, where, and what their groups hold. It pays for a single
// expression too. If all the patterns are plain text, use package multi.
//
// # Cost
//
// Most text is passed over by vector filters, which look for a literal or a run
// of classes that each expression needs. An expression is tried only around those.
//
// At worst, a search takes what a loop over package regexp can: for each
// expression, the length of the text times the size of the expression. As there,
// finding all matches is quadratic in the text for an expression such as a*b|a,
// which must look far past each match to know that it has ended.
//
// The loop can still be the faster on a given text: if each expression that it gets
// to starts with a byte that the text lacks, or if it stops before an expression
// that costs the set a long attempt.
//
// Each goroutine that is searching holds 32 bytes for each expression, working
// memory for the largest that it has tried, and at most 32 MiB of automaton states,
// in tables that may have as much again to spare. An automaton that outgrows 4 MiB
// too quickly gives way to one that needs no states. That memory is reused by later
// searches, which then allocate only the groups they return, and to match a back-reference.
package regexset
