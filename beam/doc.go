// Package strandbeam runs a saved matcher as Apache Beam transforms. Pick it for
// a corpus that is too big for one machine; on one, "strand find" is simpler.
//
// [Find] and [Tally] work on files; [Keep], [Drop] and [Redact] on a PCollection
// of strings. Each takes the path of a matcher that "strand compile" saved, or
// package keyword, multi or regexset. It is read once in each worker process. The
// program must import the Beam file systems that its paths use. As in the commands, a
// text matches keywords as its composed form would, and regular expressions as it is.
package strandbeam
