package verify

import (
	"fmt"
	"math/big"
	"slices"
	"strings"
	"sync"

	"github.com/hamsweep/hamsweep/internal/instance"
	"github.com/hamsweep/hamsweep/internal/published"
	"github.com/hamsweep/hamsweep/internal/weighing"
	"github.com/hamsweep/hamsweep/result"
)

// quickChecks cost next to nothing.
var quickChecks = []struct {
	name string
	run  func(*knowledge) Check
}{
	{"checksum", checkFiles},
	{"across moduli", checkAgreement},
	{"size", checkSize},
	{"parity", checkParity},
	{"pieces", checkPieces},
	{"C_1 >= V C_0", checkOpenedCircuits},
	{"symmetry", checkSymmetry},
	{"Kasteleyn", checkKasteleyn},
	{"brute force", checkBruteForce},
	{"published", checkPublished},
}

func checkFiles(k *knowledge) Check {
	sealed := 0
	for _, r := range k.results {
		lo, hi, err := r.Job.Orders(r.Vertices)
		orders := r.Counts.Orders()
		switch {
		case r.Altered:
			return failed("a result was changed after it was written: it does not match its checksum")
		case r.Check() != nil:
			return failed("a result contradicts itself: %v", r.Check())
		case err != nil || len(orders) == 0 || orders[0] != lo || orders[len(orders)-1] != hi:
			return failed("a result does not have the values of k of its job")
		case r.Modulus != nil && slices.ContainsFunc(cellsIn(r), func(c cell) bool { return countIn(r, c).Cmp(r.Modulus.Big()) >= 0 }):
			return failed("a residue is not below its modulus %s", r.Modulus)
		case !hasDenominatorOfJob(r):
			return failed("a result does not have the denominator of its job")
		case !splitAddsUp(r):
			return failed("the parts of a count do not add up to it")
		case r.Version != "":
			sealed++
		}
	}
	if sealed == 0 {
		return skipped("the result has no checksum")
	}
	return passed("as written")
}

func hasDenominatorOfJob(r result.Result) bool {
	w, err := weighing.Of(r.Job)
	return err == nil && (w == nil || w.Denominator().Cmp(r.Denominator.Big()) == 0)
}

func splitAddsUp(r result.Result) bool {
	for order, parts := range r.Split {
		sum := new(big.Int)
		for _, part := range parts {
			sum.Add(sum, part)
		}
		if r.Modulus != nil {
			sum.Mod(sum, r.Modulus.Big())
		}
		if sum.Cmp(r.Counts[order]) != 0 {
			return false
		}
	}
	return true
}

func checkAgreement(k *knowledge) Check {
	given := 0
	for _, r := range k.results {
		given += len(r.Counts)
	}
	// Residues to coprime moduli fit any values until they pass the bound.
	redundant := slices.ContainsFunc(k.orders, func(order int) bool { return k.exact(order) != nil })
	for i, a := range k.results {
		for _, b := range k.results[:i] {
			redundant = redundant || a.Modulus != nil && b.Modulus != nil && new(big.Int).GCD(nil, nil, a.Modulus.Big(), b.Modulus.Big()).BitLen() > 1
		}
	}
	switch {
	case k.conflict != nil:
		return failed("%v", k.conflict)
	case given == len(k.orders):
		return skipped("only one result gives each count")
	case !redundant:
		return skipped("the moduli are too few to contradict each other")
	}
	return passed("the %d results agree", len(k.results))
}

// checkParity uses that the colours alternate along a path on a bipartite graph. In each piece of the graph,
// black vertices therefore outnumber white ones by half as many as black ends outnumber white ends.
func checkParity(k *knowledge) Check {
	ends, otherwise := k.endsForColours()
	if otherwise.Outcome != "" {
		return otherwise
	}
	var zeros []int
	for _, order := range k.orders {
		if 2*order < ends {
			zeros = append(zeros, order)
			if !k.allows(total(order), new(big.Int)) {
				return failed("C_%d must be 0: it takes %d ends to make up for the colours", order, ends)
			}
		}
	}
	if zeros == nil {
		return skipped("the colours rule out none of these counts")
	}
	return passed("0 as the colours demand: %s", nameOrders(zeros)).confirming(zeros...)
}

// endsForColours returns the fewest ends of paths that the colours allow, or else the outcome of the check.
func (k *knowledge) endsForColours() (ends int, otherwise Check) {
	if terms, _ := instance.TermsOf(k.job); terms.Vacancies.Most > 0 {
		return 0, skipped("vacancies make up for unequal colours")
	}
	in, otherwise := k.graph()
	if spec := k.job.Graph; otherwise.Outcome == NotApplicable && spec.Traits().Bipartite && spec.Periodic == nil {
		return 2 * (k.vertices % 2), Check{}
	} else if in == nil {
		return 0, otherwise
	}
	colour, component := in.Colours()
	if colour == nil {
		return 0, skipped("the graph is not bipartite")
	}
	owed := make([]int, slices.Max(component)+1) // black ends less white ends, in each piece
	for v, c := range colour {
		owed[component[v]] += 2 * int(c)
	}
	for _, v := range in.Ends {
		owed[component[v]] -= int(colour[v])
	}
	ends = len(in.Ends)
	for _, o := range owed {
		ends += max(o, -o)
	}
	return ends, Check{}
}

// checkSize uses that a path has two vertices or more.
func checkSize(k *knowledge) Check {
	terms, err := instance.TermsOf(k.job)
	if err != nil {
		return failed("its job has no meaning: %v", err)
	}
	if k.job.Graph.Infinite > 0 {
		return skipped("the lattice is infinite")
	}
	covered := k.vertices - terms.Vacancies.Least
	var zeros []int
	for _, order := range k.orders {
		if 2*max(order, 1) > covered {
			zeros = append(zeros, order)
			if !k.allows(total(order), new(big.Int)) {
				return failed("C_%d must be 0: at most %d vertices are covered", order, max(0, covered))
			}
		}
	}
	if zeros == nil {
		return skipped("there are vertices enough for each of these counts")
	}
	return passed("0 for want of vertices: %s", nameOrders(zeros)).confirming(zeros...)
}

// checkOpenedCircuits uses that leaving out any edge of a circuit gives a walk.
func checkOpenedCircuits(k *knowledge) Check {
	circuits, walks := k.exact(0), k.exact(1)
	if circuits == nil || walks == nil || len(k.job.Require) > 0 || !k.job.Hamiltonian() {
		return skipped("it needs exact circuits and walks, with no edge required")
	}
	if least := new(big.Int).Mul(circuits, big.NewInt(int64(k.vertices))); walks.Cmp(least) < 0 {
		return failed("C_1 is below V C_0 = %s", least)
	}
	return passed("it holds")
}

func checkSymmetry(k *knowledge) Check {
	group, ok := k.job.Graph.Symmetries()
	if !ok || !k.has(1) || instance.Constrained(k.job) || !k.job.Hamiltonian() || k.job.Directed {
		return skipped("it needs the undirected walks of a whole box")
	}
	// A symmetry that fixes a directed walk fixes every vertex.
	divisor := group
	if k.exact(1) == nil {
		divisor = new(big.Int).GCD(nil, nil, group, k.classes[total(1)].Modulus)
	}
	directed := new(big.Int).Lsh(k.classes[total(1)].Residue, 1)
	switch {
	case divisor.Cmp(big.NewInt(2)) <= 0:
		return skipped("every number would pass")
	case directed.Mod(directed, divisor).Sign() != 0:
		return failed("2 C_1 is not divisible by %s, and the box has %s symmetries", divisor, group)
	}
	return passed("2 C_1 is divisible by %s", divisor)
}

func checkKasteleyn(k *knowledge) Check {
	spec, order := k.job.Graph, k.vertices/2
	sides := []int{1, 1}
	plain := spec.Shape != nil && spec.Holes == nil && (spec.Lattice == "" || spec.Lattice == "square") && !instance.Constrained(k.job) && k.job.Hamiltonian() && !k.job.Directed
	for axis, n := range spec.Shape {
		plain = plain && !spec.Wraps(axis)
		if n > 1 {
			sides = append(sides, n)
		}
	}
	slices.Sort(sides)
	m, n := sides[len(sides)-2], sides[len(sides)-1]
	if !plain || len(sides) > 4 || k.vertices%2 == 1 || !k.has(order) || m > 64 || n > 1<<17 {
		return skipped("it needs the dimers of a rectangle")
	} else if k.passedOver {
		return skipped(onlyShorter)
	}
	if want := kasteleyn(m, n); !k.allows(total(order), want) {
		return failed("C_%d must be %s", order, want)
	}
	return passed("C_%d is the number of dimer coverings", order).confirming(k.unlessSplit(order)...)
}

func checkPublished(k *knowledge) Check {
	job := k.job
	if job.Only == "" {
		job.By = "" // the totals are those of the plain job
	}
	identity := sync.OnceValue(func() string {
		identity, _ := instance.Identity(job, false) // a job that has none matches no row
		return identity
	})
	var orders []int
	var sources []string
	for _, row := range published.Rows() {
		if vertices, _ := row.Job.Graph.Vertices(); vertices != k.vertices || !k.has(row.Order) {
			continue
		}
		if theirs, _ := instance.Identity(row.Job, false); theirs != identity() {
			continue
		}
		if !k.allows(total(row.Order), row.Count) {
			return failed("C_%d is %s in %s", row.Order, row.Count, row.Source)
		}
		orders = append(orders, row.Order)
		if !slices.Contains(sources, row.Source) {
			sources = append(sources, row.Source)
		}
	}
	if orders == nil {
		return skipped("not found in the sources we checked")
	}
	return passed("%s as in %s", nameOrders(orders), strings.Join(sources, "; ")).confirming(k.unlessSplit(orders...)...)
}

// unlessSplit returns the orders that finding their totals again confirms.
func (k *knowledge) unlessSplit(orders ...int) []int {
	if k.job.By != "" {
		return nil
	}
	return orders
}

// nameOrders writes a set of orders, as in "C_0 to C_3, C_8".
func nameOrders(orders []int) string {
	var spans []string
	for orders = slices.Compact(slices.Sorted(slices.Values(orders))); len(orders) > 0; {
		n := 1
		for n < len(orders) && orders[n] == orders[0]+n {
			n++
		}
		span := fmt.Sprintf("C_%d", orders[0])
		if n > 1 {
			span += fmt.Sprintf(" to C_%d", orders[n-1])
		}
		spans, orders = append(spans, span), orders[n:]
	}
	return strings.Join(spans, ", ")
}

// Verdict sums the report up in a sentence.
func (r Report) Verdict() string {
	confirmed := "confirmed: "
	if r.Residues {
		confirmed = "confirmed, as residues only: "
	}
	switch {
	case r.Failed():
		return "FAILED: do not trust this result"
	case len(r.Confirmed) == 0:
		return "NOT CONFIRMED: no check failed, but no check could confirm the count"
	case r.subject != "":
		return confirmed + r.subject
	case len(r.Unconfirmed) > 0:
		return confirmed + nameOrders(r.Confirmed) + "; no check could confirm " + nameOrders(r.Unconfirmed)
	}
	return confirmed + nameOrders(r.Confirmed)
}
