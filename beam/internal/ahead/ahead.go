// Package ahead overlaps calls that mostly wait, such as requests to an object
// store, and gives their results in order.
package ahead

import (
	"context"
	"iter"
	"sync"
)

// Width is the most calls that are started and not yet yielded.
const Width = 16

// Map yields what f returns for each input, in the order of the inputs. It takes
// inputs on the caller's goroutine, each just before its call starts. If the loop
// ends early, Map cancels the calls that are under way and waits for them.
func Map[In, Out any](ctx context.Context, inputs iter.Seq[In], f func(context.Context, In) (Out, error)) iter.Seq2[Out, error] {
	type result struct {
		out Out
		err error
	}
	return func(yield func(Out, error) bool) {
		var calls sync.WaitGroup
		defer calls.Wait()
		ctx, cancel := context.WithCancel(ctx)
		defer cancel()

		var started []chan result
		yieldOldest := func() bool {
			r := <-started[0]
			started = started[1:]
			return yield(r.out, r.err)
		}
		for in := range inputs {
			done := make(chan result, 1)
			calls.Go(func() {
				out, err := f(ctx, in)
				done <- result{out: out, err: err}
			})
			if started = append(started, done); len(started) == Width && !yieldOldest() {
				return
			}
		}
		for len(started) > 0 {
			if !yieldOldest() {
				return
			}
		}
	}
}
