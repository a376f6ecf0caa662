// Package problem holds what a run is asked: a job, which is read once into a [Problem], and a [Goal].
package problem

import (
	"github.com/hamsweep/hamsweep/internal/instance"
	"github.com/hamsweep/hamsweep/internal/interval"
	"github.com/hamsweep/hamsweep/internal/preset"
	"github.com/hamsweep/hamsweep/internal/symmetry"
	"github.com/hamsweep/hamsweep/result"
	"github.com/hamsweep/hamsweep/sweep/internal/bound"
	"github.com/hamsweep/hamsweep/sweep/internal/cuts"
	"github.com/hamsweep/hamsweep/sweep/internal/refusal"
)

// A Problem is a job as the engine takes it.
type Problem struct {
	Job result.Job
	// Instance is nil if the shape alone shows that every count is zero.
	Instance *instance.Instance
	Scope    preset.Scope
	// Swept is what the engine counts, or nil if every count is zero for a simple cause. Zeros says why counts are left out of it.
	Swept *cuts.Problem
	Zeros string
	// Group has the symmetries of a job that is up to symmetry.
	Group symmetry.Group

	// boundBits is the best bound so far, and boundNanos the time that it was given.
	boundBits  int
	boundNanos float64
}

// New reads a job, and leaves out the counts that are plainly zero.
func New(job result.Job) (*Problem, error) { return WithScope(job, nil) }

// WithScope is New for a stored run, which keeps the scope that it began with unless that is nil.
func WithScope(job result.Job, scope *preset.Scope) (p *Problem, err error) {
	p = &Problem{Job: job}
	if p.Zeros = preset.ZeroByShape(job); p.Zeros != "" && scope == nil {
		return p, nil
	}
	if p.Instance, err = instance.New(job); err == nil && job.UpToSymmetry {
		p.Group, err = symmetry.Of(p.Instance.Graph)
	}
	if err != nil {
		return nil, refusal.Of(err)
	}
	if scope != nil {
		p.Scope, p.Zeros = *scope, ""
	} else {
		p.Scope, p.Zeros = preset.ScopeOf(p.Instance)
	}
	if job.Series || p.Scope.Lo <= p.Scope.Hi {
		p.Swept = toSweep(p.Instance, p.Scope)
	}
	return p, nil
}

// toSweep returns what the engine counts for a job. Stored states depend on it.
func toSweep(in *instance.Instance, s preset.Scope) *cuts.Problem {
	p := &cuts.Problem{Adj: in.Adj, Rule: preset.New(in, s), Period: len(in.Adj)}
	if far := in.Far; far != nil {
		p.Branches = &cuts.Branches{
			First: far.First, Last: far.Last, Lead: far.Depth + in.Job.Graph.Traits().Reach,
			Starts: in.Starts, Finishes: in.Finishes, Barred: far.Barred,
		}
	} else {
		p.Adj = p.Usable(p.Adj)
	}
	if p.MostVacancies() < interval.Unbounded { // else the colours rule nothing out
		p.Colour, _ = in.Colours()
	}
	if in.Job.Series {
		shape := in.Shape()
		p.Period /= shape[len(shape)-1]
	}
	return p
}

// FreeDirections returns the power of 2 by which the sweep's count of k chains falls short of the job's.
func FreeDirections(job result.Job, s preset.Scope, k int) uint {
	if s.Oriented {
		return 0
	}
	return uint(instance.FreeDirections(job, k))
}

// BoundBits proves a bound on the counts, and takes about so many ns to tighten it along an order.
func (p *Problem) BoundBits(order *cuts.Order, nanos float64) int {
	if p.boundBits > 0 && nanos <= 2*p.boundNanos {
		return p.boundBits
	}
	loose := p.Swept.Rule
	if p.Swept.Branches != nil { // each member has its far side elsewhere
		loose.Ends, loose.Required = nil, nil
	}
	bits := bound.Bits(bound.Problem{Adj: p.Swept.Adj, Rule: &loose, Order: order.Vertices, Series: p.Swept.Series()}, nanos)
	p.boundBits, p.boundNanos = bits+int(FreeDirections(p.Job, p.Scope, p.Scope.Hi)), nanos
	return p.boundBits
}
