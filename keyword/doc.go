// Package keyword finds keywords in text as people write it: however an accent is
// stored and, if asked, whatever the case, accents or width, or with dots or
// invisible characters put inside a word. Offsets are those of the original text.
//
// Build a [Matcher] once with [New] and share it between goroutines. It has the
// methods of package multi, on which it stands. Pick multi to compare bytes.
//
// # What matches
//
// A text matches as its composed form (NFC) would. So a match never parts a letter
// from an accent that composes with it, a Hangul syllable, or the ss of a folded ß.
// A mark that composes with nothing, such as a Thai vowel or an emoji's variation
// selector, may follow a match. A byte that is not valid UTF-8 equals only itself,
// and never part of a character.
//
// Where composing reorders marks, a match that has some of them spans them all. As
// in Unicode's stream-safe format, marks are composed in runs of at most 30.
//
// # Cost
//
// A search takes time linear in the text plus the matches it reports, and
// allocates nothing per match. Text that needs no normalising is searched where it
// lies; the rest is copied a block at a time.
//
// A matcher builds some tables when a text first needs them, and the call that does
// so takes as long as [New], or many times that. [Matcher.Prepare] builds them ahead.
//
// There is one more cost, for a list in which keywords begin with one another. At
// a place where several of them occur, each that is passed over for ending inside a
// folded letter, or inside a word when both Skip and WholeWords are set, takes a step.
package keyword
