package oracle

import "unicode/utf8"

// Characters splits s into its code points and its stray bytes.
func Characters(s string) []string {
	var characters []string
	for len(s) > 0 {
		_, size := utf8.DecodeRuneInString(s)
		characters, s = append(characters, s[:size]), s[size:]
	}
	return characters
}

// EditDistance returns the Levenshtein distance of a and b, cell by cell.
func EditDistance[E comparable](a, b []E) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		diagonal := row[0]
		row[0] = i + 1
		for j := range b {
			if a[i] != b[j] {
				diagonal++
			}
			diagonal, row[j+1] = row[j+1], min(diagonal, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}
