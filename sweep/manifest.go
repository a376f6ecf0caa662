package sweep

import (
	"context"
	"crypto/rand"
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

func (o *Options) method() string {
	method := "exact"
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
		return fmt.Sprintf("recheck of sweep %s, %s", o.Recheck.OrderDigest, method)
	}
	return method
}

// newManifest plans a job; see plan.Request for hopeless.
func newManifest(ctx context.Context, job result.Job, q question, o *Options, hopeless float64) (m *rundir.Manifest, s plan.Sweep, err error) {
	m = &rundir.Manifest{Job: job, Method: o.method(), BoundBits: 1}
	_, m.WrapsShort = job.Graph.WithoutShortWraps()
	if p := q.problem; p != nil {
		if s, err = q.choose(ctx, o, hopeless); err != nil {
			return nil, s, err
		}
		m.Scope, m.Order, m.BoundBits = q.scope, s.Whole, bound.Bits(bound.Problem{Adj: p.Adj, Rule: &p.Rule, Order: s.Whole.Vertices, Series: p.Series()}, o.boundNanos(s))
		m.BoundBits += int(m.FreeDirections(q.scope.Hi))
		if m.Turn = s.Turn; m.Turn != nil {
			m.Half = seal.Digest(s.Order)
		}
	}
	var moduli []*big.Int
	switch {
	case o.CRT:
		moduli = modular.Primes(m.BoundBits, 1)
	case o.Modulus != nil:
		moduli = []*big.Int{o.Modulus}
	case o.Recheck != nil:
		prime, err := rand.Prime(rand.Reader, 61)
		if err != nil {
			return nil, s, err
		}
		moduli = []*big.Int{prime}
	}
	for _, modulus := range moduli {
		m.Moduli = append(m.Moduli, result.NewNumber(modulus))
	}
	return m, s, nil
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

// boundNanos returns the time that a tight bound is worth. It spares passes, here or in a later combine.
func (o *Options) boundNanos(s plan.Sweep) float64 {
	const least, most = 2e6, 1e9
	switch {
	case o.CRT:
		return min(max(least, s.Nanos/20), most)
	case o.Modulus != nil && o.Recheck == nil:
		return min(s.Nanos/500, most)
	}
	return 0
}
