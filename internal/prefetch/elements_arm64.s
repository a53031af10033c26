//go:build !purego

#include "textflag.h"

// func hint32(base *byte, shift int, indexes *int32, count int)
TEXT ·hint32(SB), NOSPLIT, $0-32
	MOVD base+0(FP), R0
	MOVD shift+8(FP), R1
	MOVD indexes+16(FP), R2
	MOVD count+24(FP), R3

next:
	MOVW.P 4(R2), R4
	LSL    R1, R4
	ADD    R0, R4
	PRFM   (R4), PLDL1KEEP
	SUB    $1, R3
	CBNZ   R3, next
	RET

// func hint64(base *byte, shift int, indexes *int64, count int)
TEXT ·hint64(SB), NOSPLIT, $0-32
	MOVD base+0(FP), R0
	MOVD shift+8(FP), R1
	MOVD indexes+16(FP), R2
	MOVD count+24(FP), R3

next:
	MOVD.P 8(R2), R4
	LSL    R1, R4
	ADD    R0, R4
	PRFM   (R4), PLDL1KEEP
	SUB    $1, R3
	CBNZ   R3, next
	RET
