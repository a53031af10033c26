//go:build cpeers

package main

// #cgo LDFLAGS: -ldivsufsort
// #include <divsufsort.h>
import "C"

import "errors"

func init() {
	divsufsort = func(text []byte) []int32 {
		sa := make([]int32, len(text))
		if C.divsufsort((*C.sauchar_t)(&text[0]), (*C.saidx_t)(&sa[0]), C.saidx_t(len(text))) != 0 {
			check(errors.New("divsufsort failed"))
		}
		return sa
	}
}
