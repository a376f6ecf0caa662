package instance

import (
	"cmp"
	"slices"
	"strings"

	"github.com/hamsweep/hamsweep/internal/seal"
	"github.com/hamsweep/hamsweep/result"
)

// Identity returns a digest that is the same for jobs that ask the same
// question, whatever the file's name, the spelling of the orders or, in a
// plain box, the order of the axes. With orders unset it ignores the orders.
func Identity(job result.Job, orders bool) (string, error) {
	spec := job.Graph
	vertices, err := spec.Vertices()
	if err != nil {
		return "", err
	}
	lo, hi, err := job.Orders(vertices)
	if err != nil {
		return "", err
	}
	var axes []int // twice the length, and 1 more if it wraps
	for axis, n := range spec.Shape {
		axes = append(axes, 2*n)
		if spec.Wraps(axis) {
			axes[axis]++
		}
	}
	parts := []any{cmp.Or(spec.Lattice, "square"), spec.Holes, job.Series}
	if orders {
		parts = append(parts, lo, hi, job.Series && job.Chains == "dimers")
	}
	terms, err := TermsOf(job)
	if err != nil {
		return "", err
	}
	if !job.Hamiltonian() || job.By != "" {
		parts = append(parts, terms, job.Loops, job.By, job.Chains == "dimers" && terms.Vacancies.Most > 0)
	}
	if job.Directed {
		parts = append(parts, "directed")
	}
	if job.UpToSymmetry {
		parts = append(parts, "up to symmetry")
	}
	if spec.Shape != nil && !Constrained(job) {
		if spec.Holes == nil && !job.Series && spec.Traits().AxesAlike {
			axes = slices.DeleteFunc(axes, func(n int) bool { return n == 2 })
			slices.Sort(axes)
		}
		return seal.Digest(append(parts, axes)), nil
	}
	in, err := New(job)
	if err != nil {
		return "", err
	}
	for v := 0; job.By == result.ByWeight && v < vertices; v++ {
		for _, w := range in.Adj[v] {
			parts = append(parts, in.Graph.Weight(v, w))
		}
	}
	if job.Directed {
		parts = append(parts, slices.Sorted(slices.Values(in.Starts)), in.ways())
	}
	if hi > 1 && in.Pairs != nil { // a lone path joins its ends anyway
		parts = append(parts, in.Pairs)
	}
	return seal.Digest(append(parts, axes, spec.Labels, in.Adj, in.Ends, in.Required)), nil
}

// ways has a character for each end of each edge, which says whether it leads away.
func (in *Instance) ways() string {
	var ways strings.Builder
	for u, neighbours := range in.Adj {
		for _, v := range neighbours {
			if in.Leads(u, v) {
				ways.WriteByte('>')
			} else {
				ways.WriteByte('-')
			}
		}
	}
	return ways.String()
}
