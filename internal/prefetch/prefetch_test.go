package prefetch

import (
	"runtime/debug"
	"testing"

	"github.com/strand/strand/internal/cpu"
	"github.com/strand/strand/internal/guard"
)

func TestKeysMayEndEarly(t *testing.T) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		if fault := recover(); fault != nil {
			t.Error(fault)
		}
	}()
	region := guard.New(t, 4096)
	items := [][]byte{nil, region.Tail(nil), region.Tail([]byte("tail")), region.Head([]byte("head"))}
	for _, level := range cpu.Levels() {
		restore := cpu.Use(level)
		for from := range 10 {
			Keys(items[:from%(len(items)+1)], from, from+100)
		}
		restore()
	}
}

func TestElementsMayBeOutOfRange(t *testing.T) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		if fault := recover(); fault != nil {
			t.Error(fault)
		}
	}()
	region := guard.New(t, 4096)
	for _, level := range cpu.Levels() {
		restore := cpu.Use(level)
		for _, s := range [][]byte{nil, region.Head([]byte("head")), region.Tail([]byte("tail"))} {
			Elements(s, []int32{-1, 0, 3, 4, 1 << 30})
			Elements(s, []int64{-1, 0, 3, 4, 1 << 40})
			Ahead(s, make([]int32, Window+1), 0)
		}
		restore()
	}
}
