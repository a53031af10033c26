//go:build !purego

#include "textflag.h"

// Teddy takes 32 positions at a time. Nibble i of them is in V(2i) and V(2i+1),
// a round's tables are in V16 to V21, and the buckets left are in V12 and V13.

#define LOAD(shifted, a, b) VLD1.P 32(shifted), [a.B16, b.B16]

#define HIGH(a, b) \
	VUSHR $4, a.B16, a.B16; \
	VUSHR $4, b.B16, b.B16

#define LOW(a, b) \
	VAND V31.B16, a.B16, a.B16; \
	VAND V31.B16, b.B16, b.B16

#define LOOKUP(table, a, b) \
	VTBL a.B16, [table.B16], V14.B16; \
	VTBL b.B16, [table.B16], V15.B16; \
	VAND V14.B16, V12.B16, V12.B16;   \
	VAND V15.B16, V13.B16, V13.B16

#define MIX(a, b, nextA, nextB) \
	VEOR nextA.B16, a.B16, a.B16; \
	VEOR nextB.B16, b.B16, b.B16

TEXT ·teddyNEON(SB), NOSPLIT, $0-64
	MOVD tables+0(FP), R0
	MOVD rounds+8(FP), R1
	MOVD offsets+16(FP), R2
	MOVD shift+24(FP), R3
	MOVD text+32(FP), R4
	MOVD positions+40(FP), R5
	MOVD out+48(FP), R6

	// R8 to R13 walk the text, each shifted by one offset.
	LDP (R2), (R8, R9)
	LDP 16(R2), (R10, R11)
	LDP 32(R2), (R12, R13)
	ADD R4, R8
	ADD R4, R9
	ADD R4, R10
	ADD R4, R11
	ADD R4, R12
	ADD R4, R13

	VMOVI $15, V31.B16
	MOVD  $0x8040201008040201, R14
	VDUP  R14, V30.D2
	MOVD  ZR, R7 // the position
	MOVD  ZR, R2 // the mask

half:
	LOAD(R8, V0, V1)
	LOAD(R9, V2, V3)
	LOAD(R10, V4, V5)
	LOAD(R11, V6, V7)
	LOAD(R12, V8, V9)
	LOAD(R13, V10, V11)
	LOW(V0, V1)
	LOW(V2, V3)
	LOW(V4, V5)
	LOW(V6, V7)
	CBNZ R3, high
	LOW(V8, V9)
	LOW(V10, V11)
	B    first

high:
	HIGH(V8, V9)
	HIGH(V10, V11)

first:
	VMOVI $255, V12.B16
	VMOVI $255, V13.B16
	MOVD  R0, R14
	MOVD  R1, R15

round:
	VLD1.P 48(R14), [V16.B16, V17.B16, V18.B16]
	VLD1.P 48(R14), [V19.B16, V20.B16, V21.B16]
	LOOKUP(V16, V0, V1)
	LOOKUP(V17, V2, V3)
	LOOKUP(V18, V4, V5)
	LOOKUP(V19, V6, V7)
	LOOKUP(V20, V8, V9)
	LOOKUP(V21, V10, V11)
	SUB    $1, R15
	CBZ    R15, collect
	MIX(V0, V1, V2, V3)
	MIX(V2, V3, V4, V5)
	MIX(V4, V5, V6, V7)
	MIX(V6, V7, V8, V9)
	MIX(V8, V9, V10, V11)
	MIX(V10, V11, V0, V1)
	B      round

	// NEON has no instruction for a mask: each byte keeps its own bit, and
	// neighbours are added. The bits enter R2 from the top.
collect:
	VCMTST V12.B16, V12.B16, V12.B16
	VCMTST V13.B16, V13.B16, V13.B16
	VAND   V30.B16, V12.B16, V12.B16
	VAND   V30.B16, V13.B16, V13.B16
	VADDP  V13.B16, V12.B16, V12.B16
	VADDP  V12.B16, V12.B16, V12.B16
	VADDP  V12.B16, V12.B16, V12.B16
	VMOV   V12.S[0], R14
	EXTR   $32, R2, R14, R2
	ADD    $32, R7
	TBNZ   $5, R7, half

	SUB  $64, R7, R14
	STP  (R14, R2), (R6)
	ADD  $16, R6, R14
	CMP  $0, R2
	CSEL NE, R14, R6, R6
	CMP  R5, R7
	BLT  half

	MOVD out+48(FP), R14
	SUB  R14, R6
	LSR  $4, R6
	MOVD R6, ret+56(FP)
	RET
