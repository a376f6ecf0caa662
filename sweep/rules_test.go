package sweep

import (
	"cmp"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/cockroachdb/pebble/v2/vfs"

	"github.com/hamsweep/hamsweep/internal/brute"
	"github.com/hamsweep/hamsweep/internal/instance"
	"github.com/hamsweep/hamsweep/lattice"
	"github.com/hamsweep/hamsweep/result"
	"github.com/hamsweep/hamsweep/sweep/internal/search"
)

func randomRange(rng *rand.Rand, below int) string {
	least := rng.IntN(below)
	return pick(rng, fmt.Sprint(least), fmt.Sprintf("%d-%d", least, least+rng.IntN(below)), fmt.Sprint("0-", least))
}

// withRandomRule gives a job any of the members that change the rule.
func withRandomRule(rng *rand.Rand, job result.Job) result.Job {
	g, _ := job.Graph.Build()
	job.Vacancies = pick(rng, "", "", "any", "any", randomRange(rng, 4), randomRange(rng, g.Len()))
	if rng.IntN(4) == 0 {
		job.MaxLength = 1 + rng.IntN(g.Len()+1)
		job.MinLength = []int{0, 0, job.MaxLength, job.MaxLength / 2}[(job.MaxLength+g.Len())%4]
	}
	if rng.IntN(4) == 0 {
		job = withRandomPairs(rng, job, g)
	}
	job.Loops = rng.IntN(3) == 0 && job.Chains != "dimers"
	statistics := []string{"", "", result.ByLength}
	if job.Graph.HasDoubledSteps() {
		statistics = append(statistics, result.ByLength, result.ByLength)
	} else if job.Graph.Shape != nil {
		statistics = append(statistics, result.ByBends, result.ByBends)
	} else {
		statistics = append(statistics, result.ByWeight, result.ByWeight)
		for range job.Graph.Edges {
			job.Graph.Weights = append(job.Graph.Weights, pick(rng, 0, 1, 2, 3, 1000)*min(1, g.Len()%5))
		}
	}
	if job.Loops {
		statistics = append(statistics, result.ByLoops)
	}
	job.By = pick(rng, statistics...)
	if job.By != "" && rng.IntN(3) == 0 {
		job.Only = randomRange(rng, pick(rng, 3, g.Len()))
	}
	return job
}

func withRandomPairs(rng *rand.Rand, job result.Job, g *lattice.Graph) result.Job {
	var unnamed []string
	for _, v := range rng.Perm(g.Len()) {
		if label := g.Label(v); label != job.From && label != job.To {
			unnamed = append(unnamed, label)
		}
	}
	for i := range min(len(unnamed)/2, 1+rng.IntN(3)) {
		job.Pairs = append(job.Pairs, [2]string{unnamed[2*i], unnamed[2*i+1]})
		job.Chains = ""
	}
	if k, _, _ := job.Orders(g.Len()); job.Pairs != nil {
		job.Chains = pick(rng, "", "", "", "all", fmt.Sprint(k+1), fmt.Sprintf("%d-%d", k, k+1))
	}
	return job
}

// bruteResult returns the counts of a job by brute force, or false if that takes too many steps.
func bruteResult(t testing.TB, job result.Job, steps int) (r result.Result, finished bool) {
	t.Helper()
	in, err := instance.New(job)
	if err != nil {
		t.Fatalf("%+v: %v", job, err)
	}
	classes, finished := brute.Sums(in, steps)
	denominator := new(big.Rat).SetInt(cmp.Or(in.Weighing.Denominator(), big.NewInt(1)))
	r = result.Result{Graph: job.Graph.String(), Counts: result.Counts{}, Split: result.Split{}}
	for k := in.Lo; k <= in.Hi; k++ {
		r.Counts[k] = new(big.Int)
		if job.By != "" {
			r.Split[k] = result.Counts{}
		}
	}
	for class, sum := range classes {
		if !sum.Mul(sum, denominator).IsInt() {
			t.Fatalf("%+v is not whole over its denominator", job)
		}
		part := sum.Num()
		r.Counts[class.Order].Add(r.Counts[class.Order], part)
		if job.By != "" && part.Sign() > 0 {
			r.Split[class.Order][class.Value] = part
		}
	}
	return r, finished
}

func hasCounts(r result.Result) bool {
	return slices.ContainsFunc(r.Counts.Orders(), func(k int) bool { return r.Counts[k].Sign() > 0 })
}

func TestEveryRuleEqualsBruteForce(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(18, 1))
	for found := 0; found < 1500; {
		spec := pick(rng, randomGraph(rng), randomBox(rng, 18), randomBox(rng, 24))
		job, o := withRandomRule(rng, randomJob(rng, spec)), roomy()
		want, finished := bruteResult(t, job, 3e5)
		if !finished {
			continue
		}
		if rng.IntN(20) == 0 {
			o = tiny(vfs.NewMem())
		}
		o.Order = randomOrder(rng, spec)
		if f, err := Plan(t.Context(), job, o); err != nil || !(f.TotalStates+f.Seconds+f.Disk < 1e12) {
			t.Fatalf("%+v along %q has the forecast %+v, %v", job, o.Order, f, err)
		}
		if got := mustCount(t, job, o); show(got) != show([]result.Result{want}) {
			t.Fatalf("%+v along %q:\ngot  %swant %s", job, o.Order, show(got), show([]result.Result{want}))
		}
		if hasCounts(want) {
			found++
		}
	}
}

func TestEveryRuleInASeriesEqualsBruteForce(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(18, 2))
	for found := 0; found < 500; {
		spec := randomBox(rng, 18)
		if spec.Holes != nil || slices.Contains(spec.Periodic, len(spec.Shape)) {
			continue
		}
		job := withRandomRule(rng, randomJob(rng, spec))
		if _, finished := bruteResult(t, job, 1e5); !finished {
			continue
		}
		job.Series = true
		for _, got := range mustCount(t, job, roomy()) {
			want, _ := bruteResult(t, got.Job, 1e9)
			if show([]result.Result{got}) != show([]result.Result{want}) {
				t.Fatalf("%+v: got %v %v, want %v %v at length %d", job, got.Counts, got.Split, want.Counts, want.Split, got.Length)
			}
			if hasCounts(want) {
				found++
			}
		}
	}
}

func TestEveryRuleListsWhatBruteForceFinds(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(18, 3))
	for found := 0; found < 400; {
		spec := pick(rng, randomGraph(rng), randomBox(rng, 18))
		job := randomJob(rng, spec)
		if job.From == "" {
			job.Chains = pick(rng, "0", "0", "1", "1", "2", "3", "dimers")
		}
		if job = withRandomRule(rng, job); found%4 == 0 {
			job = withSets(rng, job)
		}
		found += compareLists(t, rng, job)
	}
}

// compareLists returns 1 if it has compared some configurations with those of brute force.
func compareLists(t *testing.T, rng *rand.Rand, job result.Job) int {
	in, err := instance.New(job)
	if err != nil { // both its ends are one vertex
		return 0
	}
	var want, got []string
	visit := func(c brute.Class, edges [][2]int) { want = append(want, fmt.Sprint(edgeSet(edges), c.Value)) }
	if _, finished := brute.Count(in, 20000, visit); !finished || in.Lo != in.Hi || job.Chains == "all" {
		return 0
	}
	o := roomy()
	if rng.IntN(20) == 0 {
		o = tiny(vfs.NewMem())
	}
	o.Order = randomOrder(rng, job.Graph)
	for _, c := range collect(t, List(t.Context(), job, nil, -1, o)) {
		got = append(got, fmt.Sprint(edgeSet(edgesOf(in, c)), *cmp.Or(c.Value, new(0))))
	}
	slices.Sort(want)
	slices.Sort(got)
	if !slices.Equal(got, want) {
		t.Fatalf("%+v along %q: listed %d, and there are %d", job, o.Order, len(got), len(want))
	}
	return min(1, len(want))
}

func TestEveryRuleCountsTheSameWithASymmetry(t *testing.T) {
	t.Parallel()
	rng, used := rand.New(rand.NewPCG(18, 4)), map[string]int{}
	for trial := range 500 {
		job, o := withRandomRule(rng, symmetricJob(rng, 30, trial%10 == 0)), roomy()
		o.halving = pick(rng, search.Always, search.Always, search.Never)
		o.Order = cmp.Or(randomOrder(rng, job.Graph), "auto") + pick(rng, "", search.FoldedSuffix)
		if trial%8 == 0 {
			o.budget, o.Dir = 96<<10, "run"
		}
		if f, err := Plan(t.Context(), job, o); err != nil || f.CPUSeconds > 0.02 || !f.Halved && !isFolded(f.Order) {
			continue
		}
		want := mustCount(t, job, whole(roomy()))
		if rng.IntN(4) == 0 {
			o.Modulus = pick(rng, big.NewInt(6), big.NewInt(1001), big.NewInt(1<<61-1))
			want = reduced(want, o.Modulus)
		}
		got := mustCount(t, job, o)
		if show(got) != show(want) {
			t.Fatalf("%+v along %q:\ngot  %swant %s", job, o.Order, show(got), show(want))
		}
		for _, term := range termsOf(job) {
			if r := got[0]; hasCounts(r) {
				used[fmt.Sprint(term, ", halved ", r.Halved, ", folded ", isFolded(r.Order))]++
			}
		}
	}
	for _, term := range []string{"vacancies", "max length", "loops", "by length", "by bends", "only"} {
		for _, how := range []string{"true, folded false", "true, folded true", "false, folded true"} {
			if kind := term + ", halved " + how; used[kind] < 3 {
				t.Errorf("only %d jobs had %s", used[kind], kind)
			}
		}
	}
}

func termsOf(job result.Job) (terms []string) {
	for term, has := range map[string]bool{
		"vacancies": job.Vacancies != "", "max length": job.MaxLength > 0, "loops": job.Loops, "by " + job.By: job.By != "", "only": job.Only != "",
	} {
		if has {
			terms = append(terms, term)
		}
	}
	return terms
}

func TestEveryRuleIsTheSameWhateverTheMachineOrInterruption(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(18, 5))
	for found := 0; found < 7; {
		job := withRandomRule(rng, symmetricJob(rng, 48, false))
		if f, err := Plan(t.Context(), job, whole(roomy())); err != nil || f.TotalStates < 2e4 || f.TotalStates > 5e4 {
			continue
		}
		found++
		want, o := mustCount(t, job, whole(roomy())), tiny(vfs.NewMem())
		o.halving, o.CRT = pick(rng, search.Always, search.Always, search.Never), rng.IntN(4) == 0
		var got []result.Result
		for got == nil {
			o.Threads, o.budget = pick(rng, 1, 2, 5), pick[int64](rng, 256<<10, 400<<10, 1<<20)
			o.SnapshotEvery = pick[time.Duration](rng, -1, 1)
			got = countUntil(t, job, o, 5+rng.Int64N(20))
		}
		if show(got) != show(want) {
			t.Errorf("%+v:\ngot  %swant %s", job, show(got), show(want))
		}
	}
}

func TestWeightsHalveOnlyIfTheSymmetryKeepsThem(t *testing.T) {
	for _, shape := range [][]int{{4, 6}, {3, 5}, {3, 4}} {
		for _, lopsided := range []bool{false, true} {
			g, _ := lattice.Spec{Shape: shape}.Build()
			job := result.Job{By: result.ByWeight, Vacancies: "0-2"}
			for v := range g.Len() {
				job.Graph.Labels = append(job.Graph.Labels, g.Label(v))
				for _, w := range g.Neighbours(v) {
					if fromMiddle := v + w + 1 - g.Len(); v < w {
						job.Graph.Edges, job.Graph.Weights = append(job.Graph.Edges, [2]int{v, w}), append(job.Graph.Weights, 1+fromMiddle*fromMiddle%7)
					}
				}
			}
			if lopsided {
				job.Graph.Weights[0]++
			}
			o := halved(roomy())
			o.Order = "given"
			got := mustCount(t, job, o)
			if want, _ := bruteResult(t, job, 1e9); show(got) != show([]result.Result{want}) || got[0].Halved == lopsided {
				t.Errorf("%v, halved %v: got %v, want %v", shape, got[0].Halved, got[0].Split, want.Split)
			}
		}
	}
}
