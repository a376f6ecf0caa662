package rundir

import (
	"errors"
	"math/big"

	"github.com/hamsweep/hamsweep/internal/preset"
	"github.com/hamsweep/hamsweep/internal/seal"
	"github.com/hamsweep/hamsweep/result"
	"github.com/hamsweep/hamsweep/sweep/internal/boxes"
	"github.com/hamsweep/hamsweep/sweep/internal/cuts"
	"github.com/hamsweep/hamsweep/sweep/internal/dfs"
	"github.com/hamsweep/hamsweep/sweep/internal/forecast"
	"github.com/hamsweep/hamsweep/sweep/internal/method"
	"github.com/hamsweep/hamsweep/sweep/internal/problem"
)

// A Manifest is a job, its goal and its method: enough to finish it without planning it
// again. It is job.json, and a copy is in each snapshot. stored.go has its form there.
type Manifest struct {
	Job       result.Job
	Scope     preset.Scope
	Reduction problem.Reduction
	Goal      problem.Goal
	// Order is nil if there is nothing to sweep, and Turn is set if only half of it is swept.
	Order *cuts.Order
	Turn  *cuts.Turn
	// Search is set if the method is one, and Boxes if it is the finite-lattice method.
	Search *dfs.Plan
	Boxes  bool
	// Readings, Moduli and BoundBits are copied from the method.
	Readings  []forecast.Reading
	Moduli    []*big.Int
	BoundBits int
	// Revision counts the changes of the method. Pinned is set if the sweep was asked for, and may not change.
	Revision int
	Pinned   bool
	// Disk is the cap that the run was last given, or 0.
	Disk int64
	// Spread is set once the run has further drives.
	Spread bool
	// StoredAs is the name that the graph had in format 1, if that named another.
	StoredAs string

	// half is a digest of the order that is made from Order and Turn, on which the states depend.
	half string
}

// NewManifest returns the manifest of a job by a method, where the method is zero if there is nothing to sweep.
func NewManifest(p *problem.Problem, goal problem.Goal, by method.Method) *Manifest {
	m := &Manifest{Job: p.Job, Goal: goal}
	if m.setMethod(by); m.Counts() {
		m.Scope, m.Reduction = p.Scope, p.Reduction
	}
	return m
}

func (m *Manifest) setMethod(by method.Method) {
	m.Order, m.Turn, m.Readings, m.Moduli, m.BoundBits, m.half = by.Sweep.Whole, by.Sweep.Turn, by.Readings, by.Moduli, by.BoundBits, ""
	m.Search, m.Boxes = by.Search, by.Boxes != nil
	if m.Turn != nil {
		m.half = digestOf(by.Sweep.Order)
	}
}

// Counts reports whether the job has anything to count.
func (m *Manifest) Counts() bool { return m.Order != nil || m.Search != nil || m.Boxes }

// OrderName returns the name of the sweep or other method, and a digest that identifies it. Both are empty if there is nothing to count.
func (m *Manifest) OrderName() (name, digest string) {
	switch {
	case m.Order != nil:
		return m.Order.Name, m.Order.Digest()
	case m.Search != nil:
		return m.Search.Name(), seal.Digest(m.Search.Name())[:16]
	case m.Boxes: // a recount takes another sweep of each box
		return boxes.Name, seal.Digest([]any{boxes.Name, m.Goal.Counted.Digest})[:16]
	}
	return "", ""
}

// Revised returns the manifest of the same run by another method.
func (m *Manifest) Revised(by method.Method) *Manifest {
	revised := *m
	revised.setMethod(by)
	revised.Revision++
	return &revised
}

// revises reports whether a manifest is a later one of the same run.
func (m *Manifest) revises(earlier *Manifest) bool {
	return m != nil && m.Revision > earlier.Revision && seal.Digest(m.Job) == seal.Digest(earlier.Job) && GoalName(m.Goal) == GoalName(earlier.Goal)
}

// Restore returns the problem and the method, which has no price yet, nor any boxes.
func (m *Manifest) Restore() (p *problem.Problem, by method.Method, err error) {
	by = method.Method{Readings: m.Readings, Moduli: m.Moduli, BoundBits: m.BoundBits, Search: m.Search}
	if !m.Counts() {
		return &problem.Problem{Job: m.Job}, by, nil
	}
	if p, err = problem.Stored(m.Job, m.Scope, m.Reduction); err == nil && p.Swept == nil {
		err = errors.New("it has an order, and nothing to sweep")
	}
	if err == nil && m.Order == nil {
		return p, by, nil
	}
	if err == nil {
		err = m.Order.Check(p.Swept)
	}
	if err == nil {
		by.Sweep, err = forecast.Predict(p.Swept, m.Order, m.Turn)
	}
	if err == nil && m.Turn != nil && digestOf(by.Sweep.Order) != m.half {
		err = errors.New("its half of the sweep is not the one that its symmetry gives")
	}
	if err != nil {
		return nil, by, err
	}
	by.Sweep = by.Sweep.Corrected(m.Readings)
	return p, by, nil
}

// digest leaves out what no state depends on. A release that does not know it drops it from its snapshots.
func (m *Manifest) digest() string {
	if m == nil {
		return ""
	}
	plain := m.stored()
	plain.Readings, plain.Method, plain.Spread, plain.Disk, plain.Job.Index = nil, "", false, 0, nil
	return seal.Digest(plain)
}

// Passes returns how many times the graph is swept.
func (m *Manifest) Passes() int { return max(1, len(m.Moduli)) }

// Modulus returns the modulus of a pass, or nil if it is exact.
func (m *Manifest) Modulus(pass int) *big.Int {
	if m.Moduli == nil {
		return nil
	}
	return m.Moduli[pass]
}

// Product returns the modulus of the counts that the passes give together, or nil if those are exact.
func (m *Manifest) Product() *big.Int {
	if m.Moduli == nil || !m.Goal.Residues() {
		return nil
	}
	product := big.NewInt(1)
	for _, modulus := range m.Moduli {
		product.Mul(product, modulus)
	}
	return product
}

func (m *Manifest) String() string {
	text := m.Job.String()
	if m.Goal.Kind != problem.Exact {
		text += " (" + GoalName(m.Goal) + ")"
	}
	if m.StoredAs != "" {
		text += " (stored as " + m.StoredAs + " by a release that did not wrap axes of length 1 or 2)"
	}
	return text
}
