package matcher

import "fmt"

// A skippedError names a listed pattern of which Skip leaves nothing.
type skippedError struct {
	index   int
	pattern string
}

func (e *skippedError) Error() string {
	return fmt.Sprintf("%.60q has only characters that are skipped", e.pattern)
}

// explain returns a skippedError if that is why the listed patterns gave err, and
// otherwise err. Only package keyword knows which forms it skips, so it is asked
// about half of them at a time.
func (o Options) explain(listed []string, err error) error {
	if o.Skip == "" || len(listed) == 0 {
		return err
	}
	refuses := func(o Options, some []string) bool {
		patterns, _ := o.Input.WithTwins(some)
		_, err := o.newEngine(patterns)
		return err != nil
	}
	first, end := 0, len(listed)
	for end-first > 1 {
		if middle := (first + end) / 2; refuses(o, listed[first:middle]) {
			end = middle
		} else {
			first = middle
		}
	}
	unskipped := o
	if unskipped.Skip = ""; refuses(o, listed[first:end]) && !refuses(unskipped, listed[first:end]) {
		return &skippedError{index: first, pattern: listed[first]}
	}
	return err
}
