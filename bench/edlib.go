//go:build cpeers

package main

/*
#cgo LDFLAGS: -ledlib
#include <edlib.h>

static int distance(_GoString_ a, _GoString_ b, int with_path) {
	EdlibAlignConfig config = edlibDefaultAlignConfig();
	if (with_path) config.task = EDLIB_TASK_PATH;
	EdlibAlignResult result = edlibAlign(_GoStringPtr(a), _GoStringLen(a), _GoStringPtr(b), _GoStringLen(b), config);
	int found = result.editDistance;
	edlibFreeAlignResult(result);
	return found;
}

static int infix(_GoString_ pattern, _GoString_ text, int limit) {
	EdlibAlignConfig config = edlibNewAlignConfig(limit, EDLIB_MODE_HW, EDLIB_TASK_DISTANCE, NULL, 0);
	EdlibAlignResult result = edlibAlign(_GoStringPtr(pattern), _GoStringLen(pattern), _GoStringPtr(text), _GoStringLen(text), config);
	int found = result.editDistance;
	edlibFreeAlignResult(result);
	return found;
}
*/
import "C"

func init() {
	edlibDistance = func(a, b string) int { return int(C.distance(a, b, 0)) }
	edlibScript = func(a, b string) int { return int(C.distance(a, b, 1)) }
	edlibInfix = func(pattern, text string, limit int) int { return int(C.infix(pattern, text, C.int(limit))) }
}
