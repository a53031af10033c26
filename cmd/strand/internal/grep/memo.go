package grep

// Where nearly every line matches, the same few short patterns decide most of them,
// and a call of the engine costs more than the bytes that it looks at. So a scan
// remembers what has matched, and looks for that first.
//
// That is sound for plain patterns, whatever the options: ASCII with ASCII after it
// has no other spelling, and what else lies around it matters only to whole words.

import (
	"unicode/utf8"

	"github.com/strand/strand/cmd/strand/internal/matcher"
)

// A memoUnit is what a search may remember of its matches.
type memoUnit int

const (
	noMemo    memoUnit = iota
	memoBytes          // matches of one byte
	memoWords          // matches of one short word
)

func memoUnitFor(opts matcher.Options) memoUnit {
	switch {
	case opts.Syntax != matcher.Plain:
		return noMemo
	case opts.WholeWords || opts.StrictWords:
		return memoWords
	}
	return memoBytes
}

// The classes of bytes in a memo.
const (
	otherByte   = iota
	wordByte    // of ASCII
	matchedByte // is a match
	lastByte    // ends the line or, for words, is not ASCII
)

const memoBits = 12

// A memo holds some of the texts that have matched. It serves one goroutine.
type memo struct {
	unit    memoUnit
	lineEnd byte
	classes [256]uint8
	words   [1 << memoBits]uint64 // each packed into a number, in the slot of its hash
	credit  int                   // rises while the memo has the answers
}

func newMemo(unit memoUnit, lineEnd byte) *memo {
	m := &memo{unit: unit, lineEnd: lineEnd}
	for c := range m.classes {
		switch {
		case unit != memoWords:
		case c >= utf8.RuneSelf:
			m.classes[c] = lastByte
		case c == '_' || '0' <= c && c <= '9' || 'a' <= c|0x20 && c|0x20 <= 'z':
			m.classes[c] = wordByte
		}
	}
	m.classes[lineEnd] = lastByte
	return m
}

func (m *memo) slot(word uint64) *uint64 { return &m.words[word*0x9e3779b97f4a7c15>>(64-memoBits)] }

// add remembers the text of a match, if it is of the memo's unit.
func (m *memo) add(match []byte) {
	if m.unit == memoBytes {
		if len(match) == 1 && match[0] < utf8.RuneSelf {
			m.classes[match[0]] = matchedByte
		}
		return
	}
	if word, end := m.wordAt(match, 0); end == len(match) && end <= 8 {
		*m.slot(word) = word
	}
}

// wordAt returns the last eight bytes of the word at an offset, packed, and its end.
func (m *memo) wordAt(text []byte, at int) (word uint64, end int) {
	for ; at < len(text) && m.classes[text[at]] == wordByte; at++ {
		word = word<<8 | uint64(text[at])
	}
	return word, at
}

// find returns the offset of a match that it remembers in the first line of text
// that is not empty, or -1. While that fails, it tries only now and then.
func (m *memo) find(text []byte) int {
	const mostCredit, missCost, rest, reach = 32, 2, 16, 256
	if m.credit < 0 {
		m.credit++
		return -1
	}
	text, at := text[:min(len(text), reach)], 0
	for at < len(text) && text[at] == m.lineEnd {
		at++
	}
	if m.unit == memoBytes {
		at = m.findByte(text, at)
	} else {
		at = m.findWord(text, at)
	}
	if at >= 0 {
		m.credit = min(m.credit+1, mostCredit)
	} else if m.credit -= missCost; m.credit < 0 {
		m.credit = -rest
	}
	return at
}

func (m *memo) findByte(text []byte, at int) int {
	for at < len(text) && m.classes[text[at]] == otherByte {
		at++
	}
	if at+1 < len(text) && m.classes[text[at]] == matchedByte && text[at+1] < utf8.RuneSelf {
		return at
	}
	return -1
}

func (m *memo) findWord(text []byte, at int) int {
	for {
		for at < len(text) && m.classes[text[at]] == otherByte {
			at++
		}
		word, end := m.wordAt(text, at)
		if end == at || end == len(text) || text[end] >= utf8.RuneSelf {
			return -1
		}
		if *m.slot(word) == word && end-at <= 8 {
			return at
		}
		at = end
	}
}
