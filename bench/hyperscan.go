//go:build cpeers

package main

/*
#cgo LDFLAGS: -lhs
#include <hs/hs.h>
#include <stdlib.h>

static int tally(unsigned id, unsigned long long from, unsigned long long to, unsigned flags, void *count) {
	++*(long *)count;
	return 0;
}

// The loop is here, so that the toll of cgo is not counted against Hyperscan.
static long count_matches(hs_database_t *db, hs_scratch_t *scratch, const char *text, const unsigned *ends, int pieces) {
	long count = 0;
	for (unsigned i = 0, from = 0; i < pieces; from = ends[i++]) {
		if (hs_scan(db, text + from, ends[i] - from, 0, scratch, tally, &count) != HS_SUCCESS) {
			return -1;
		}
	}
	return count;
}
*/
import "C"

import (
	"errors"
	"runtime"
	"unsafe"
)

// hyperscan compiles the patterns as literals, in block mode, for this processor.
func hyperscan(patterns []string, anyCase bool) counter {
	flags := make([]C.uint, len(patterns))
	literals, ids, lengths := make([]*C.char, len(patterns)), make([]C.uint, len(patterns)), make([]C.size_t, len(patterns))
	for i, p := range patterns {
		literals[i], ids[i], lengths[i] = C.CString(p), C.uint(i), C.size_t(len(p))
		if anyCase {
			flags[i] = C.HS_FLAG_CASELESS
		}
		defer C.free(unsafe.Pointer(literals[i]))
	}
	type compiled struct {
		db      *C.hs_database_t
		scratch *C.hs_scratch_t
	}
	var (
		c       = new(compiled)
		problem *C.hs_compile_error_t
		size    C.size_t
	)
	status := C.hs_compile_lit_multi(&literals[0], &flags[0], &ids[0], &lengths[0], C.uint(len(patterns)), C.HS_MODE_BLOCK, nil, &c.db, &problem) //nolint:gocritic // dupSubExpr, in what cgo generates
	if status != C.HS_SUCCESS {
		check(errors.New(C.GoString(problem.message)))
	}
	C.hs_alloc_scratch(c.db, &c.scratch) //nolint:gocritic // as above
	C.hs_database_size(c.db, &size)
	runtime.AddCleanup(c, func(c compiled) {
		C.hs_free_scratch(c.scratch)
		C.hs_free_database(c.db)
	}, *c)
	return counter{name: "Hyperscan", size: int(size), count: func(text []byte, ends []uint32) int {
		defer runtime.KeepAlive(c)
		return int(C.count_matches(c.db, c.scratch, (*C.char)(unsafe.Pointer(&text[0])), (*C.uint)(&ends[0]), C.int(len(ends))))
	}}
}
