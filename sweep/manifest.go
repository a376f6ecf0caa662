package sweep

import (
	"fmt"
	"math/big"

	"github.com/hamsweep/hamsweep/internal/instance"
	"github.com/hamsweep/hamsweep/internal/modular"
	"github.com/hamsweep/hamsweep/internal/seal"
	"github.com/hamsweep/hamsweep/result"
	"github.com/hamsweep/hamsweep/sweep/internal/bound"
	"github.com/hamsweep/hamsweep/sweep/internal/plan"
	"github.com/hamsweep/hamsweep/sweep/internal/rundir"
)

const recheckMethod = "recheck"

// methodName returns that of the method which is asked for.
func (o *Options) methodName() string {
	method := rundir.MethodExact
	if o.KeepSteps {
		return rundir.MethodKeep
	} else if o.CRT {
		return rundir.MethodCRT
	} else if o.Modulus != nil {
		method = "modulo " + o.Modulus.String()
	} else if o.Recheck != nil {
		method = "modulo a random prime"
	}
	if o.Recheck != nil {
		return fmt.Sprintf("%s of sweep %s, %s", recheckMethod, o.Recheck.OrderDigest, method)
	}
	return method
}

// newManifest returns that of a job with no moduli yet. The sweep is zero if none is needed.
func newManifest(job result.Job, q question, s plan.Sweep, method string) *rundir.Manifest {
	m := &rundir.Manifest{Job: job, Method: method, BoundBits: 1}
	_, m.WrapsShort = job.Graph.WithoutShortWraps()
	if q.problem == nil {
		return m
	}
	m.Scope, m.Order, m.Turn = q.scope, s.Whole, s.Turn
	if m.Turn != nil {
		m.Half = seal.Digest(s.Order)
	}
	return m
}

// boundBits proves a bound on the counts of a manifest, and takes about so many ns to tighten it.
func boundBits(m *rundir.Manifest, q question, nanos float64) int {
	p := q.problem
	if p == nil {
		return 1
	}
	loose := p.Rule
	if p.Branches != nil { // each member has its far side elsewhere
		loose.Ends, loose.Required = nil, nil
	}
	bits := bound.Bits(bound.Problem{Adj: p.Adj, Rule: &loose, Order: m.Order.Vertices, Series: p.Series()}, nanos)
	return bits + int(m.FreeDirections(q.scope.Hi))
}

// passesWorth returns the ns that a tighter bound is worth, where it may spare passes of a sweep.
func passesWorth(s plan.Sweep) float64 {
	const least, most = 2e6, 1e9
	return min(max(least, s.Nanos/20), most)
}

// boundWorth returns those for the method that is asked for. A residue's bound may spare passes for combine.
func (o *Options) boundWorth(s plan.Sweep) float64 {
	switch {
	case s.Forecast == nil || o.Recheck != nil:
		return 0
	case o.CRT:
		return passesWorth(s)
	case o.Modulus != nil:
		return min(s.Nanos/500, passesWorth(s))
	}
	return 0
}

const (
	widestModulus = 64
	// recheckBits is the least length of the product of a recount's random primes.
	recheckBits = 60
)

// usualModuli returns those of the method that is asked for.
func (o *Options) usualModuli(boundBits int) ([]*big.Int, error) {
	switch {
	case o.Modulus != nil:
		return []*big.Int{o.Modulus}, nil
	case o.CRT || o.Recheck != nil:
		return o.primes(widestModulus, boundBits)
	}
	return nil, nil
}

// primes returns those of up to a width that do the job in passes, or nil if there are too few.
func (o *Options) primes(width, boundBits int) ([]*big.Int, error) {
	switch {
	case o.Recheck != nil:
		// A count with one wrong pass is still right modulo its other primes.
		var taken []*big.Int
		for _, modulus := range o.Recheck.Moduli {
			taken = append(taken, modulus.Big())
		}
		return modular.RandomPrimes(min(width, recheckBits+1), recheckBits, taken)
	case o.CRT:
		return modular.PrimesOf(width, boundBits, 1), nil
	}
	return modular.PrimesOf(width, boundBits, 0), nil
}

// withModuli returns a copy of a manifest. An exact one becomes a count by remainders.
func withModuli(m *rundir.Manifest, moduli []*big.Int) *rundir.Manifest {
	m = new(*m)
	m.Moduli = nil
	for _, modulus := range moduli {
		m.Moduli = append(m.Moduli, result.NewNumber(modulus))
	}
	if m.Method == rundir.MethodExact && moduli != nil {
		m.Method, m.Asked = rundir.MethodCRT, m.Method
	}
	return m
}

// identity is the same for jobs that one directory serves. Counts do not depend on the
// order of a box's axes, but the labels of configurations do.
func (o *Options) identity(job result.Job) (string, error) {
	identity, err := instance.Identity(job, true)
	if o.KeepSteps {
		identity += fmt.Sprint(job.Graph.Shape, job.Graph.Periodic)
	}
	return identity, err
}
