package fasta

import (
	"bytes"
	"slices"
	"strings"
	"unicode"
)

// The letters that pair, with the IUPAC codes for a choice of bases.
const (
	bases       = "ACGTURYKMBVDHacgturykmbvdh"
	complements = "TGCAAYRMKVBHDtgcaayrmkvbhd"
)

// AppendReverseComplement appends the other strand of a sequence, read in its own
// direction. Case is kept, and so is any byte that is no base. In RNA, which has
// a U and no T, the partner of A is U.
func AppendReverseComplement(dst, sequence []byte) []byte {
	has := func(upper byte) bool {
		return bytes.IndexByte(sequence, upper) >= 0 || bytes.IndexByte(sequence, upper+'a'-'A') >= 0
	}
	partners := &dnaPartners
	if !has('T') && has('U') {
		partners = &rnaPartners
	}
	start := len(dst)
	dst = slices.Grow(dst, len(sequence))[:start+len(sequence)]
	reversed := dst[start:]
	for i, base := range sequence {
		reversed[len(reversed)-1-i] = partners[base]
	}
	return dst
}

var dnaPartners, rnaPartners = partnerTable('T'), partnerTable('U')

func partnerTable(ofA byte) (table [256]byte) {
	for i := range table {
		table[i] = byte(i)
	}
	for i := range len(bases) {
		table[bases[i]] = complements[i]
	}
	table['A'], table['a'] = ofA, ofA+'a'-'A'
	return table
}

// WrappedLetters tells whether head, the first lines of a file, is FASTA with a
// sequence of several lines, across which a search by line would miss matches. It
// returns the letters that such a match could hold, or else "".
func WrappedLetters(head []byte) string {
	const (
		nucleotides = "ACGTUNacgtun"
		aminoAcids  = "ABCDEFGHIJKLMNOPQRSTUVWXYZ"
		enough      = 100 // lines of sequence
	)
	if !bytes.HasPrefix(head, []byte(">")) {
		return ""
	}
	var lines, inRecord, letters, others int
	wrapped := false
	for line := range bytes.Lines(head) {
		line = bytes.TrimSpace(line)
		if len(line) == 0 || line[0] == '>' {
			inRecord = 0
			continue
		}
		for _, c := range line[:min(len(line), 100)] {
			if letters++; strings.IndexByte(nucleotides, c) < 0 {
				if others++; strings.IndexByte(aminoAcids+bases+"*-", c) < 0 {
					return ""
				}
			}
		}
		inRecord++
		wrapped = wrapped || inRecord > 1
		if lines++; lines == enough {
			break
		}
	}
	switch {
	case !wrapped:
		return ""
	case others*10 <= letters:
		return nucleotides
	}
	return aminoAcids
}

// WrappingHides reports whether a file that starts with head is FASTA, and one of
// patterns looks like a sequence that its line ends could hide.
func WrappingHides(head []byte, patterns []string) bool {
	letters := WrappedLetters(head)
	foreign := func(r rune) bool { return r == '>' || unicode.IsLetter(r) && !strings.ContainsRune(letters, r) }
	return letters != "" && slices.ContainsFunc(patterns, func(pattern string) bool {
		return len(pattern) > 1 && strings.ContainsAny(pattern, letters) && !strings.ContainsFunc(pattern, foreign)
	})
}
