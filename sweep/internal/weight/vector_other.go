//go:build !amd64 || purego

package weight

func addMod(dst, src []uint64, m uint64) { addModGo(dst, src, m) }

func addWide(dst, src []uint64, w int) { addWideGo(dst, src, w) }

func scan(v []uint64, words int) (hi, lo uint64, length, live int) { return scanGo(v, words) }

func scatter1(dst, src []uint64, index []uint32) { scatter1Go(dst, src, index) }

func scatter2(dst, src [][2]uint64, index []uint32) { scatter2Go(dst, src, index) }

func total(v []uint64) (hi, lo uint64) {
	hi, lo, _, _ = scanGo(v, 1)
	return hi, lo
}

const hasTiles = false

func (r *Ring) addTiles(dst, src []uint64, code []uint32) { r.addTilesGo(dst, src, code) }
