package rewrite

import (
	"io"

	"github.com/strand/strand/internal/input"
	"github.com/strand/strand/internal/patterns"
)

// A Literal is the Replacer of patterns that are plain text.
type Literal struct {
	Set        *patterns.Set
	With       patterns.Replacement
	WritesUTF8 bool // a replacement is not ASCII
}

// Matches implements [Replacer].
func (l Literal) Matches(text *input.Reader) (bool, error) {
	for _, err := range l.Set.Matcher.Scan(text) {
		return err == nil, err
	}
	return false, nil
}

// Rewrite implements [Replacer].
func (l Literal) Rewrite(w io.Writer, text *input.Reader) (replaced int, err error) {
	return l.Set.Rewrite(w, text, l.With)
}

// IfNotUTF8 implements [Replacer].
func (l Literal) IfNotUTF8() error {
	switch {
	case l.Set.NeedsUTF8:
		return input.ErrTextNotUTF8
	case l.WritesUTF8:
		return input.ErrReplacementsInUTF8
	}
	return nil
}
