//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// BEGIN loads the arguments that all the loops have. R8 and R9 are the greatest offsets of a tile and of a window, and R10 the end of the code.
#define BEGIN \
	MOVQ dst_base+0(FP), DI   \
	MOVQ dst_len+8(FP), R8    \
	MOVQ src_base+24(FP), SI  \
	MOVQ src_len+32(FP), R9   \
	MOVQ code_base+48(FP), BX \
	MOVQ code_len+56(FP), R10 \
	SUBQ $const_tileWords, R8   \
	SUBQ $const_windowWords, R9 \
	LEAQ (BX)(R10*4), R10

// RECORD loads the tile of the record at BX into Z16. DX is then its offset, and the picks go from BX to CX.
#define RECORD \
	CMPQ      BX, R10          \
	JCC       done             \
	MOVL      (BX), DX         \
	MOVL      4(BX), CX        \
	ADDQ      $8, BX           \
	LEAQ      (CX)(CX*2), CX   \
	LEAQ      (BX)(CX*4), CX   \
	CMPQ      DX, R8           \
	JGT       outside          \
	CMPQ      CX, R10          \
	JHI       outside          \
	VMOVDQU64 (DI)(DX*8), Z16

// PICK takes the pick at BX into Z17, with 0 in the lanes that are not in use.
#define PICK \
	MOVL       (BX), AX                    \
	CMPQ       AX, R9                      \
	JGT        outside                     \
	VPMOVSXBQ  4(BX), Z18                  \
	VPMOVQ2M   Z18, K1                     \
	VMOVDQU64  (SI)(AX*8), Z17             \
	VPERMT2Q.Z 64(SI)(AX*8), Z18, K1, Z17  \
	ADDQ       $12, BX

// func addTiles1AVX512(dst, src []uint64, code []uint32) (inside bool)
TEXT ·addTiles1AVX512(SB), NOSPLIT, $0-73
	BEGIN

record:
	RECORD

pick:
	PICK
	VPADDQ    Z17, Z16, Z16
	CMPQ      BX, CX
	JCS       pick
	VMOVDQU64 Z16, (DI)(DX*8)
	JMP       record

done:
	MOVB $1, inside+72(FP)
	RET

outside:
	MOVB $0, inside+72(FP)
	RET

// The carries out of the low words are counted in Z19, and added to the high words at the end of the tile.
//
// func addTiles2AVX512(dst, src []uint64, code []uint32) (inside bool)
TEXT ·addTiles2AVX512(SB), NOSPLIT, $0-73
	BEGIN
	MOVQ         $1, AX
	VPBROADCASTQ AX, Z20
	VPXORQ       Z21, Z21, Z21

record:
	RECORD
	VPXORQ Z19, Z19, Z19

pick:
	PICK
	VPADDQ      Z17, Z16, Z16
	VPCMPUQ     $1, Z17, Z16, K2 // the sum is less than a term
	VPADDQ      Z20, Z19, K2, Z19
	CMPQ        BX, CX
	JCS         pick
	VPUNPCKLQDQ Z19, Z21, Z19
	VPADDQ      Z19, Z16, Z16
	VMOVDQU64   Z16, (DI)(DX*8)
	JMP         record

done:
	MOVB $1, inside+72(FP)
	RET

outside:
	MOVB $0, inside+72(FP)
	RET

// func addTilesModAVX512(dst, src []uint64, code []uint32, m uint64) (inside bool)
TEXT ·addTilesModAVX512(SB), NOSPLIT, $0-81
	BEGIN
	VPBROADCASTQ m+72(FP), Z20

record:
	RECORD

pick:
	PICK
	VPSUBQ    Z17, Z20, Z17    // m - b
	VPCMPUQ   $1, Z17, Z16, K2 // a < m - b
	VPSUBQ    Z17, Z16, Z16
	VPADDQ    Z20, Z16, K2, Z16
	CMPQ      BX, CX
	JCS       pick
	VMOVDQU64 Z16, (DI)(DX*8)
	JMP       record

done:
	MOVB $1, inside+80(FP)
	RET

outside:
	MOVB $0, inside+80(FP)
	RET
