//go:build !purego

#include "textflag.h"

// R0 text, R1 pattern, R2 offsets, R3 at, R4 stride, R5 vectors left, R6 the next
// hit, R7 the end of the hits. V0 to V3 hold 0xFF where all probes so far agree.

#define START \
	MOVD text+0(FP), R0;                               \
	MOVD pattern+8(FP), R1;                            \
	MOVD offsets+16(FP), R2;                           \
	MOVD at+24(FP), R3;                                \
	MOVD stride+32(FP), R4;                            \
	MOVD vectors+40(FP), R5;                           \
	MOVD found+48(FP), R6;                             \
	ADD  $(32*16), R6, R7;                             \
	MOVD $0x8040201008040201, R14;                     \
	VDUP R14, V30.D2

// PROBE sets shifted to the text plus the probe's offset, and want to its byte.
#define PROBE(i, shifted, want) \
	MOVD  (8*i)(R2), shifted; \
	MOVBU (R1)(shifted), R14; \
	VDUP  R14, want.B16;      \
	ADD   R0, shifted

#define COMPARE(shifted, want, a, b, c, d) \
	ADD   R3, shifted, R14;                    \
	VLD1  (R14), [a.B16, b.B16, c.B16, d.B16]; \
	VCMEQ want.B16, a.B16, a.B16;              \
	VCMEQ want.B16, b.B16, b.B16;              \
	VCMEQ want.B16, c.B16, c.B16;              \
	VCMEQ want.B16, d.B16, d.B16

#define FIRST(shifted, want) COMPARE(shifted, want, V0, V1, V2, V3)

#define ALSO(shifted, want) \
	COMPARE(shifted, want, V4, V5, V6, V7); \
	VAND V4.B16, V0.B16, V0.B16;            \
	VAND V5.B16, V1.B16, V1.B16;            \
	VAND V6.B16, V2.B16, V2.B16;            \
	VAND V7.B16, V3.B16, V3.B16

// FINISH ends the loop. NEON has no instruction for a mask, so each byte keeps
// its own bit and neighbours are added, but only in a vector that has a hit.
#define FINISH \
	VORR  V0.B16, V1.B16, V4.B16;  \
	VORR  V2.B16, V3.B16, V5.B16;  \
	VORR  V4.B16, V5.B16, V4.B16;  \
	VADDP V4.B16, V4.B16, V4.B16;  \
	VMOV  V4.D[0], R14;            \
	CBZ   R14, next;               \
	VAND  V30.B16, V0.B16, V0.B16; \
	VAND  V30.B16, V1.B16, V1.B16; \
	VAND  V30.B16, V2.B16, V2.B16; \
	VAND  V30.B16, V3.B16, V3.B16; \
	VADDP V1.B16, V0.B16, V0.B16;  \
	VADDP V3.B16, V2.B16, V2.B16;  \
	VADDP V2.B16, V0.B16, V0.B16;  \
	VADDP V0.B16, V0.B16, V0.B16;  \
	VMOV  V0.D[0], R14;            \
	STP.P (R3, R14), 16(R6);       \
next:                              \
	ADD   R4, R3;                  \
	SUB   $1, R5;                  \
	CBZ   R5, done;                \
	CMP   R7, R6;                  \
	BLO   loop;                    \
done:                              \
	MOVD  found+48(FP), R7;        \
	SUB   R7, R6;                  \
	LSR   $4, R6

TEXT ·filter2NEON(SB), NOSPLIT, $0-72
	START
	PROBE(0, R8, V16)
	PROBE(1, R9, V17)

loop:
	FIRST(R8, V16)
	ALSO(R9, V17)
	FINISH
	MOVD R6, n+56(FP)
	MOVD R5, left+64(FP)
	RET

TEXT ·filter3NEON(SB), NOSPLIT, $0-72
	START
	PROBE(0, R8, V16)
	PROBE(1, R9, V17)
	PROBE(2, R10, V18)

loop:
	FIRST(R8, V16)
	ALSO(R9, V17)
	ALSO(R10, V18)
	FINISH
	MOVD R6, n+56(FP)
	MOVD R5, left+64(FP)
	RET

TEXT ·filter6NEON(SB), NOSPLIT, $0-72
	START
	PROBE(0, R8, V16)
	PROBE(1, R9, V17)
	PROBE(2, R10, V18)
	PROBE(3, R11, V19)
	PROBE(4, R12, V20)
	PROBE(5, R13, V21)

loop:
	FIRST(R8, V16)
	ALSO(R9, V17)
	ALSO(R10, V18)
	ALSO(R11, V19)
	ALSO(R12, V20)
	ALSO(R13, V21)
	FINISH
	MOVD R6, n+56(FP)
	MOVD R5, left+64(FP)
	RET
