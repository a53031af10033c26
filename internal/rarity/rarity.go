// Package rarity guesses how rare a byte is in text that has not been seen, so
// that a filter can look for a pattern's rarest bytes. A wrong guess costs
// time, never an answer.
package rarity

// Of returns the surprise of b in quarter bits: about -4·log2 of its frequency.
func Of(b byte) int { return int(table[b]) }

// The ASCII half is rounded from a mix of prose, source code and logs. A pattern
// with other bytes is likely searched in text full of them, so NUL and FF count
// as common (binary data), UTF-8 lead bytes as very common, and continuation
// bytes as letters, the more so in the ranges of Greek and Cyrillic lower case.
var table = [256]uint8{
	16, 40, 44, 44, 44, 48, 48, 48, 44, 24, 21, 52, 52, 28, 52, 48, // 00
	48, 56, 56, 56, 56, 56, 56, 56, 52, 56, 56, 52, 56, 56, 56, 56, // 10
	10, 44, 28, 44, 48, 44, 44, 38, 30, 30, 37, 38, 24, 26, 22, 29, // 20
	23, 24, 25, 28, 28, 29, 29, 31, 31, 30, 27, 35, 38, 31, 38, 46, // 30
	48, 32, 38, 33, 36, 33, 36, 38, 39, 33, 47, 46, 34, 37, 36, 34, // 40
	35, 50, 34, 32, 32, 39, 40, 38, 43, 43, 49, 32, 35, 32, 50, 32, // 50
	44, 18, 26, 22, 22, 16, 24, 26, 22, 18, 41, 31, 21, 24, 19, 18, // 60
	25, 41, 19, 19, 17, 23, 29, 29, 31, 26, 40, 34, 46, 34, 49, 56, // 70
	21, 21, 21, 22, 25, 27, 29, 28, 28, 28, 30, 27, 26, 28, 30, 27, // 80
	33, 33, 33, 33, 33, 33, 33, 33, 33, 33, 33, 33, 32, 32, 33, 32, // 90
	31, 32, 33, 32, 30, 31, 32, 31, 31, 29, 33, 33, 30, 29, 30, 29, // A0
	21, 24, 24, 28, 26, 21, 30, 27, 22, 24, 24, 23, 24, 22, 20, 23, // B0
	48, 48, 24, 18, 20, 20, 24, 24, 24, 24, 24, 24, 20, 24, 10, 12, // C0
	10, 12, 24, 24, 24, 14, 14, 10, 10, 10, 20, 18, 24, 24, 24, 24, // D0
	10, 14, 20, 12, 17, 15, 16, 17, 18, 19, 19, 14, 14, 19, 24, 22, // E0
	22, 40, 40, 40, 40, 48, 48, 48, 48, 48, 48, 48, 48, 48, 44, 24, // F0
}
