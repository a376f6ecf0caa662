package verify

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/hamsweep/hamsweep/internal/brute"
	"github.com/hamsweep/hamsweep/internal/instance"
	"github.com/hamsweep/hamsweep/internal/symmetry"
)

const (
	bruteVertices = 64
	bruteSteps    = 20_000_000
)

func checkBruteForce(k *knowledge) Check {
	const tooLarge = "the graph is too large"
	if k.vertices > bruteVertices || k.job.Graph.Infinite > 0 || k.effort.bruteGaveUp {
		return skipped(tooLarge)
	}
	in, err := instance.New(k.job)
	if err != nil {
		return failed("%v", err)
	}
	if len(k.orders) > 1 { // the results are of several jobs
		in.Job.Chains, in.Lo, in.Hi = "", slices.Min(k.orders), slices.Max(k.orders)
	}
	classes, finished := bruteCount(in)
	if !finished {
		k.effort.bruteGaveUp = true
		return skipped(tooLarge)
	}
	found, cells := map[cell]*big.Rat{}, k.cells(k.orders...)
	for class, sum := range classes {
		found[total(class.Order)] = new(big.Rat).Add(sum, cmp.Or(found[total(class.Order)], new(big.Rat)))
		if part := (cell{class.Order, class.Value}); k.job.By != "" && k.has(class.Order) {
			found[part], cells = sum, append(cells, part)
		}
	}
	denominator := new(big.Rat).SetInt(cmp.Or(k.results[0].Denominator.Big(), big.NewInt(1)))
	for _, c := range cells {
		sum := cmp.Or(found[c], new(big.Rat))
		if want := new(big.Rat).Mul(sum, denominator); !want.IsInt() || !k.allows(c, want.Num()) {
			return failed("%s is %s by trying every set of edges", k.name(c), sum.RatString())
		}
	}
	return passed("the same by trying every set of edges").confirming(k.orders...)
}

// bruteCount finds classes up to symmetry without Burnside's lemma: it counts the configurations that are the least of their images.
func bruteCount(in *instance.Instance) (_ map[brute.Class]*big.Rat, finished bool) {
	if !in.Job.UpToSymmetry {
		return brute.Sums(in, bruteSteps)
	}
	group, err := symmetry.Of(in.Graph)
	if err != nil {
		return nil, false
	}
	classes := map[brute.Class]*big.Rat{}
	_, finished = brute.Count(in, bruteSteps, func(c brute.Class, edges [][2]int) {
		own := imageOf(edges, group[0], in)
		if !slices.ContainsFunc(group[1:], func(m symmetry.Map) bool { return slices.Compare(imageOf(edges, m, in), own) < 0 }) {
			classes[c] = new(big.Rat).Add(big.NewRat(1, 1), cmp.Or(classes[c], new(big.Rat)))
		}
	})
	return classes, finished
}

// imageOf returns a number for each edge that some are taken to, in order.
func imageOf(edges [][2]int, m symmetry.Map, in *instance.Instance) (numbers []int) {
	for _, e := range edges {
		from, to := m[e[0]], m[e[1]]
		if !in.Job.Directed {
			from, to = min(from, to), max(from, to)
		}
		numbers = append(numbers, from*len(m)+to)
	}
	slices.Sort(numbers)
	return numbers
}
