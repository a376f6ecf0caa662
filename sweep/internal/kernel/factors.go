package kernel

import (
	"math/big"

	"github.com/hamsweep/hamsweep/internal/rule"
	"github.com/hamsweep/hamsweep/sweep/internal/cuts"
	"github.com/hamsweep/hamsweep/sweep/internal/pairing"
	"github.com/hamsweep/hamsweep/sweep/internal/weight"
)

// A scale says by what a move multiplies its weights. From 1 on it is a position among the program's factors.
type scale int32

const unscaled, vanishing scale = 0, -1

// A choice has a scale for each variant: the sum of one of these for each passage that it completes, and for a loop that it closes.
const (
	passesStraight = 1
	passesBent     = 4
	closesLoop     = 16
	variants       = 32
)

// factors are the numbers by which a weighed program multiplies weights.
type factors struct {
	words []weight.Factor
	whole []*big.Int
	// scales has the scales of the variants, by the factor of the choice itself.
	scales map[string][]scale
	// likelyBits is what a vertex adds to a weight, and mostBits a proven bound for the whole step.
	likelyBits, mostBits float64
}

func newFactors(f *rule.Factors) *factors {
	if f == nil {
		return nil
	}
	return &factors{words: []weight.Factor{nil}, whole: []*big.Int{nil}, scales: map[string][]scale{}, likelyBits: f.VertexBits()}
}

// scalesOf returns the scale of each variant of a choice that has the given factor.
func (t *factors) scalesOf(own *big.Int, f *rule.Factors) []scale {
	key := string(own.Bytes())
	if known := t.scales[key]; known != nil {
		return known
	}
	scales := make([]scale, variants)
	for variant := range scales {
		straight, bent, loops := variant%passesBent, variant%closesLoop/passesBent, variant/closesLoop
		if variant > 0 && f.Bend.IsWhole() && (loops == 0 || f.Loop.IsWhole()) {
			scales[variant] = scales[0]
			continue
		}
		product := f.Bend.Of(bent, bent+straight)
		scales[variant] = t.add(product.Mul(product, own).Mul(product, f.Loop.Of(loops, 1)))
	}
	t.scales[key] = scales
	return scales
}

func (t *factors) add(x *big.Int) scale {
	switch x.BitLen() {
	case 0:
		return vanishing
	case 1:
		return unscaled
	}
	t.words, t.whole = append(t.words, weight.NewFactor(x)), append(t.whole, x)
	return scale(len(t.words) - 1)
}

// weighChoice gives a choice of v its scales, and returns a bound on the bits of any.
func (p *Program) weighChoice(problem *cuts.Problem, v int, from cuts.Choice, to *choice) (bits float64) {
	const mostPassages = 3
	own := problem.Factor(v, from)
	to.scales = p.factors.scalesOf(own, p.Factors)
	return rule.Log2(own) + mostPassages*p.Factors.Bend.Bits() + p.Factors.Loop.Bits()
}

// variant returns the variant of a choice on a block, if it closes no loop by joining two ends.
func (c *choice) variant(pattern uint64, tag cuts.Tag) int {
	variant := int(c.ownVariant)
	for i := range c.corners {
		switch k := &c.corners[i]; {
		case pattern&k.open == 0 || k.endsChain:
		case k.heading.Of(tag) == k.straight:
			variant += passesStraight
		default:
			variant += passesBent
		}
	}
	return variant
}

// applyScaled is apply for a move that multiplies, a part of its source at a time. A check sum that is off could come right by being
// multiplied, so the source is checked first. It reports whether that holds, and every product fits.
func (k *Kernel) applyScaled(b, from *block, move pairing.Move, f weight.Factor) bool {
	const roomWords = 1 << 11
	words := k.ring.Words
	if len(k.scaled) < words {
		k.scaled = make([]uint64, max(roomWords, words))
	}
	all, length, left := k.now.weightsOf(from, words), len(k.scaled)/words, from.sum
	route := k.route(b, from, move)
	for first := 0; first < from.count(); first += length {
		part := all[first*words : min(first+length, from.count())*words]
		left = k.ring.Minus(left, k.ring.Sum(part))
		if !k.ring.Scale(k.scaled, part, f) {
			return false
		}
		k.addPart(b, from, &route, first, k.scaled[:len(part)])
	}
	return left == 0
}
