package verify

import (
	"cmp"
	"fmt"
	"maps"
	"math/big"
	"slices"
	"sync"

	"github.com/hamsweep/hamsweep/internal/instance"
	"github.com/hamsweep/hamsweep/internal/modular"
	"github.com/hamsweep/hamsweep/result"
)

// A cell names a count: C_k, or its part with one value of the statistic.
type cell struct{ order, value int }

// allValues is the value of the cell that is all of C_k.
const allValues = -1

func total(order int) cell { return cell{order, allValues} }

// A knowledge is what several results for one graph say together.
type knowledge struct {
	results  []result.Result
	job      result.Job
	vertices int
	orders   []int
	// built is the job with its graph, for the checks that only read it.
	built func() (*instance.Instance, error)
	// values has, for each order, those of the statistic that some result lists. The other parts are 0.
	values  map[int][]int
	classes map[cell]modular.Class
	whole   map[int]bool // some result gives the counts of the order themselves
	bounds  map[int]int  // in bits, where a result gives one
	// conflict is the first contradiction among the results.
	conflict error
	effort   *effort
	// passedOver is set if the checks whose cost grows with the graph are left out.
	passedOver bool
}

// An effort is what the checks have spent on one graph, or on the members of a series from the shortest up.
// It is bounded, since building every member would take a time that grows as the square of the series.
type effort struct {
	vertices    int
	bruteGaveUp bool
}

// allow charges the graph to an effort, and passes it over if that is spent.
func (k *knowledge) allow(e *effort) {
	const mostVertices = 1 << 19
	k.effort, k.passedOver = e, e.vertices > mostVertices
	e.vertices += k.vertices
}

// graph returns the job with its graph, or else the outcome of a check that needs it.
func (k *knowledge) graph() (*instance.Instance, Check) {
	if _, _, err := k.job.Graph.Size(); err != nil {
		return nil, skipped("the graph is too large to build")
	} else if k.passedOver {
		return nil, skipped(onlyShorter)
	}
	in, err := k.built()
	if err != nil {
		return nil, failed("its job has no meaning: %v", err)
	}
	return in, Check{}
}

const onlyShorter = "it is made on the shorter members of a long series"

func pool(results []result.Result) *knowledge {
	k := &knowledge{
		results: results, job: results[0].Job, vertices: results[0].Vertices,
		values: map[int][]int{}, classes: map[cell]modular.Class{}, whole: map[int]bool{}, bounds: map[int]int{},
	}
	k.built = sync.OnceValues(func() (*instance.Instance, error) { return instance.New(k.job) })
	for _, r := range results {
		for order := range r.Counts {
			values := slices.Concat(k.values[order], r.Split[order].Orders())
			k.values[order] = slices.Compact(slices.Sorted(slices.Values(values)))
		}
	}
	k.orders = slices.Sorted(maps.Keys(k.values))
	// Exact results come first, so that residues have only to agree with them.
	for _, exact := range []bool{true, false} {
		for _, r := range results {
			if (r.Modulus == nil) == exact {
				k.learn(r)
			}
		}
	}
	for _, c := range k.cells(k.orders...) {
		if bound := k.bounds[c.order]; bound > 0 && k.classes[c].Residue.BitLen() > bound && k.conflict == nil {
			k.conflict = fmt.Errorf("no %s below the proven bound of 2^%d fits the results", k.name(c), bound)
		}
	}
	return k
}

// cells returns the cells that the results give of some orders.
func (k *knowledge) cells(orders ...int) (cells []cell) {
	for _, order := range orders {
		cells = append(cells, total(order))
		for _, value := range k.values[order] {
			cells = append(cells, cell{order, value})
		}
	}
	return cells
}

func (k *knowledge) name(c cell) string {
	if c.value == allValues {
		return fmt.Sprint("C_", c.order)
	}
	return fmt.Sprintf("C_%d with %s %d", c.order, k.job.By, c.value)
}

// countIn returns what a result has in a cell.
func countIn(r result.Result, c cell) *big.Int {
	if c.value == allValues {
		return cmp.Or(r.Counts[c.order], new(big.Int))
	}
	return cmp.Or(r.Split[c.order][c.value], new(big.Int))
}

// cellsIn returns the cells that a result lists.
func cellsIn(r result.Result) (cells []cell) {
	for _, order := range r.Counts.Orders() {
		cells = append(cells, total(order))
		for _, value := range r.Split[order].Orders() {
			cells = append(cells, cell{order, value})
		}
	}
	return cells
}

func (k *knowledge) learn(r result.Result) {
	for _, order := range r.Counts.Orders() {
		if r.BoundBits > 0 && (k.bounds[order] == 0 || r.BoundBits < k.bounds[order]) {
			k.bounds[order] = r.BoundBits
		}
		k.whole[order] = k.whole[order] || r.Modulus == nil
		for _, c := range k.cells(order) {
			if !k.meet(c, modular.Class{Residue: countIn(r, c), Modulus: r.Modulus.Big()}) && k.conflict == nil {
				k.conflict = fmt.Errorf("the results contradict each other on %s", k.name(c))
			}
		}
	}
}

// meet adds what a result gives for a cell, and reports whether that fits what is known.
func (k *knowledge) meet(c cell, given modular.Class) bool {
	known, ok := k.classes[c]
	switch {
	case !ok:
		k.classes[c] = given
		return true
	case given.Modulus == nil:
		return given.Residue.Cmp(known.Residue) == 0
	case k.whole[c.order]:
		return congruent(known.Residue, given)
	}
	both, err := known.Meet(given)
	if err == nil {
		k.classes[c] = both
	}
	return err == nil
}

func congruent(x *big.Int, c modular.Class) bool {
	return new(big.Int).Mod(x, c.Modulus).Cmp(c.Residue) == 0
}

// class returns what is known of a cell of an order that the results have.
func (k *knowledge) class(c cell) modular.Class {
	if known, listed := k.classes[c]; listed {
		return known
	}
	return modular.Class{Residue: new(big.Int), Modulus: k.classes[total(c.order)].Modulus}
}

// exact returns C_order if the results pin it down, with all its parts, and else nil.
func (k *knowledge) exact(order int) *big.Int {
	if c, ok := k.classes[total(order)]; ok && (k.whole[order] || k.bounds[order] > 0 && c.Modulus.BitLen() > k.bounds[order]) {
		return c.Residue
	}
	return nil
}

func (k *knowledge) has(order int) bool { return k.classes[total(order)].Residue != nil }

// allows reports whether a cell of an order that the results have can be x.
func (k *knowledge) allows(c cell, x *big.Int) bool {
	if k.exact(c.order) != nil {
		return k.class(c).Residue.Cmp(x) == 0
	}
	return congruent(x, k.class(c))
}
