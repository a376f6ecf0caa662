package instance

import (
	"cmp"
	"encoding/json"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/hamsweep/hamsweep/internal/seal"
	"github.com/hamsweep/hamsweep/internal/weighing"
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
		parts = append(parts, lo, hi, job.Series && job.Dimers())
	}
	terms, err := TermsOf(job)
	if err != nil {
		return "", err
	}
	if !job.Hamiltonian() || job.By != "" {
		parts = append(parts, hashedTerms(terms), job.Loops, job.By, job.Dimers() && terms.Vacancies.Most > 0)
	}
	if w, err := weighing.Of(job); err != nil {
		return "", err
	} else if w != nil {
		parts = append(parts, "weighed", fmt.Sprint(w.Edge.Num, w.Edge.Den, w.Bend.Num, w.Bend.Den, w.Loop.Num, w.Loop.Den, w.Contact.Num, w.Contact.Den, w.Denominator()))
	}
	if job.Directed {
		parts = append(parts, "directed")
	}
	if job.UpToSymmetry {
		parts = append(parts, "up to symmetry")
	}
	if spec.Infinite > 0 {
		return seal.Digest(append(parts, "infinite", spec.Infinite)), nil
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
	if f := in.Weighing.On(in.Graph, in.Adj); f != nil && f.Edges != nil {
		parts = append(parts, fmt.Sprint(f.Edges)) // which is in order of edge
	}
	if in.HasSides() || in.Visits != nil || in.TwoCycles != nil {
		parts = append(parts, in.Sides, in.Visits, in.TwoCycles)
	}
	if job.Measures(result.ByContacts) { // a forbidden edge may still be one
		parts = append(parts, in.Forbidden)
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

// Questions numbers jobs from 0, with one number for all that have the same [Identity]. That can take building
// a job's graph, so it is found only for jobs that differ and have as many vertices.
type Questions struct {
	// Orders is as for Identity.
	Orders bool

	asked      int
	firstOf    map[int]*firstOfSize // by the number of vertices
	byIdentity map[string]int
}

type firstOfSize struct {
	job        result.Job
	number     int
	identified bool
}

// Number returns the number of a job's question. A new question gets the next one.
func (q *Questions) Number(job result.Job) (int, error) {
	vertices, err := job.Graph.Vertices()
	if err != nil {
		return 0, err
	}
	if q.firstOf == nil {
		q.firstOf, q.byIdentity = map[int]*firstOfSize{}, map[string]int{}
	}
	first := q.firstOf[vertices]
	if first == nil {
		q.firstOf[vertices] = &firstOfSize{job: job, number: q.asked}
		q.asked++
		return q.asked - 1, nil
	} else if reflect.DeepEqual(job, first.job) {
		return first.number, nil
	}
	if !first.identified {
		identity, err := Identity(first.job, q.Orders)
		if err != nil {
			return 0, err
		}
		q.byIdentity[identity], first.identified = first.number, true
	}
	identity, err := Identity(job, q.Orders)
	if _, known := q.byIdentity[identity]; !known && err == nil {
		q.byIdentity[identity] = q.asked
		q.asked++
	}
	return q.byIdentity[identity], err
}

// hashedTerms spells out the ranges of a job, since the names of stored folders hold their digest.
func hashedTerms(t Terms) json.RawMessage {
	return fmt.Appendf(nil, `{"Vacancies":{"Least":%d,"Most":%d},"Length":{"Least":%d,"Most":%d},"Only":{"Least":%d,"Most":%d}}`,
		t.Vacancies.Least, t.Vacancies.Most, t.Length.Least, t.Length.Most, t.Only.Least, t.Only.Most)
}
