//go:build !purego

#include "textflag.h"

// V0 is the text, V1 the vector before it, V2 the result, V3 each byte's lead and
// V4 its code.
TEXT ·foldNEON(SB), NOSPLIT, $0-64
	MOVD rules+0(FP), R0
	MOVD count+8(FP), R1
	MOVD dst+16(FP), R2
	MOVD src+24(FP), R3
	MOVD from+32(FP), R4
	MOVD to+40(FP), R5
	MOVD out+48(FP), R6
	ADD  R4, R2
	ADD  R4, R3

	VMOVI $0, V1.B16
	VMOVI $0, V23.B16
	VMOVI $1, V24.B16
	VMOVI $0x3F, V25.B16
	VMOVI $0x80, V26.B16
	VMOVI $0x41, V27.B16
	VMOVI $25, V28.B16
	VMOVI $0x20, V29.B16
	MOVD  $0x8040201008040201, R14
	VDUP  R14, V30.D2

loop:
	// A letter is upper case if taking 'A' from it leaves at most 25.
	VLD1.P 16(R3), [V0.B16]
	VSUB   V27.B16, V0.B16, V5.B16
	VUMIN  V28.B16, V5.B16, V6.B16
	VCMEQ  V5.B16, V6.B16, V5.B16
	VAND   V29.B16, V5.B16, V5.B16
	VORR   V5.B16, V0.B16, V2.B16
	CBZ    R1, store
	VMOV   V0.D[0], R14
	VMOV   V0.D[1], R15
	ORR    R15, R14
	TST    $0x8080808080808080, R14
	BEQ    store

	// Only a continuation byte makes an index within the table.
	VEXT  $15, V0.B16, V1.B16, V3.B16
	VEOR  V26.B16, V0.B16, V7.B16
	VMOVI $0, V4.B16
	MOVD  R0, R14
	MOVD  R1, R15

rule:
	VLD1.P 64(R14), [V16.B16, V17.B16, V18.B16, V19.B16]
	VLD1   (R14), [V20.B16]
	ADD    $64, R14
	VTBL   V7.B16, [V16.B16, V17.B16, V18.B16, V19.B16], V5.B16
	VCMEQ  V20.B16, V3.B16, V6.B16
	VBIT   V6.B16, V5.B16, V4.B16
	SUB    $1, R15
	CBNZ   R15, rule

	VAND  V25.B16, V4.B16, V5.B16
	VEOR  V5.B16, V2.B16, V2.B16
	VUSHR $6, V4.B16, V5.B16
	VAND  V24.B16, V5.B16, V5.B16
	VEXT  $1, V23.B16, V5.B16, V6.B16
	VEOR  V6.B16, V2.B16, V2.B16

	// The first byte's lead is in the vector before.
	VMOV  V5.B[0], R14
	MOVBU -1(R2), R15
	EOR   R14, R15
	MOVB  R15, -1(R2)

	VCMTST V26.B16, V4.B16, V5.B16
	VAND   V30.B16, V5.B16, V5.B16
	VADDP  V5.B16, V5.B16, V5.B16
	VADDP  V5.B16, V5.B16, V5.B16
	VADDP  V5.B16, V5.B16, V5.B16
	VMOV   V5.H[0], R14
	CBZ    R14, store
	STP.P  (R4, R14), 16(R6)

store:
	VST1.P [V2.B16], 16(R2)
	VMOV   V0.B16, V1.B16
	ADD    $16, R4
	CMP    R5, R4
	BLT    loop

	MOVD out+48(FP), R14
	SUB  R14, R6
	LSR  $4, R6
	MOVD R6, ret+56(FP)
	RET
