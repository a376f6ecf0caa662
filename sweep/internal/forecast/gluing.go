package forecast

import (
	"github.com/hamsweep/hamsweep/sweep/internal/cuts"
	"github.com/hamsweep/hamsweep/sweep/internal/pairing"
)

// A gluing is the forecast of the step that glues the halves.
type gluing struct {
	seam Size
	// The additions and the products of weights, and the ns of testing pairs of states.
	additions, products, pairs float64

	planar, hub, manyChains bool
	// share is the fraction of the patterns which need gluing: one of each and its image.
	share float64
}

func newGluing(p *cuts.Problem, o *cuts.Order) gluing {
	g := gluing{planar: o.Planar, hub: o.Layout(p).Hub, manyChains: p.ChainEnds() > 2, share: 1}
	for v, image := range p.Half.Image {
		if v != image || p.Role(v) == cuts.Real { // else every pattern is its own partner
			g.share = 0.5
		}
	}
	if o.Mirror != nil {
		g.share *= FoldedShare
	}
	return g
}

// add counts patterns with n open ends after e chain ends, each `times` times, where the chain ends have the range `ends` and
// the counters make `grades` blocks of each.
func (g *gluing) add(n, e int, patterns, slots, states, times, ends, grades float64) {
	tree, partners := slots*pairing.TreeAdditions(n, g.planar, e > 0 && !g.hub), 1.0
	if g.manyChains {
		partners += ends / 4
	}
	partners *= grades
	if pairs := states * (glueStateNanos + states/patterns*partners*pairing.PairNanos(n)); pairs < tree {
		g.pairs += times * pairs
	} else {
		g.additions, g.products = g.additions+times*tree, g.products+times*slots*partners
	}
}

func (g gluing) nanos(wordBits int) float64 {
	words := g.seam.Words(wordBits)
	return g.share * (g.seam.Blocks*glueBlockNanos + g.additions*glueAddNanos*(1+words) + g.products*words*words*glueProductNanos + g.pairs)
}
