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

// INBOUNDS leaves the loop unless the eight indices at BX are at most those in Y0.
#define INBOUNDS \
	VPMAXUD   (BX), Y0, Y1 \
	VPCMPEQD  Y0, Y1, Y1   \
	VPMOVMSKB Y1, AX       \
	INCL      AX           \
	JNE       done

// SCATTER1 adds the weights i and i+1, of one word.
#define SCATTER1(i) \
	MOVQ (4*i)(BX), AX    \
	MOVL AX, DX           \
	SHRQ $32, AX          \
	MOVQ (8*i)(SI), R8    \
	MOVQ (8*i+8)(SI), R9  \
	ADDQ R8, (DI)(DX*8)   \
	ADDQ R9, (DI)(AX*8)

// func scatter1AVX2(dst, src []uint64, index []uint32, last uint32) (added int)
TEXT ·scatter1AVX2(SB), NOSPLIT, $0-88
	MOVQ         dst_base+0(FP), DI
	MOVQ         src_base+24(FP), SI
	MOVQ         index_base+48(FP), BX
	MOVQ         index_len+56(FP), CX
	MOVL         last+72(FP), AX
	VMOVD        AX, X0
	VPBROADCASTD X0, Y0
	XORQ         R10, R10

loop:
	VMOVDQU (SI), Y1
	VPOR    32(SI), Y1, Y1
	VPTEST  Y1, Y1
	JEQ     next           // where paths cross, long stretches of pairings are never reached
	INBOUNDS
	SCATTER1(0)
	SCATTER1(2)
	SCATTER1(4)
	SCATTER1(6)

next:
	ADDQ $64, SI
	ADDQ $32, BX
	ADDQ $8, R10
	CMPQ R10, CX
	JLT  loop

done:
	MOVQ R10, added+80(FP)
	VZEROUPPER
	RET

// SCATTER2 adds the weight i, of two words.
#define SCATTER2(i) \
	MOVL (4*i)(BX), AX    \
	SHLQ $4, AX           \
	ADDQ DI, AX           \
	MOVQ (16*i)(SI), R8   \
	MOVQ (16*i+8)(SI), R9 \
	ADDQ (AX), R8         \
	ADCQ 8(AX), R9        \
	MOVQ R8, (AX)         \
	MOVQ R9, 8(AX)

// func scatter2AVX2(dst, src [][2]uint64, index []uint32, last uint32) (added int)
TEXT ·scatter2AVX2(SB), NOSPLIT, $0-88
	MOVQ         dst_base+0(FP), DI
	MOVQ         src_base+24(FP), SI
	MOVQ         index_base+48(FP), BX
	MOVQ         index_len+56(FP), CX
	MOVL         last+72(FP), AX
	VMOVD        AX, X0
	VPBROADCASTD X0, Y0
	XORQ         R10, R10

loop:
	INBOUNDS
	SCATTER2(0)
	SCATTER2(1)
	SCATTER2(2)
	SCATTER2(3)
	SCATTER2(4)
	SCATTER2(5)
	SCATTER2(6)
	SCATTER2(7)
	ADDQ $128, SI
	ADDQ $32, BX
	ADDQ $8, R10
	CMPQ R10, CX
	JLT  loop

done:
	MOVQ R10, added+80(FP)
	VZEROUPPER
	RET
