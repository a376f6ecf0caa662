package verify

import (
	"math/big"
	"slices"

	"github.com/hamsweep/hamsweep/internal/brute"
	"github.com/hamsweep/hamsweep/internal/instance"
)

const (
	bruteVertices = 64
	bruteSteps    = 20_000_000
)

func checkBruteForce(k *knowledge) Check {
	const tooLarge = "the graph is too large"
	if k.vertices > bruteVertices {
		return skipped(tooLarge)
	}
	in, err := instance.New(k.job)
	if err != nil {
		return failed("%v", err)
	}
	if len(k.orders) > 1 { // the results are of several jobs
		in.Job.Chains, in.Lo, in.Hi = "", slices.Min(k.orders), slices.Max(k.orders)
	}
	classes, finished := brute.Count(in, bruteSteps, nil)
	if !finished {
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
