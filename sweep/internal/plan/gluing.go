package plan

import "math"

// A gluing is the forecast of the step that glues the halves.
type gluing struct {
	seam Size
	// The additions and the products of weights, and the ns of testing pairs of states.
	additions, products, pairs float64

	planar, hub, manyChains bool
	// share is that of the patterns which need gluing: one of each and its image.
	share float64
}

func newGluing(p *Problem, o *Order) gluing {
	g := gluing{planar: o.Planar, hub: o.Layout(p).Hub, manyChains: p.ChainEnds() > 2, share: 1}
	for v, image := range p.Half.Image {
		if v != image || p.Role(v) == Real { // else every pattern is its own partner
			g.share = 0.5
		}
	}
	if o.Mirror != nil {
		g.share *= foldedShare
	}
	return g
}

// TreeAdditions returns about the additions for each pairing when blocks of n ends,
// of which some may be free, are glued by their tree.
func TreeAdditions(n int, planar, free bool) float64 {
	additions, eachEnd := 4+float64(n*n)/4, 1.17
	if planar {
		additions, eachEnd = 4*math.Pow(1.175, float64(n)), 1.1
	}
	if free {
		additions *= math.Pow(eachEnd, float64(n))
	}
	return additions
}

// PairNanos returns the time to test whether two pairings of n ends meet.
func PairNanos(n int) float64 { return 10 + 2*float64(n) }

// add counts patterns with n open ends after e chain ends, so many times, where the
// chain ends have the given range and the counters make so many blocks of one.
func (g *gluing) add(n, e int, patterns, slots, states, times, ends, grades float64) {
	tree, partners := slots*TreeAdditions(n, g.planar, e > 0 && !g.hub), 1.0
	if g.manyChains {
		partners += ends / 4
	}
	partners *= grades
	if pairs := states * (100 + states/patterns*partners*PairNanos(n)); pairs < tree {
		g.pairs += times * pairs
	} else {
		g.additions, g.products = g.additions+times*tree, g.products+times*slots*partners
	}
}

func (g gluing) nanos(wordBits int) float64 {
	words := g.seam.Words(wordBits)
	return g.share * (g.seam.Blocks*400 + g.additions*(0.4+0.4*words) + g.products*words*words*0.7 + g.pairs)
}
