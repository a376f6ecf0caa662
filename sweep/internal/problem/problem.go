// Package problem holds what a run is asked: a job, which is read once into a [Problem], and a [Goal].
package problem

import (
	"fmt"
	"math"

	"github.com/hamsweep/hamsweep/internal/instance"
	"github.com/hamsweep/hamsweep/internal/interval"
	"github.com/hamsweep/hamsweep/internal/preset"
	"github.com/hamsweep/hamsweep/internal/symmetry"
	"github.com/hamsweep/hamsweep/result"
	"github.com/hamsweep/hamsweep/sweep/internal/bound"
	"github.com/hamsweep/hamsweep/sweep/internal/cuts"
	"github.com/hamsweep/hamsweep/sweep/internal/dfs"
	"github.com/hamsweep/hamsweep/sweep/internal/refusal"
)

// A Problem is a job as the engine takes it.
type Problem struct {
	Job result.Job
	// Instance is nil if the shape alone shows that every count is zero. It lacks what the Reduction has dropped.
	Instance  *instance.Instance
	Scope     preset.Scope
	Reduction Reduction
	// Swept is what the engine counts, or nil if every count is zero for a simple cause. Zeros says why counts are left out of it.
	Swept *cuts.Problem
	Zeros string
	// Group has the symmetries of a job that is up to symmetry.
	Group symmetry.Group

	// boundBits is the best bound so far, and boundNanos the time that it was given.
	boundBits  int
	boundNanos float64
}

// New reads a job. It leaves out the counts that are plainly zero, and the part of the graph that no configuration can use.
func New(job result.Job) (*Problem, error) {
	p, err := read(job)
	if err == nil && p.isCounted() {
		p.reduce(findReduction(p.Instance))
	}
	return p, err
}

// Unreduced is New, but keeps the whole graph.
func Unreduced(job result.Job) (*Problem, error) {
	p, err := read(job)
	if err == nil && p.isCounted() {
		p.reduce(Reduction{})
	}
	return p, err
}

// Stored is New for a stored run, which keeps the scope and the reduction that it began with.
func Stored(job result.Job, scope preset.Scope, r Reduction) (*Problem, error) {
	p := &Problem{Job: job, Scope: scope}
	if err := p.resolve(); err != nil {
		return nil, err
	}
	if p.isCounted() {
		p.reduce(r)
	}
	return p, nil
}

func read(job result.Job) (*Problem, error) {
	p := &Problem{Job: job, Zeros: preset.ZeroByShape(job)}
	if p.Zeros != "" {
		return p, nil
	} else if err := p.resolve(); err != nil {
		return nil, err
	}
	p.Scope, p.Zeros = preset.ScopeOf(p.Instance)
	return p, nil
}

func (p *Problem) resolve() (err error) {
	if p.Instance, err = instance.New(p.Job); err == nil && p.Job.UpToSymmetry {
		p.Group, err = symmetry.Of(p.Instance.Graph)
	}
	if err != nil {
		return refusal.Of(err)
	}
	return nil
}

// isCounted reports whether the scope has any count.
func (p *Problem) isCounted() bool {
	return p.Instance != nil && (p.Job.Series || p.Scope.Lo <= p.Scope.Hi)
}

// reduce applies a reduction, and finds what is left to count.
func (p *Problem) reduce(r Reduction) {
	if p.Reduction = r; r.Edges != nil {
		whole := len(p.Instance.Adj)
		p.Instance = p.Instance.Within(r.usable(p.Instance.Adj))
		p.Reduction.Dropped = whole - len(p.Instance.Adj)
		if len(p.Instance.Adj) < 2 || p.Instance.Vacancies.Most < 0 {
			p.Zeros = fmt.Sprintf("there is none: %d of its %d vertices lie on no such path or loop", p.Reduction.Dropped, whole)
			return
		}
	}
	p.Swept = toSweep(p.Instance, p.Scope)
}

// MayBeSwept reports whether a sweep can count the problem.
func (p *Problem) MayBeSwept() bool { return p.Instance.UnitCell == nil && !p.Swept.CountsContacts() }

// Searched returns the problem as a search takes it.
func (p *Problem) Searched() dfs.Problem {
	searched := dfs.Problem{Adj: p.Swept.Adj, Rule: &p.Swept.Rule, Graph: p.Instance.Graph, UnitCell: p.Instance.UnitCell}
	if w := p.Instance.Weighing; w != nil {
		searched.Sites, searched.MostContacts = w.Sites, w.MostContacts
	}
	return searched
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

// BoundBits proves a bound on the counts, and spends about `nanos` ns on tightening it along an order of the vertices.
func (p *Problem) BoundBits(order []int, nanos float64) int {
	if p.boundBits > 0 && nanos <= 2*p.boundNanos {
		return p.boundBits
	}
	loose := p.Swept.Rule
	if p.Swept.Branches != nil { // each member has its far side elsewhere
		loose.Ends, loose.Required, loose.Sides, loose.Visits = nil, nil, [2][]int{}, nil
	}
	bits := bound.Bits(bound.Problem{Adj: p.Swept.Adj, Rule: &loose, Order: order, Series: p.Swept.Series()}, nanos)
	bits += int(math.Ceil(p.Instance.Weighing.Bits()))
	p.boundBits, p.boundNanos = bits+int(FreeDirections(p.Job, p.Scope, p.Scope.Hi)), nanos
	return p.boundBits
}
