package rewrite

import (
	"errors"

	"github.com/strand/strand/cmd/strand/internal/fasta"
	"github.com/strand/strand/cmd/strand/internal/matcher"
	"github.com/strand/strand/internal/input"
)

var errWrapped = errors.New("looks like FASTA, so a sequence that crosses a line end is not replaced; join the lines of each record first")

// openText is [Replacer.Open] for the patterns of set.
func openText(path string, opts input.Options, set *matcher.Set, writesUTF8 bool) (*input.Reader, error) {
	text, err := input.Open(path, opts)
	if err != nil {
		return nil, err
	}
	if set.NeedsUTF8 {
		text.ExpectUTF8(input.ErrTextNotUTF8)
	} else if writesUTF8 {
		text.ExpectUTF8(input.ErrReplacementsInUTF8)
	}
	if fasta.WrappingHides(text.Head(), set.Listed) {
		opts.Warn(input.FileError(text.Name(), errWrapped))
	}
	return text, nil
}
