//go:build cpeers

package main

/*
#cgo CFLAGS: -I/usr/include/wfa2lib
#cgo LDFLAGS: -lwfa2 -lm
#include "utils/commons.h"
#include "wavefront/wavefront_align.h"

static wavefront_aligner_t *new_aligner(int with_path, int bidirectional) {
	wavefront_aligner_attr_t attributes = wavefront_aligner_attr_default;
	attributes.distance_metric = edit;
	attributes.alignment_scope = with_path ? compute_alignment : compute_score;
	attributes.memory_mode = bidirectional ? wavefront_memory_ultralow : wavefront_memory_high;
	attributes.heuristic.strategy = wf_heuristic_none;
	return wavefront_aligner_new(&attributes);
}

static int wavefront_distance(wavefront_aligner_t *aligner, _GoString_ a, _GoString_ b) {
	if (wavefront_align(aligner, _GoStringPtr(a), _GoStringLen(a), _GoStringPtr(b), _GoStringLen(b)) != WF_STATUS_SUCCESSFUL) return -1;
	return aligner->alignment_scope == compute_score ? aligner->cigar->score : cigar_score_edit(aligner->cigar);
}
*/
import "C"

func init() {
	newWFA = func(withPath, bidirectional bool) (func(a, b string) int, func()) {
		flags := map[bool]C.int{true: 1}
		aligner := C.new_aligner(flags[withPath], flags[bidirectional])
		distance := func(a, b string) int { return int(C.wavefront_distance(aligner, a, b)) }
		return distance, func() { C.wavefront_aligner_delete(aligner) }
	}
}
