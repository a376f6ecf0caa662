package forecast

import (
	"math"

	"gonum.org/v1/gonum/stat/combin"

	"github.com/hamsweep/hamsweep/internal/rule"
	"github.com/hamsweep/hamsweep/sweep/internal/cuts"
	"github.com/hamsweep/hamsweep/sweep/internal/pairing"
)

// size sums over the number of chain ends placed so far. At the seam it also
// adds up the gluing.
func (m *Model) size(o *cuts.Order, layout *cuts.Layout, s sample, glue *gluing) Size {
	p := m.problem
	census := m.census(s.kinds)
	fixed := len(p.Ends) - s.pending
	lo, hi := fixed, min(p.ChainEnds()-s.pending, s.at)
	if !p.Series() {
		lo = max(lo, p.LeastChainEnds()-(p.Vertices()-s.at))
	}
	stride := (hi-lo)/24*2 + 1 // odd, so that both parities are sampled
	size := Size{Tags: float64(max(0, hi-lo))}
	times, grades := float64(stride), m.grades(s.at, p.Vertices()-s.at)
	var bits float64
	for placed := lo; placed <= hi; placed += stride {
		alive := m.alive(census, s, placed)
		configurations := m.entropy(s, placed-fixed) + math.Log(alive.chanceOfAny)
		if layout.Labelled { // most ways to choose the edges join the wrong anchors
			fitting := configurations - coupleEntropy*float64(s.couples) - labelEntropy*float64(s.anchors-2*s.couples)
			configurations = max(fitting, min(configurations, leastEntropy*float64(len(s.kinds))))
		}
		for n, patterns := range alive.patterns {
			if patterns == 0 {
				continue
			}
			pairings, reached, blocks := m.pairings(o, layout, s, n, placed)
			patterns *= grades
			most := min(patterns*reached, m.shortage.states(p, s, n))
			if most == 0 {
				continue
			}
			excess := configurations + math.Log(alive.chance[n]/alive.chanceOfAlive/most)
			states := most * math.Exp(min(0, excess))
			dense := patterns * pairings
			size.States += states * times
			size.Blocks += min(states, patterns*blocks) * times
			if states*pairing.SparseRatio < dense {
				size.Sparse += states * times
				size.listNanos += states * times * listNanos(layout, s, n)
			} else {
				size.Slots += dense * times
				size.Misses += dense * times * missCost(pairings/blocks)
			}
			if glue != nil {
				glue.add(n, placed, patterns, dense, states, times, float64(hi-lo), grades)
			}
			bits += states * times * max(0, excess) / math.Ln2
		}
	}
	size.listNanos /= max(1, size.Sparse)
	size.States, size.Blocks = max(1, size.States), max(1, size.Blocks)
	size.Bits = bits/size.States + 4 + float64(len(s.kinds))/4
	if p.Paired() && !layout.Planar && size.Sparse <= size.States/2 {
		ripeness := size.Bits - bitsEachDigit*float64(len(s.kinds))
		size.unreached, size.zeros = unreachedBytes.at(ripeness), zeroBytes.at(ripeness)
	}
	size.Bits += float64(s.at) * p.Factors.VertexBits()
	ahead := float64(s.ahead)
	size.Moves = max(1, (1+2*ahead+rule.Choose(ahead, 2))/4)
	if p.LooseEnds() > 2 {
		size.Moves *= manyEndsMoves
	}
	if p.Factors != nil {
		size.Moves *= weighedMoves
	}
	return size
}

// survivors are the patterns that are not pruned, and their chances, by their open ends.
type survivors struct {
	patterns, chance           [pairing.MaxEnds + 1]float64
	chanceOfAny, chanceOfAlive float64
}

// alive picks the patterns that can still be completed from a census, once `placed` chain ends are placed.
func (m *Model) alive(census []classSize, s sample, placed int) (alive survivors) {
	p := m.problem
	loose, paired, leeway := placed-(len(p.Ends)-s.pending), p.Paired(), 2*p.MostVacancies()
	for _, c := range census {
		alive.chanceOfAny += c.chance
		spare := p.ChainEnds() - s.pending - placed - int(c.black+c.white)
		toCome := s.demand - int(c.balance) // black less white ends still to be placed
		unmatched := paired && (int(c.open)+placed)%2 != 0
		tooFewAhead := math.Abs(float64(toCome-int(c.black-c.white))) > float64(spare+leeway) && !p.Series()
		tooFewBehind := math.Abs(float64(s.wholeDemand-toCome)) > float64(loose+leeway)
		if spare < 0 || unmatched || p.Colour != nil && (tooFewAhead || tooFewBehind) {
			continue
		}
		alive.patterns[c.open] += c.patterns
		alive.chance[c.open] += c.chance
		alive.chanceOfAlive += c.chance
	}
	return alive
}

// pairings returns the pairings of a pattern with n open ends, how many of them can be reached, and their blocks.
func (m *Model) pairings(o *cuts.Order, layout *cuts.Layout, s sample, n, placed int) (all, reached, blocks float64) {
	if layout.Labelled {
		reached = labelledStates(n, s.anchors-2*s.couples, s.couples, o.Planar)
		return reached * (1 + pairing.SparseRatio), reached, 1 // so that every block is a list
	} else if layout.Anchors != nil {
		return anchoredStates(n, placed, s.anchors, s.couples, o.Planar)
	}
	all, blocks = layout.States(n, placed)
	return all, all, blocks
}

// missCost returns how many times more a move costs in a block of the given number of pairings.
func missCost(pairings float64) float64 { return min(4, max(0, math.Log2(pairings/cacheSlots)/2)) }

// listNanos returns the time to move one state of a labelled sweep that has n open ends, or 0 for any other sweep.
func listNanos(layout *cuts.Layout, s sample, n int) float64 {
	switch {
	case !layout.Labelled:
		return 0
	case pairing.HasNibbles(n, s.anchors-2*s.couples, layout.Planar):
		return labelledNanos
	}
	return rankedNanos
}

// labelledStates estimates the pairings of `ends` open ends that are reached, if `labels` of them have labels and `couples`
// couples are swept.
func labelledStates(ends, labels, couples int, planar bool) (states float64) {
	for promises := 0; promises <= couples && labels+2*promises <= ends; promises++ {
		named := labels + 2*promises
		places := rule.Pairings(ends, named, planar)
		orders := math.Gamma(float64(named+1)) / math.Exp2(float64(promises)) / math.Gamma(float64(promises+1))
		if planar { // other orders of the named ends would need paths that wind far round the anchors
			places, orders = labelledShare*math.Pow(places, placesReached), 1
		}
		states += places * orders * math.Pow(promisesKept, float64(promises))
	}
	return states
}

// anchoredStates is [cuts.Layout.States] for a rule with anchors, of which `anchors` are swept and `couples` couples have both
// their anchors swept. It also estimates the states that can be reached, which are few if paths cannot cross.
func anchoredStates(ends, placed, anchors, couples int, planar bool) (states, reached, blocks float64) {
	for free := (placed - anchors) % 2; free >= 0 && free <= min(ends, placed-anchors); free += 2 {
		states += rule.Pairings(ends+anchors, free, false)
		blocks++
		for joined := range couples + 1 {
			if named := anchors - 2*joined; named+free <= ends {
				ways := combin.GeneralizedBinomial(float64(couples), float64(joined))
				reached += ways * rule.Pairings(ends, named+free, planar) * math.Gamma(float64(named+free+1)) / math.Gamma(float64(free+1))
			}
		}
	}
	return states, min(states, reached), blocks
}
