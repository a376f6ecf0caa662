package sweep

import (
	"cmp"
	"fmt"
	"maps"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/cockroachdb/pebble/v2/vfs"
	"gonum.org/v1/gonum/stat/combin"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/hamsweep/hamsweep/internal/brute"
	"github.com/hamsweep/hamsweep/internal/instance"
	"github.com/hamsweep/hamsweep/lattice"
	"github.com/hamsweep/hamsweep/result"
	"github.com/hamsweep/hamsweep/sweep/internal/search"
)

func randomWeight(rng *rand.Rand) string {
	return pick(rng, "0", "1", "2", "1/3", "3/7", "0.24", "5/2", "2/3", "18446744073709551615", "0.12345678901234567890123")
}

// withWeights weighs some of the statistics that a job can have, and of some others.
func withWeights(rng *rand.Rand, job result.Job, others ...string) result.Job {
	statistics := append(others, result.ByLength)
	if job.Graph.Shape != nil && !job.Dimers() && !job.Graph.HasDoubledSteps() {
		statistics = append(statistics, result.ByBends, result.ByBends)
	} else if job.Graph.Weights != nil && slices.Max(job.Graph.Weights) < 10 {
		statistics = append(statistics, result.ByWeight)
	}
	if job.Loops {
		statistics = append(statistics, result.ByLoops, result.ByLoops)
	}
	job.Weigh = map[string]string{}
	for range 1 + rng.IntN(2) {
		job.Weigh[pick(rng, statistics...)] = randomWeight(rng)
	}
	if job.WeighEdges = job.Graph.Shape == nil && rng.IntN(2) == 0; job.WeighEdges {
		for range job.Graph.Edges {
			job.Graph.Factors = append(job.Graph.Factors, pick(rng, "2", "0.5", "3/7", randomWeight(rng)))
		}
	}
	return job
}

// withSets may require vertices of a job, and give it sets for ends.
func withSets(rng *rand.Rand, job result.Job) result.Job {
	g, _ := job.Graph.Build()
	set := func() string {
		a, b := g.Label(rng.IntN(g.Len())), g.Label(rng.IntN(g.Len()))
		if job.Graph.Shape == nil {
			return a + "," + b + "," + g.Label(rng.IntN(g.Len()))
		}
		from, to := strings.Split(a, ","), strings.Split(b, ",")
		for axis := range from {
			from[axis] = min(from[axis], to[axis]) + ".." + max(from[axis], to[axis])
		}
		return strings.Join(from, ",")
	}
	for range rng.IntN(3) {
		job.Visit = append(job.Visit, g.Label(rng.IntN(g.Len())))
	}
	if job.Pairs == nil && rng.IntN(3) > 0 {
		job.Chains, job.From, job.To = "", pick(rng, "", set(), set(), g.Label(0)), set()
		if rng.IntN(2) == 0 {
			job.From, job.To = job.To, job.From
		}
	}
	return job
}

// randomWeighed returns a job of any rule, most often with weights, and else with sets.
func randomWeighed(rng *rand.Rand) result.Job {
	for {
		job := withRandomRule(rng, randomJob(rng, pick(rng, randomGraph(rng), randomBox(rng, 18))))
		if rng.IntN(4) == 0 {
			job = randomDirected(rng)
		}
		kind := rng.IntN(4)
		if kind <= 1 {
			job = withSets(rng, job)
		}
		if kind >= 1 {
			job = withWeights(rng, job)
		}
		if _, err := instance.New(job); err == nil {
			return job
		}
	}
}

func TestWeightsAndSetsEqualBruteForce(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(34, 1))
	for found := 0; found < 900; {
		job, o := randomWeighed(rng), roomy()
		want, finished := bruteResult(t, job, 5e4)
		if !finished {
			continue
		}
		if rng.IntN(25) == 0 {
			o = tiny(vfs.NewMem())
		}
		o.Order, o.CRT = randomOrder(rng, job.Graph), rng.IntN(10) == 0
		wanted := []result.Result{want}
		if !o.CRT && rng.IntN(5) == 0 {
			o.Modulus = pick(rng, big.NewInt(21), big.NewInt(1<<61-1), new(big.Int).Lsh(big.NewInt(1), 64))
			wanted = reduced(wanted, o.Modulus)
		}
		if got := mustCount(t, job, o); show(got) != show(wanted) {
			t.Fatalf("%#v along %q:\ngot  %swant %s", job, o.Order, show(got), show(wanted))
		}
		if hasCounts(want) {
			found++
		}
	}
}

func TestWeightsAndSetsInASeriesEqualBruteForce(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(34, 2))
	for found := 0; found < 300; {
		job := randomWeighed(rng)
		spec := job.Graph
		if spec.Shape == nil || spec.Holes != nil || slices.Contains(spec.Periodic, len(spec.Shape)) {
			continue
		} else if _, finished := bruteResult(t, job, 3e4); !finished {
			continue
		}
		if job.Series = true; len(spec.Shape) == 2 && job.Pairs == nil && rng.IntN(2) == 0 {
			job.Chains, job.To, job.Visit = "", fmt.Sprintf("1..%d,N", spec.Shape[0]), pick(rng, nil, []string{"1,N"})
		}
		if _, err := instance.New(job); err != nil {
			continue
		}
		for _, got := range mustCount(t, job, roomy()) {
			want, _ := bruteResult(t, got.Job, 1e9)
			if show([]result.Result{got}) != show([]result.Result{want}) {
				t.Fatalf("%#v: got %v %v, want %v %v at length %d", job, got.Counts, got.Split, want.Counts, want.Split, got.Length)
			}
			if hasCounts(want) {
				found++
			}
		}
	}
}

// atWeight returns the polynomial of a split count at a weight, as numerators over a denominator.
func atWeight(r result.Result, text string, denominator *big.Int) result.Counts {
	weight, _ := lattice.ParseFactor(text)
	counts := result.Counts{}
	for k, parts := range r.Split {
		counts[k] = new(big.Int)
		for value, part := range parts {
			power, term := big.NewInt(int64(value)), new(big.Int).Mul(part, denominator)
			term.Mul(term, new(big.Int).Exp(weight.Num(), power, nil))
			counts[k].Add(counts[k], term.Quo(term, new(big.Int).Exp(weight.Denom(), power, nil)))
		}
	}
	return counts
}

func TestAWeighedCountIsThePolynomialAtThatWeightHalvedFoldedOrInterrupted(t *testing.T) {
	t.Parallel()
	rng, used := rand.New(rand.NewPCG(34, 3)), map[string]int{}
	for trial := range 350 {
		split, o := withRandomRule(rng, symmetricJob(rng, 30, false)), roomy()
		if split.Only = ""; split.By == "" || split.Dimers() && split.By == result.ByBends {
			split.By = result.ByLength
		}
		if g, _ := split.Graph.Build(); trial%4 == 0 {
			split.Visit = []string{g.Label(0), g.Label(g.Len() - 1)}
		}
		job, weight := split, randomWeight(rng)
		job.By, job.Weigh = "", map[string]string{split.By: weight}
		o.halving, o.Order = pick(rng, search.Always, search.Always, search.Never), cmp.Or(randomOrder(rng, job.Graph), "auto")+pick(rng, "", search.FoldedSuffix)
		if f, err := Plan(t.Context(), split, whole(roomy())); err != nil || f.CPUSeconds > 0.02 {
			continue
		}
		var got []result.Result
		if trial%10 == 0 {
			o.budget, o.Dir, o.SnapshotEvery = 96<<10, "run", pick[time.Duration](rng, -1, 1)
			got = countUntil(t, job, o, 4)
		}
		if got == nil {
			got = mustCount(t, job, o)
		}
		want := atWeight(mustCount(t, split, whole(roomy()))[0], weight, got[0].Denominator.Big())
		if fmt.Sprint(got[0].Counts) != fmt.Sprint(want) {
			t.Fatalf("%#v along %q:\ngot  %v\nwant %v", job, o.Order, got[0].Counts, want)
		} else if hasCounts(got[0]) {
			used[fmt.Sprint(split.By, got[0].Halved, isFolded(got[0].Order))]++
		}
	}
	for _, kind := range []string{"lengthtrue true", "lengthtrue false", "bendstrue false", "bendsfalse true"} {
		if used[kind] < 2 {
			t.Errorf("too few jobs were %s: %v", kind, used)
		}
	}
}

func TestLargeWeighedGroupsAreSweptInPortions(t *testing.T) {
	t.Parallel()
	split := box("0", 3, 3, 4)
	split.By = result.ByBends
	job, o := box("0", 3, 3, 4), whole(tiny(vfs.NewMem()))
	job.Weigh, o.SnapshotEvery, o.budget = map[string]string{result.ByBends: "0.123456789012"}, time.Hour, 200<<10
	got := mustCount(t, job, o)[0]
	if want := atWeight(mustCount(t, split, roomy())[0], "0.123456789012", got.Denominator.Big()); fmt.Sprint(got.Counts) != fmt.Sprint(want) {
		t.Errorf("got %v, want %v", got.Counts, want)
	}
}

func TestTheInfiniteLatticeIsWeighedAlikeByBoxesAndBySearch(t *testing.T) {
	t.Parallel()
	job := infinite("", 2, "", 6, false)
	job.Weigh = map[string]string{result.ByLength: "1/3", result.ByBends: "2/5"}
	for _, modulus := range []*big.Int{nil, big.NewInt(1009), big.NewInt(15)} {
		a, b := searched(roomy()), byBoxes(roomy())
		a.Modulus, b.Modulus = modulus, modulus
		if got, want := mustCount(t, job, b), mustCount(t, job, a); show(got) != show(want) {
			t.Errorf("got %swant %s", show(got), show(want))
		}
	}
}

func TestWeighedSamplesHaveTheBoltzmannDistribution(t *testing.T) {
	t.Parallel()
	stiff, gas, touching := box("1", 3, 3), box("0", 3, 3), box("1", 2, 3)
	stiff.Weigh, stiff.From, stiff.Vacancies = map[string]string{result.ByBends: "2/3", result.ByLength: "5/4"}, "1,1", "0-5"
	gas.Loops, gas.Vacancies, gas.Graph.Shape, gas.Weigh = true, "any", []int{3, 4}, map[string]string{result.ByLoops: "3", result.ByLength: "0.9"}
	touching.Vacancies, touching.Directed, touching.Weigh = "any", true, map[string]string{result.ByContacts: "5/2"}
	for _, job := range []result.Job{stiff, gas, touching} {
		const samples = 20000
		in, _ := instance.New(job)
		expected, total := map[string]float64{}, 0.0
		brute.Count(in, 1e7, func(_ brute.Class, edges [][2]int) {
			alone := job
			alone.Vacancies, alone.MinLength, alone.MaxLength = "any", len(edges), len(edges)
			for _, e := range edges {
				alone.Require = append(alone.Require, [2]string{in.Graph.Label(e[0]), in.Graph.Label(e[1])})
			}
			one, _ := instance.New(alone)
			sums, _ := brute.Sums(one, 1e7)
			weight, _ := slices.Collect(maps.Values(sums))[0].Float64()
			expected[describeEdges(job, edges)] = weight
			total += weight
		})
		seen, chiSquared := map[string]float64{}, 0.0
		for _, c := range collect(t, Sample(t.Context(), job, samples, 34, roomy())) {
			seen[describeEdges(job, edgesOf(in, c))]++
		}
		for key, weight := range expected {
			want := samples * weight / total
			chiSquared += (seen[key] - want) * (seen[key] - want) / want
		}
		if p := (distuv.ChiSquared{K: float64(len(expected) - 1)}).Survival(chiSquared); p < 0.001 || len(seen) != len(expected) || len(seen) < 20 {
			t.Errorf("%s: %d of %d were seen, with p = %g", job, len(seen), len(expected), p)
		}
	}
}

func TestWeighedDirectedLoopsAreThePermanent(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(34, 4))
	for range 40 {
		n := 2 + rng.IntN(5)
		job, entries := result.Job{Graph: lattice.Spec{Arcs: true}, Loops: true, Directed: true, WeighEdges: true}, map[[2]int]*big.Rat{}
		for u := range n {
			job.Graph.Labels = append(job.Graph.Labels, fmt.Sprint(u))
			for v := range n {
				if u == v || rng.IntN(4) == 0 {
					continue
				} else if entries[[2]int{v, u}] != nil {
					job.Graph.TwoCycles = append(job.Graph.TwoCycles, [2]int{u, v})
				}
				entries[[2]int{u, v}] = big.NewRat(1+rng.Int64N(99), 10)
				job.Graph.Edges, job.Graph.Factors = append(job.Graph.Edges, [2]int{u, v}), append(job.Graph.Factors, entries[[2]int{u, v}].FloatString(1))
			}
		}
		permanent := new(big.Rat)
		for _, image := range combin.Permutations(n, n) {
			product := big.NewRat(1, 1)
			for u, v := range image {
				product.Mul(product, cmp.Or(entries[[2]int{u, v}], new(big.Rat)))
			}
			permanent.Add(permanent, product)
		}
		if r := mustCount(t, job, roomy())[0]; new(big.Rat).SetFrac(r.Counts[0], r.Denominator.Big()).Cmp(permanent) != 0 {
			t.Errorf("%#v gives %v over %v, and the permanent is %v", job, r.Counts, r.Denominator, permanent)
		}
	}
}
