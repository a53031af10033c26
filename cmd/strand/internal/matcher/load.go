package matcher

import (
	"io"

	"github.com/strand/strand/internal/container"
	"github.com/strand/strand/internal/input"
	"github.com/strand/strand/keyword"
	"github.com/strand/strand/multi"
)

// NewToSave is New for a matcher that is only to be saved. If package multi has
// all its options, that is the package that saves it, so that multi.Read can read it.
func NewToSave(listed []string, opts Options) (*Set, error) {
	opts.Input = input.Options{Raw: true}
	return New(listed, opts)
}

// Load reads a saved matcher of any kind, for texts that are read as texts says. It
// passes the saved options to adjust, and builds the matcher anew if that changes them.
func Load(r io.Reader, texts input.Options, adjust func(*Options)) (*Set, error) {
	kind, r, err := container.Peek(r)
	switch {
	case err != nil:
		return nil, err
	case kind == container.RegexSet:
		return loadRegexps(r, texts, adjust)
	case texts.Raw && kind != container.Keywords:
		return loadBytewise(r, adjust)
	}
	saved, err := keyword.Read(r)
	if err != nil {
		return nil, err
	}
	opts := Options{Options: saved.Options(), Input: texts}
	adjust(&opts)
	listed := listedIn(saved)
	if _, indexes := texts.WithTwins(listed); indexes != nil {
		return New(listed, opts)
	}
	engine, err := saved.WithOptions(opts.Options)
	if err != nil {
		return nil, opts.explain(listed, err)
	}
	return &Set{List: NewList(listed, opts), Engine: engine, Options: opts}, nil
}

func loadBytewise(r io.Reader, adjust func(*Options)) (*Set, error) {
	saved, err := multi.Read(r)
	if err != nil {
		return nil, err
	}
	exact, opts := saved.Options(), Options{Input: input.Options{Raw: true}}
	opts.Kind, opts.Fold, opts.StrictWords = exact.Kind, exact.Fold, exact.WholeWords
	adjust(&opts)
	if adjusted, ok := opts.bytewise(); !ok || adjusted != exact {
		return New(listedIn(saved), opts)
	}
	return &Set{List: NewList(listedIn(saved), opts), Engine: saved, Options: opts}, nil
}

// A savedList is a matcher that keeps its patterns as they were listed.
type savedList interface {
	Len() int
	Pattern(i int) string
}

func listedIn(saved savedList) []string {
	listed := make([]string, saved.Len())
	for i := range listed {
		listed[i] = saved.Pattern(i)
	}
	return listed
}
