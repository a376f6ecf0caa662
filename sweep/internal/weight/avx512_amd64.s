//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// LANES sets K1 to the low min(CX, R8) lanes. It needs all ones in R10.
#define LANES \
	MOVQ    CX, AX      \
	CMPQ    AX, R8      \
	CMOVQGT R8, AX      \
	BZHIQ   AX, R10, AX \
	KMOVB   AX, K1

// FOLDSUMS stores the sums of the lanes of Z16 and of Z17. It folds both at once, in even and odd lanes.
#define FOLDSUMS(first, second) \
	VPUNPCKLQDQ   Z17, Z16, Z18 \
	VPUNPCKHQDQ   Z17, Z16, Z19 \
	VPADDQ        Z19, Z18, Z18 \
	VEXTRACTI64X4 $1, Z18, Y19  \
	VPADDQ        Y19, Y18, Y18 \
	VEXTRACTI64X2 $1, Y18, X19  \
	VPADDQ        X19, X18, X18 \
	VMOVQ         X18, first    \
	VPEXTRQ       $1, X18, second

// ADDALL adds src to dst and returns. It needs a macro that adds Z17 to Z18. The words that do not fill a register come last.
#define ADDALL(ADD) \
	MOVQ        dst_base+0(FP), DI  \
	MOVQ        src_base+24(FP), SI \
	MOVQ        src_len+32(FP), CX  \
	JMP         next                \
loop:                               \
	VMOVDQU64   (SI), Z17           \
	VMOVDQU64   (DI), Z18           \
	ADD                             \
	VMOVDQU64   Z18, (DI)           \
	ADDQ        $64, SI             \
	ADDQ        $64, DI             \
next:                               \
	SUBQ        $8, CX              \
	JGT         loop                \
	ADDQ        $8, CX              \
	MOVQ        $-1, AX             \
	BZHIQ       CX, AX, AX          \
	KMOVB       AX, K1              \
	VMOVDQU64.Z (SI), K1, Z17       \
	VMOVDQU64.Z (DI), K1, Z18       \
	ADD                             \
	VMOVDQU64   Z18, K1, (DI)       \
	RET

// ADDMOD adds Z17 to Z18, modulo Z16.
#define ADDMOD \
	VPSUBQ  Z17, Z16, Z17    \ // m - b
	VPCMPUQ $1, Z17, Z18, K2 \ // a < m - b
	VPSUBQ  Z17, Z18, Z18    \
	VPADDQ  Z16, Z18, K2, Z18

// func addModAVX512(dst, src []uint64, m uint64)
TEXT ·addModAVX512(SB), NOSPLIT, $0-56
	VPBROADCASTQ m+48(FP), Z16
	ADDALL(ADDMOD)

// ADD2 adds the two-word weights of Z17 to Z18. Z16 is all ones, and K3 the low words.
#define ADD2 \
	VPADDQ  Z17, Z18, Z18        \
	VPCMPUQ $1, Z17, Z18, K3, K2 \ // the low words that overflow
	KADDB   K2, K2, K2           \
	VPSUBQ  Z16, Z18, K2, Z18

// func add2AVX512(dst, src []uint64)
TEXT ·add2AVX512(SB), NOSPLIT, $0-48
	MOVQ         $-1, AX
	VPBROADCASTQ AX, Z16
	MOVQ         $0x55, AX
	KMOVB        AX, K3
	ADDALL(ADD2)

// Lanes that overflow generate a carry and lanes of all ones propagate one, so
// adding those two masks as numbers finds every lane that receives one.
//
// func addWideAVX512(dst, src []uint64, l *layout)
TEXT ·addWideAVX512(SB), NOSPLIT, $0-56
	MOVQ         dst_base+0(FP), DI
	MOVQ         src_base+24(FP), SI
	MOVQ         src_len+32(FP), CX
	MOVQ         l+48(FP), BX
	MOVQ         layout_step(BX), R8
	KMOVB        layout_inner(BX), K4
	MOVQ         $-1, R10
	VPBROADCASTQ R10, Z16
	LANES
	VMOVDQU64.Z  (DI), K1, Z19

loop:
	// The next sums are loaded before these are stored: where the registers
	// overlap, a load after the store would have to wait for it.
	KMOVB       K1, K5
	VMOVDQU64.Z (SI), K1, Z17
	VPADDQ      Z17, Z19, Z18
	VPCMPUQ     $1, Z17, Z18, K4, K2
	VPCMPUQ     $0, Z16, Z18, K4, K3
	KADDB       K2, K2, K2
	KADDB       K3, K2, K2
	KXORB       K3, K2, K2
	VPSUBQ      Z16, Z18, K2, Z18
	SUBQ        R8, CX
	JLE         last
	LANES
	VMOVDQU64.Z (DI)(R8*8), K1, Z19
	VMOVDQU64   Z18, K5, (DI)
	LEAQ        (SI)(R8*8), SI
	LEAQ        (DI)(R8*8), DI
	JMP         loop

last:
	VMOVDQU64 Z18, K5, (DI)
	RET

// func scanAVX512(v []uint64, l *layout, or *[lanes]uint64) (sum, high uint64, live int)
TEXT ·scanAVX512(SB), NOSPLIT, $0-64
	MOVQ   v_base+0(FP), SI
	MOVQ   v_len+8(FP), CX
	MOVQ   l+24(FP), BX
	MOVQ   layout_step(BX), R8
	MOVQ   $-1, R10
	XORQ   DX, DX
	VPXORQ Z16, Z16, Z16
	VPXORQ Z17, Z17, Z17
	VPXORQ Z18, Z18, Z18
	LANES

loop:
	VMOVDQU64.Z (SI), K1, Z19
	VPTESTMQ    Z19, Z19, K2
	VPADDQ      Z19, Z16, Z16
	VPORQ       Z19, Z18, Z18
	VPSRLQ      $32, Z19, Z19
	VPADDQ      Z19, Z17, Z17
	KMOVB       K2, AX
	MOVBQZX     layout_live(BX)(AX*1), AX
	ADDQ        AX, DX
	LEAQ        (SI)(R8*8), SI
	SUBQ        R8, CX
	CMPQ        CX, R8
	JGE         loop
	LANES
	TESTQ       CX, CX
	JGT         loop

	MOVQ      or+32(FP), DI
	VMOVDQU64 Z18, (DI)
	FOLDSUMS(sum+40(FP), high+48(FP))
	MOVQ      DX, live+56(FP)
	RET

// func sumAVX512(v []uint64) (sum, high uint64)
TEXT ·sumAVX512(SB), NOSPLIT, $0-40
	MOVQ v_base+0(FP), SI
	MOVQ v_len+8(FP), CX

	// The words that do not fill a register come first.
	MOVQ        CX, DX
	ANDQ        $7, DX
	MOVQ        $-1, AX
	BZHIQ       DX, AX, AX
	KMOVB       AX, K1
	VMOVDQU64.Z (SI), K1, Z16
	VPSRLQ      $32, Z16, Z17
	JMP         next

loop:
	VMOVDQU64 (SI)(DX*8), Z19
	VPADDQ    Z19, Z16, Z16
	VPSRLQ    $32, Z19, Z19
	VPADDQ    Z19, Z17, Z17
	ADDQ      $8, DX

next:
	CMPQ DX, CX
	JLT  loop
	FOLDSUMS(sum+24(FP), high+32(FP))
	RET
