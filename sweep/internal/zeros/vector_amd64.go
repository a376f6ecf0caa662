//go:build !purego

package zeros

import "golang.org/x/sys/cpu"

var (
	hasAVX512 = cpu.X86.HasAVX512F && cpu.X86.HasAVX512BW && cpu.X86.HasAVX512VBMI2 && cpu.X86.HasPOPCNT
	hasAVX2   = cpu.X86.HasAVX2 && cpu.X86.HasPOPCNT
)

// By the set of 8 bytes that are kept, the shuffles that gather and spread them.
// The last is only there to be loaded with the one before.
var gathers, spreads [257][8]byte

func init() {
	const zeroByte = 0x80
	for kept := range 256 {
		n := byte(0)
		for i := range byte(8) {
			spreads[kept][i] = zeroByte
			if kept>>i&1 != 0 {
				gathers[kept][n], spreads[kept][i], n = i, n, n+1
			}
		}
	}
}

//go:noescape
func dropAVX512(dst, src []byte) (read, written int)

//go:noescape
func restoreAVX512(dst, src []byte) (read, written int)

//go:noescape
func dropAVX2(dst, src []byte) (read, written int)

//go:noescape
func restoreAVX2(dst, src []byte) (read, written int)

// dropWhole and restoreWhole do the stretches that lie well within both buffers.

func dropWhole(dst, src []byte) (read, written int) {
	switch {
	case hasAVX512:
		return dropAVX512(dst, src)
	case hasAVX2:
		return dropAVX2(dst, src)
	}
	return 0, 0
}

func restoreWhole(dst, src []byte) (read, written int) {
	switch {
	case hasAVX512:
		return restoreAVX512(dst, src)
	case hasAVX2:
		return restoreAVX2(dst, src)
	}
	return 0, 0
}
