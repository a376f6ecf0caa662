package pairing

import "math"

// missed is the rank of a pairing that a move rejects, or takes past a window.
const missed = math.MaxUint64

// chase is compose for one rank. It takes the rank's digits from the top, so it
// stops as soon as the result is known to lie outside the window.
func chase(kind Kind, n, i, j int, r uint64, to Window) uint64 {
	for dst := uint64(0); ; n -= 2 {
		after := matchings[n+effects[kind].n]
		switch {
		case !to.meets(dst, after):
			return missed
		case kind == Shift && i == j:
			return dst + r
		case kind == Insert && i == 0:
			return dst + uint64(j-1)*matchings[n] + r
		case n == smallCrossing:
			if r = uint64(ready(kind, n, i, j, false)[r]); r >= after {
				return missed
			}
			return dst + r
		case kind == Shift && j == 0:
			partner, rest := detach(n, i, r)
			return dst + uint64(partner)*matchings[n-2] + rest
		}
		each := matchings[n-2]
		p := int(r/each) + 1 // the partner of end 0
		r %= each
		switch {
		case kind == Shift && p == i:
			return dst + uint64(j-1)*each + r
		case kind == Shift:
			q := p - above(p, i)
			q += above(q+1, j)
			if i == 0 {
				kind, i, j = Insert, min(j, q), max(j, q)
			} else {
				i, j, dst = without(i, p), without(j, q), dst+uint64(q-1)*each
			}
		case kind == Insert:
			q := p + above(p+1, i)
			q += above(q+1, j)
			i, j, dst = without(i, q), without(j, q), dst+uint64(q-1)*matchings[n]
		case i == 0 && p == j: // they are a pair
			return missed
		case i == 0:
			kind, i, j = Shift, without(j, p), without(p, j)
		case p == i || p == j:
			kind, i, j = Shift, without(i+j-p, p), 0
		default:
			q := p - above(p, i) - above(p, j)
			i, j, dst = without(i, p), without(j, p), dst+uint64(q-1)*matchings[n-4]
		}
	}
}

// detach takes end i and its partner out of a matching of n ends. It returns the
// partner's position among the ends other than i, and the rank of what is left.
func detach(n, i int, r uint64) (partner int, rest uint64) {
	if n == smallCrossing && i > 0 {
		r, i = uint64(ready(Shift, n, i, 0, false)[r]), 0
	}
	p, rest := int(r/matchings[n-2])+1, r%matchings[n-2]
	switch i {
	case 0:
		return p - 1, rest
	case p:
		return 0, rest
	}
	partner, rest = detach(n-2, without(i, p), rest)
	// End 0 and its partner are put back.
	p -= above(p, i)
	partner += 1 + above(partner+2, p)
	return partner, uint64(without(p, partner))*matchings[n-4] + rest
}
