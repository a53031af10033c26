//go:build cpeers

package main

/*
#cgo LDFLAGS: -lhs
#include <hs/hs.h>
#include <stdlib.h>
#include <time.h>

static int add_rule(unsigned id, unsigned long long from, unsigned long long to, unsigned flags, void *sum) {
	*(long *)sum += id + 1;
	return 0;
}

// The loop over the texts is in C, so that cgo's toll is not counted against Hyperscan.
static long sum_rules(hs_database_t *db, hs_scratch_t *scratch, const char *text, const int *spans, long count) {
	long sum = 0;
	for (long i = 0; i < count; i++)
		if (hs_scan(db, text + spans[2*i], spans[2*i+1] - spans[2*i], 0, scratch, add_rule, &sum) != HS_SUCCESS)
			return -1;
	return sum;
}
*/
import "C"

import (
	"errors"
	"slices"
	"time"
	"unsafe"
)

// compileHyperscan compiles the rules to report one match each, in block mode, for
// this processor. It leaves out those that Hyperscan refuses.
func compileHyperscan(rules []string) (db ruleDatabase) {
	const flags = C.HS_FLAG_SINGLEMATCH | C.HS_FLAG_ALLOWEMPTY
	var sources []*C.char
	var problem *C.hs_compile_error_t
	for _, rule := range rules {
		source := C.CString(rule)
		defer C.free(unsafe.Pointer(source))
		var info *C.hs_expr_info_t
		if C.hs_expression_info(source, flags, &info, &problem) == C.HS_SUCCESS { //nolint:gocritic // dupSubExpr, in what cgo generates
			db.Rules, sources = append(db.Rules, rule), append(sources, source)
			C.free(unsafe.Pointer(info))
		}
	}
	var compiled *C.hs_database_t
	for {
		ids := make([]C.uint, len(sources))
		for i := range ids {
			ids[i] = C.uint(i)
		}
		start := C.clock()
		status := C.hs_compile_multi(&sources[0], &slices.Repeat([]C.uint{flags}, len(ids))[0], &ids[0], C.uint(len(ids)), C.HS_MODE_BLOCK, nil, &compiled, &problem) //nolint:gocritic // as above
		if db.Took = time.Duration(C.clock()-start) * time.Second / C.CLOCKS_PER_SEC; status == C.HS_SUCCESS {
			break
		}
		i := int(problem.expression)
		if i < 0 {
			check(errors.New(C.GoString(problem.message)))
		}
		db.Rules, sources = slices.Delete(db.Rules, i, i+1), slices.Delete(sources, i, i+1)
	}
	defer C.hs_free_database(compiled)
	var serialized *C.char
	var size C.size_t
	C.hs_serialize_database(compiled, &serialized, &size) //nolint:gocritic // as above
	defer C.free(unsafe.Pointer(serialized))
	db.Serialized = C.GoBytes(unsafe.Pointer(serialized), C.int(size))
	return db
}

// hyperscanMatching returns a run that sums, over the texts, the number from 1 of each rule that matches.
func hyperscanMatching(db ruleDatabase, t texts) func() int {
	var compiled *C.hs_database_t
	var scratch *C.hs_scratch_t
	if C.hs_deserialize_database((*C.char)(unsafe.Pointer(&db.Serialized[0])), C.size_t(len(db.Serialized)), &compiled) != C.HS_SUCCESS { //nolint:gocritic // as above
		check(errors.New("a kept Hyperscan database does not suit this machine: empty strand-bench in the cache folder"))
	}
	C.hs_alloc_scratch(compiled, &scratch) //nolint:gocritic // as above
	return func() int {
		return int(C.sum_rules(compiled, scratch, (*C.char)(unsafe.Pointer(&t.bytes[0])), (*C.int)(unsafe.Pointer(&t.spans[0])), C.long(len(t.spans))))
	}
}
