package rundir

import (
	"encoding/json"
	"errors"
	"math/big"

	"github.com/hamsweep/hamsweep/internal/instance"
	"github.com/hamsweep/hamsweep/internal/interval"
	"github.com/hamsweep/hamsweep/internal/rule"
	"github.com/hamsweep/hamsweep/internal/seal"
	"github.com/hamsweep/hamsweep/result"
	"github.com/hamsweep/hamsweep/sweep/internal/plan"
)

// A Manifest is all that is fixed when a run starts: enough to finish it
// without planning it again. It is job.json, and a copy is in each snapshot.
type Manifest struct {
	Job   result.Job `json:"job"`
	Scope rule.Scope `json:"scope"`
	// Order is nil if there is nothing to sweep.
	Order *plan.Order `json:"order,omitempty"`
	// Turn is set if only half of the order is swept. Half is then a digest of the
	// order that is made from the two, on which the states depend.
	Turn *plan.Turn `json:"turn,omitempty"`
	Half string     `json:"half,omitempty"`
	// Readings correct the forecast, if a trial sweep was made.
	Readings []plan.Reading `json:"readings,omitempty"`
	// Method is "exact", "modulo M", "crt", "recheck ..." or "steps kept". A directory belongs
	// to one job by one method.
	Method string `json:"method"`
	// Asked is the method that was asked for, if the disk had room only for this one.
	Asked string `json:"asked,omitempty"`
	// Spread is set once the run has further drives.
	Spread bool `json:"spread,omitempty"`
	// Moduli has one for each pass over the graph; an exact count has none.
	Moduli    []*result.Number `json:"moduli,omitempty"`
	BoundBits int              `json:"bound_bits"`
	// WrapsShort is set if the graph has edges round an axis of length 1 or 2. In
	// format 1 it had none: such a job is read as that of the graph without them,
	// and StoredAs is the name that it had.
	WrapsShort bool   `json:"wraps_short,omitempty"`
	StoredAs   string `json:"stored_as,omitempty"`
}

// UnmarshalJSON implements [json.Unmarshaler].
func (m *Manifest) UnmarshalJSON(data []byte) error {
	type members Manifest
	err := json.Unmarshal(data, (*members)(m))
	if counted, differs := m.Job.Graph.WithoutShortWraps(); differs && !m.WrapsShort {
		m.StoredAs, m.Job.Graph = m.Job.Graph.String(), counted
	}
	return err
}

const (
	// MethodExact is the method of one pass with whole weights.
	MethodExact = "exact"
	// MethodCRT is the method of a count put together from residues.
	MethodCRT = "crt"
	// MethodKeep is that of an exact and whole sweep that keeps all its steps. Its last
	// snapshot stays, in place of a file of results.
	MethodKeep = "steps kept"
)

// Restore returns the problem and the sweep of a stored manifest.
func (m *Manifest) Restore() (*plan.Problem, plan.Sweep, error) {
	if m.Order == nil {
		return nil, plan.Sweep{}, nil
	}
	in, err := instance.New(m.Job)
	if err != nil {
		return nil, plan.Sweep{}, err
	}
	p := NewProblem(in, m.Scope)
	if err := m.Order.Check(p); err != nil {
		return nil, plan.Sweep{}, err
	}
	s, err := plan.Predict(p, m.Order, m.Turn)
	if err == nil && m.Turn != nil && seal.Digest(s.Order) != m.Half {
		err = errors.New("its half of the sweep is not the one that its symmetry gives")
	}
	if err != nil {
		return nil, s, err
	}
	return s.Problem, s.Corrected(m.Readings), nil
}

// digest leaves out what no state depends on. A release that does not know it drops it from its snapshots.
func (m *Manifest) digest() string {
	if m == nil {
		return ""
	}
	plain := *m
	plain.Readings, plain.Asked, plain.Spread, plain.Job.Index = nil, "", false, nil
	return seal.Digest(plain)
}

// Swept returns how many of the graph's vertices lie before a cut.
func (m *Manifest) Swept(cut int) int {
	if m.Turn != nil {
		if p, _, err := m.Restore(); err == nil {
			return p.Swept(cut)
		}
	}
	return cut
}

// Format returns the version that a release must read to go on with the run.
func (m *Manifest) Format() int {
	if m.Spread || m.Passes() > 1 && m.Method != MethodCRT {
		return 5
	}
	if m.Order != nil && m.Order.Rim {
		return max(3, m.Job.Format())
	}
	return max(seal.CommonFormat, m.Job.Format())
}

// FreeDirections returns the power of 2 by which the sweep's count of k chains falls short of the job's.
func (m *Manifest) FreeDirections(k int) uint {
	if m.Scope.Oriented {
		return 0
	}
	return uint(instance.FreeDirections(m.Job, k))
}

// Passes returns how many times the graph is swept.
func (m *Manifest) Passes() int { return max(1, len(m.Moduli)) }

// Modulus returns that of a pass, or nil if it is exact.
func (m *Manifest) Modulus(pass int) *big.Int {
	if m.Moduli == nil {
		return nil
	}
	return m.Moduli[pass].Big()
}

// Product returns the modulus of the counts that the passes give together, or nil if those are exact.
func (m *Manifest) Product() *big.Int {
	if m.Moduli == nil || m.Method == MethodCRT {
		return nil
	}
	product := big.NewInt(1)
	for _, modulus := range m.Moduli {
		product.Mul(product, modulus.Big())
	}
	return product
}

// WordBits returns the length of the moduli, or 0 if the count is exact.
func (m *Manifest) WordBits() int {
	if m.Moduli == nil {
		return 0
	}
	return min(64, m.Modulus(0).BitLen())
}

func (m *Manifest) String() string {
	text := m.Job.String()
	if m.Method != MethodExact {
		text += " (" + m.Method + ")"
	}
	if m.StoredAs != "" {
		text += " (stored as " + m.StoredAs + " by a release that did not wrap axes of length 1 or 2)"
	}
	return text
}

// NewProblem returns what the engine counts for a job.
func NewProblem(in *instance.Instance, s rule.Scope) *plan.Problem {
	p := &plan.Problem{Adj: in.Adj, Rule: rule.New(in, s), Period: len(in.Adj)}
	if far := in.Far; far != nil {
		p.Branches = &plan.Branches{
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
