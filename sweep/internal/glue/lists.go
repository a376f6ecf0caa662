package glue

import (
	"cmp"
	"slices"

	"github.com/hamsweep/hamsweep/sweep/internal/pairing"
	"github.com/hamsweep/hamsweep/sweep/internal/weight"
)

// tiledLists are the lists of a small tree as a tiling, for weights of one length. The tiling is nil if it does not pay.
type tiledLists struct {
	tried  bool
	tiling *weight.Tiling
}

// gather sets each weight of the product to the sum of the weights that meet its leaf of a small tree.
func (g *Gluer) gather(product, weights []uint64, t *pairing.Tree) {
	// No link reads the weight behind these, but it makes a whole window of the 15 pairings of six ends.
	padded := len(weights) + g.ring.Words
	if padded <= cap(weights) && g.ring.GainsByTiling(t.Size+1, t.Leaves) {
		if tiling := g.tilingOf(t); tiling != nil {
			clear(product)
			g.ring.AddTiled(product, weights[:padded], tiling)
			return
		}
	}
	g.ring.Gather(product, weights, t.Meeting, t.Bounds)
}

func (g *Gluer) tilingOf(t *pairing.Tree) *weight.Tiling {
	for len(g.tiledLists) <= t.Number {
		g.tiledLists = append(g.tiledLists, [weight.MostTiledWords]tiledLists{})
	}
	lists := &g.tiledLists[t.Number][g.ring.Words-1]
	if lists.tried {
		return lists.tiling
	}
	links := linksOf(t)
	lists.tried, lists.tiling = true, links.Tile(g.ring.Words, make([]uint32, links.Room()))
	if lists.tiling != nil {
		lists.tiling.MoveTo(make([]uint32, len(lists.tiling.Code)))
	}
	return lists.tiling
}

// linksOf returns a link from each pairing of a small tree to each leaf that it meets.
func linksOf(t *pairing.Tree) weight.Links {
	type link struct{ from, to uint32 }
	var all []link
	for leaf := range t.Leaves {
		for _, from := range t.Meeting[t.Bounds[leaf]:t.Bounds[leaf+1]] {
			all = append(all, link{from, uint32(leaf)})
		}
	}
	slices.SortFunc(all, func(a, b link) int { return cmp.Compare(a.from, b.from) })
	links := weight.Links{Sources: t.Size + 1, Targets: t.Leaves}
	for _, l := range all {
		links.From, links.To = append(links.From, l.from), append(links.To, l.to)
	}
	return links
}
