//go:build !purego

package weight

var hasTiles = hasAVX512

// These loops stop, and report false, at an offset that is not inside its vector.
//
//go:noescape
func addTiles1AVX512(dst, src []uint64, code []uint32) (inside bool)

//go:noescape
func addTiles2AVX512(dst, src []uint64, code []uint32) (inside bool)

//go:noescape
func addTilesModAVX512(dst, src []uint64, code []uint32, m uint64) (inside bool)

func (r *Ring) addTiles(dst, src []uint64, code []uint32) {
	inside := true
	switch {
	case !hasAVX512:
		r.addTilesGo(dst, src, code)
	case r.modular:
		inside = addTilesModAVX512(dst, src, code, r.modulus)
	case r.Words == 1:
		inside = addTiles1AVX512(dst, src, code)
	default:
		inside = addTiles2AVX512(dst, src, code)
	}
	if !inside {
		panic("an offset of a tiling is out of range")
	}
}
