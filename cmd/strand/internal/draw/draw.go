// Package draw writes string structures as Graphviz DOT, for the draw command.
package draw

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/strand/strand/internal/input"
	"github.com/strand/strand/internal/symbol"
)

// maxStates is several times what is legible. Graphviz is already slow to lay out an
// automaton of that size.
const maxStates = 200

var errTooLarge = fmt.Errorf("%w; draw a smaller example", &input.LimitError{Limit: input.Limit{Name: "drawing size", Max: maxStates, Unit: "states"}})

// A Kind is a structure that can be drawn.
type Kind struct {
	Name    string
	OneText bool // it is made of one text, and not of a list of words
	draw    func(words []string) (string, error)
}

// Kinds lists them all.
var Kinds = []Kind{
	{Name: "trie", draw: trie},
	{Name: "ternary", draw: ternary},
	{Name: "kmp", OneText: true, draw: kmp},
	{Name: "aho-corasick", draw: ahoCorasick},
	{Name: "suffix-tree", OneText: true, draw: suffixTree},
}

// Draw returns the DOT for words, of which there must be one if k.OneText. Their
// order and repeats make no difference.
func (k Kind) Draw(words []string) (string, error) {
	// Each drawing has at least a state for each different prefix, and at most twice that.
	prefixes, distinct := 1, []string{}
	for _, word := range words {
		i, seen := slices.BinarySearch(distinct, word)
		if seen {
			continue
		}
		shared := 0
		for _, neighbour := range distinct[max(i-1, 0):min(i+1, len(distinct))] {
			shared = max(shared, symbol.SharedBytes(word, neighbour))
		}
		if prefixes += len(word) - shared; prefixes > maxStates {
			return "", errTooLarge
		}
		distinct = slices.Insert(distinct, i, word)
	}
	return k.draw(distinct)
}

// DrawFile is Draw for the list or the text at path. Unless that is read raw, the
// last line end of a text is no part of it.
func (k Kind) DrawFile(path string, opts input.Options) (dot string, err error) {
	words, err := k.read(path, opts)
	if err != nil {
		return "", err
	}
	if dot, err = k.Draw(words); err != nil {
		return "", input.FileError(input.Name(path), err)
	}
	return dot, nil
}

func (k Kind) read(path string, opts input.Options) ([]string, error) {
	if !k.OneText {
		list, err := input.ReadList(path, opts)
		if err != nil {
			return nil, err
		}
		if len(list.Entries) == 0 {
			return nil, input.FileError(input.Name(path), errors.New("no words"))
		}
		return list.Entries, nil
	}
	// This is well above any text that can be drawn, however its lines end.
	limit := input.Limit{Name: "drawing size", Max: 8 * maxStates}
	data, err := input.ReadFile(path, opts, limit)
	if over, ok := errors.AsType[*input.LimitError](err); ok && over.Name == limit.Name {
		return nil, input.FileError(input.Name(path), errTooLarge)
	}
	text := string(data)
	if !opts.Raw {
		text = strings.TrimSuffix(strings.ReplaceAll(text, "\r\n", "\n"), "\n")
	}
	return []string{text}, err
}
