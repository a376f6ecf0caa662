//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// AVX2 compares only signed numbers, so the top bits are flipped first.
//
// func addModAVX2(dst, src []uint64, m uint64)
TEXT ·addModAVX2(SB), NOSPLIT, $0-56
	MOVQ         dst_base+0(FP), DI
	MOVQ         src_base+24(FP), SI
	MOVQ         src_len+32(FP), CX
	VPBROADCASTQ m+48(FP), Y0
	VPCMPEQQ     Y1, Y1, Y1
	VPSLLQ       $63, Y1, Y1
	VPXOR        Y0, Y1, Y2

loop:
	VPSUBQ   (SI), Y2, Y3 // m - b
	VPXOR    (DI), Y1, Y4 // a
	VPCMPGTQ Y4, Y3, Y5   // a < m - b
	VPSUBQ   Y3, Y4, Y4
	VPAND    Y0, Y5, Y5
	VPADDQ   Y5, Y4, Y4
	VMOVDQU  Y4, (DI)
	ADDQ     $32, SI
	ADDQ     $32, DI
	SUBQ     $4, CX
	JGT      loop
	VZEROUPPER
	RET

// func add2AVX2(dst, src []uint64)
TEXT ·add2AVX2(SB), NOSPLIT, $0-48
	MOVQ     dst_base+0(FP), DI
	MOVQ     src_base+24(FP), SI
	MOVQ     src_len+32(FP), CX
	VPCMPEQQ Y1, Y1, Y1
	VPSLLQ   $63, Y1, Y1

loop:
	VMOVDQU  (SI), Y2
	VPADDQ   (DI), Y2, Y3
	VPXOR    Y1, Y2, Y2
	VPXOR    Y1, Y3, Y4
	VPCMPGTQ Y4, Y2, Y2 // -1 in each word that overflowed
	VPSLLDQ  $8, Y2, Y2 // the low words' go to the high ones
	VPSUBQ   Y2, Y3, Y3
	VMOVDQU  Y3, (DI)
	ADDQ     $32, SI
	ADDQ     $32, DI
	SUBQ     $4, CX
	JGT      loop
	VZEROUPPER
	RET

// Eight words of all ones, and eight of 0.
DATA firstLanes<>+0(SB)/8, $-1
DATA firstLanes<>+8(SB)/8, $-1
DATA firstLanes<>+16(SB)/8, $-1
DATA firstLanes<>+24(SB)/8, $-1
DATA firstLanes<>+32(SB)/8, $-1
DATA firstLanes<>+40(SB)/8, $-1
DATA firstLanes<>+48(SB)/8, $-1
DATA firstLanes<>+56(SB)/8, $-1
GLOBL firstLanes<>(SB), RODATA|NOPTR, $128

// MASKS sets Y8 and Y9 to the first n lanes. It needs the end of the ones of
// firstLanes in R9.
#define MASKS(n) \
	MOVQ    n, AX            \
	NEGQ    AX               \
	VMOVDQU (R9)(AX*8), Y8   \
	VMOVDQU 32(R9)(AX*8), Y9

// func scanAVX2(v []uint64, l *layout, or *[lanes]uint64) (sum, high uint64, live int)
TEXT ·scanAVX2(SB), NOSPLIT, $0-64
	MOVQ  v_base+0(FP), SI
	MOVQ  v_len+8(FP), CX
	MOVQ  l+24(FP), BX
	MOVQ  layout_step(BX), R8
	LEAQ  firstLanes<>+64(SB), R9
	XORQ  DX, DX
	VPXOR Y0, Y0, Y0
	VPXOR Y1, Y1, Y1
	VPXOR Y2, Y2, Y2
	VPXOR Y3, Y3, Y3
	VPXOR Y7, Y7, Y7
	MASKS(R8)
	JMP   next

loop:
	VPMASKMOVQ (SI), Y8, Y4
	VPMASKMOVQ 32(SI), Y9, Y5
	VPOR       Y4, Y2, Y2
	VPOR       Y5, Y3, Y3
	VPCMPEQQ   Y4, Y7, Y6
	VMOVMSKPD  Y6, AX
	VPCMPEQQ   Y5, Y7, Y6
	VMOVMSKPD  Y6, DI
	VPADDQ     Y4, Y5, Y6
	VPADDQ     Y6, Y0, Y0
	VPSRLQ     $32, Y4, Y4
	VPSRLQ     $32, Y5, Y5
	VPADDQ     Y4, Y5, Y6
	VPADDQ     Y6, Y1, Y1
	SHLL       $4, DI
	ORL        DI, AX
	XORL       $255, AX                   // the lanes that are not 0
	MOVBQZX    layout_live(BX)(AX*1), AX
	ADDQ       AX, DX
	LEAQ       (SI)(R8*8), SI
	SUBQ       R8, CX

next:
	CMPQ  CX, R8
	JGE   loop
	TESTQ CX, CX
	JLE   done
	MASKS(CX)
	JMP   loop

done:
	MOVQ         or+32(FP), DI
	VMOVDQU      Y2, (DI)
	VMOVDQU      Y3, 32(DI)
	VPUNPCKLQDQ  Y1, Y0, Y2 // fold both sums at once, in even and odd lanes
	VPUNPCKHQDQ  Y1, Y0, Y3
	VPADDQ       Y3, Y2, Y2
	VEXTRACTI128 $1, Y2, X3
	VPADDQ       X3, X2, X2
	VMOVQ        X2, AX
	MOVQ         AX, sum+40(FP)
	VPEXTRQ      $1, X2, AX
	MOVQ         AX, high+48(FP)
	MOVQ         DX, live+56(FP)
	VZEROUPPER
	RET
