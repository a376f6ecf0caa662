package verify

import (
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
	found, cells := map[cell]uint64{}, k.cells(k.orders...)
	for class, n := range classes {
		found[total(class.Order)] += n
		if part := (cell{class.Order, class.Value}); k.job.By != "" && k.has(class.Order) {
			found[part], cells = n, append(cells, part)
		}
	}
	for _, c := range cells {
		if want := new(big.Int).SetUint64(found[c]); !k.allows(c, want) {
			return failed("%s is %s by trying every set of edges", k.name(c), want)
		}
	}
	return passed("the same by trying every set of edges").confirming(k.orders...)
}

// bruteCount finds classes up to symmetry without Burnside's lemma: it counts the configurations that are the least of their images.
func bruteCount(in *instance.Instance) (_ map[brute.Class]uint64, finished bool) {
	if !in.Job.UpToSymmetry {
		return brute.Count(in, bruteSteps, nil)
	}
	group, err := symmetry.Of(in.Graph)
	if err != nil {
		return nil, false
	}
	classes := map[brute.Class]uint64{}
	_, finished = brute.Count(in, bruteSteps, func(c brute.Class, edges [][2]int) {
		own := imageOf(edges, group[0], in)
		if !slices.ContainsFunc(group[1:], func(m symmetry.Map) bool { return slices.Compare(imageOf(edges, m, in), own) < 0 }) {
			classes[c]++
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
