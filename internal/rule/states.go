package rule

import (
	"math"
)

// mostEnds bounds the open ends of a pattern, with those outside the frontier.
const mostEnds = 64

// pairings[planar][n][f] is the number of ways for f of n open ends to be free and the rest paired:
// C(n,f) (n-f-1)!!, or C(n,f) Catalan((n-f)/2) if pairs cannot cross.
var pairings = func() (table [2][mostEnds + 1][mostEnds + 1]float64) {
	var binomial [mostEnds + 1][mostEnds + 1]float64
	var crossing, planar [mostEnds + 1]float64
	crossing[0], planar[0] = 1, 1
	for n := range binomial {
		if n >= 2 {
			crossing[n] = crossing[n-2] * float64(n-1)
			planar[n] = planar[n-2] * float64(4*(n-1)) / float64(n+2)
		}
		binomial[n][0] = 1
		for f := 0; f <= n; f++ {
			if f > 0 {
				binomial[n][f] = binomial[n-1][f-1] + binomial[n-1][f]
			}
			table[0][n][f] = binomial[n][f] * crossing[n-f]
			table[1][n][f] = binomial[n][f] * planar[n-f]
		}
	}
	return table
}()

// Pairings returns the number of ways for some open ends to be free and the rest paired.
func Pairings(ends, free int, planar bool) float64 {
	if planar {
		return pairings[1][ends][free]
	}
	return pairings[0][ends][free]
}

// MostStates is a proven bound on the states that a transfer matrix needs for a pattern with `ends` vertices of degree 1, which
// are open ends if the rule has pairings.
func (r *Rule) MostStates(ends int, planar bool) float64 {
	states := r.mostPairings(ends, planar)
	if r.MayTakeEmptySet() {
		states *= 2
	}
	if r.Directed {
		states *= math.Exp2(float64(ends))
	}
	if r.Anchors != nil { // the free ends that lead to them are told apart
		states *= math.Pow(float64(len(r.Anchors)+1), float64(min(ends, r.ChainEnds()))) * math.Exp2(float64(len(r.Anchors)/2))
	}
	for _, c := range r.Counters {
		states *= float64(c.Most + 1)
	}
	return states
}

// mostPairings counts which ends are free, how the rest are paired, and how many chains are finished
// or whether the circuit is.
func (r *Rule) mostPairings(ends int, planar bool) (states float64) {
	if !r.Paired() {
		return float64(1 + r.ChainEnds())
	} else if r.Hi == 0 && ends == 0 {
		return 2
	}
	for free := ends % 2; free <= min(ends, r.ChainEnds()); free += 2 {
		states += Pairings(ends, free, planar) * float64(1+(r.ChainEnds()-free)/2)
	}
	return states
}
