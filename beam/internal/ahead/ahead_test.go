package ahead

import (
	"context"
	"slices"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"
)

func TestMapOverlapsCallsAndKeepsTheirOrder(t *testing.T) {
	for _, n := range []int{0, 1, Width, Width + 1, 10 * Width} {
		synctest.Test(t, func(t *testing.T) {
			inputs := make([]int, n)
			for i := range inputs {
				inputs[i] = i
			}
			var got []int
			start := time.Now()
			for out, err := range Map(t.Context(), slices.Values(inputs), func(_ context.Context, i int) (int, error) {
				time.Sleep(time.Second - time.Duration(i)) // later calls end sooner
				return i, nil
			}) {
				if err != nil {
					t.Fatal(err)
				}
				got = append(got, out)
			}
			rounds := time.Duration((n + Width - 1) / Width)
			if took := time.Since(start).Round(time.Second); !slices.Equal(got, inputs) || took != rounds*time.Second {
				t.Errorf("%d inputs gave %v in %v", n, got, took)
			}
		})
	}
}

func TestMapEndsItsCallsWhenTheLoopEnds(t *testing.T) {
	var ended atomic.Int32
	for quick, err := range Map(t.Context(), slices.Values(append([]bool{true}, make([]bool, 100)...)), func(ctx context.Context, quick bool) (bool, error) {
		if !quick {
			<-ctx.Done()
		}
		ended.Add(1)
		return quick, nil
	}) {
		if quick || err != nil {
			break
		}
	}
	if ended.Load() != Width {
		t.Errorf("%d calls ended, want %d", ended.Load(), Width)
	}
}
