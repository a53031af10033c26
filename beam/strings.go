package strandbeam

import (
	"context"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/register"

	"github.com/strand/strand/keyword"
	"github.com/strand/strand/multi"
)

func init() {
	register.DoFn2x0[string, func(string)](&filterFn{})
	register.DoFn1x1[string, string](&redactFn{})
	register.Emitter1[string]()
}

// Keep returns the elements of a PCollection<string> that have a match. Each
// takes time linear in its length.
func Keep(s beam.Scope, matcher string, texts beam.PCollection) beam.PCollection {
	return beam.ParDo(s.Scope("strand.Keep"), &filterFn{Matcher: matcher, Keep: true}, texts)
}

// Drop returns the elements of a PCollection<string> that have no match. Each
// takes time linear in its length.
func Drop(s beam.Scope, matcher string, texts beam.PCollection) beam.PCollection {
	return beam.ParDo(s.Scope("strand.Drop"), &filterFn{Matcher: matcher}, texts)
}

// Redact returns the elements of a PCollection<string> with every occurrence of
// a pattern replaced by with. Whatever the matcher's kind, occurrences that overlap
// are replaced as one, so that no part of any is left. Each element takes time
// linear in its length and its occurrences.
func Redact(s beam.Scope, matcher string, texts beam.PCollection, with string) beam.PCollection {
	return beam.ParDo(s.Scope("strand.Redact"), &redactFn{Matcher: matcher, With: with}, texts)
}

type filterFn struct {
	Matcher string
	Keep    bool
	set     *set
}

func (fn *filterFn) Setup(ctx context.Context) (err error) {
	fn.set, err = source{path: fn.Matcher}.load(ctx)
	return err
}

func (fn *filterFn) ProcessElement(text string, emit func(string)) {
	if fn.set.ContainsString(text) == fn.Keep {
		emit(text)
	}
}

type redactFn struct {
	Matcher, With string
	set           *set
}

func (fn *redactFn) Setup(ctx context.Context) (err error) {
	fn.set, err = source{path: fn.Matcher, more: keyword.Options{Kind: multi.Overlapping}}.load(ctx)
	return err
}

func (fn *redactFn) ProcessElement(text string) string {
	return fn.set.ReplaceStringFunc(text, func(dst []byte, _ multi.Match, _ string) []byte { return append(dst, fn.With...) })
}
