package sweep

import (
	"cmp"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/cockroachdb/pebble/v2/vfs"

	"github.com/hamsweep/hamsweep/internal/brute"
	"github.com/hamsweep/hamsweep/internal/instance"
	"github.com/hamsweep/hamsweep/lattice"
	"github.com/hamsweep/hamsweep/result"
	"github.com/hamsweep/hamsweep/sweep/internal/dfs"
	"github.com/hamsweep/hamsweep/sweep/internal/search"
)

func searched(o Options) Options {
	o.Order = dfs.Name
	return o
}

// planned lets the planner take any method.
func planned(o Options) Options {
	o.sweeping = search.IfCheaper
	return o
}

// randomOnePiece returns a job of one path or circuit, under any rule.
func randomOnePiece(rng *rand.Rand) result.Job {
	for {
		job := withRandomRule(rng, randomJob(rng, pick(rng, randomGraph(rng), randomGraph(rng), randomBox(rng, 20))))
		if rng.IntN(3) == 0 {
			job = randomDirected(rng)
		}
		if rng.IntN(5) == 0 {
			job.By = result.ByContacts
		}
		if rng.IntN(3) == 0 {
			job = withSets(rng, job)
		}
		if rng.IntN(3) == 0 {
			job = withWeights(rng, job, result.ByContacts)
		}
		if _, err := instance.New(job); err == nil && instance.IsOnePiece(job) {
			return job
		}
	}
}

func TestSearchSweepAndBruteForceAgreeReducedOrNot(t *testing.T) {
	t.Parallel()
	rng, reductions := rand.New(rand.NewPCG(33, 1)), 0
	for found := 0; found < 1200; {
		job := randomOnePiece(rng)
		want, finished := bruteResult(t, job, 5e4)
		if !finished {
			continue
		}
		varied := searched(roomy())
		varied.tamper = func(r *run) error {
			r.by.Search.Back, r.by.Search.LookAhead, r.by.Search.Split = rng.IntN(2) == 0, rng.IntN(2) == 0, rng.IntN(4)
			return nil
		}
		ways := []Options{searched(roomy()), whole(varied), varied}
		if !job.Measures(result.ByContacts) && found%3 == 0 {
			ways = append(ways, roomy(), whole(roomy()))
		}
		for i, o := range ways {
			if got := mustCount(t, job, o); show(got) != show([]result.Result{want}) {
				t.Fatalf("%#v in way %d:\ngot  %swant %s", job, i, show(got), show([]result.Result{want}))
			}
		}
		if !hasCounts(want) {
			continue
		}
		if f, _ := Plan(t.Context(), job, ways[0]); f.Dropped > 0 {
			reductions++
		}
		found++
	}
	if reductions < 100 {
		t.Errorf("only %d jobs were reduced", reductions)
	}
}

// describeEdges is the same for the same configuration.
func describeEdges(job result.Job, edges [][2]int) string {
	if job.Directed {
		return fmt.Sprint(slices.SortedFunc(slices.Values(edges), func(a, b [2]int) int { return slices.Compare(a[:], b[:]) }))
	}
	return fmt.Sprint(edgeSet(edges))
}

func TestASearchListsWhatBruteForceFinds(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(33, 2))
	for found := 0; found < 400; {
		job := randomOnePiece(rng)
		in, _ := instance.New(job)
		var want, got []string
		describe := func(edges [][2]int, value int) string { return fmt.Sprint(describeEdges(job, edges), value) }
		visit := func(c brute.Class, edges [][2]int) { want = append(want, describe(edges, c.Value)) }
		if _, finished := brute.Count(in, 20000, visit); !finished || in.Lo != in.Hi || job.Chains == "all" || job.IsWeighed() {
			continue
		}
		for _, c := range collect(t, List(t.Context(), job, nil, -1, searched(roomy()))) {
			got = append(got, describe(edgesOf(in, c), *cmp.Or(c.Value, new(0))))
		}
		if len(got) > 2 {
			part := collect(t, List(t.Context(), job, big.NewInt(1), 1, searched(roomy())))
			if len(part) != 1 || describe(edgesOf(in, part[0]), *cmp.Or(part[0].Value, new(0))) != got[1] {
				t.Fatalf("%#v: number 1 is %v", job, part)
			}
		}
		slices.Sort(want)
		slices.Sort(got)
		if !slices.Equal(got, want) {
			t.Fatalf("%#v: listed %d, and there are %d", job, len(got), len(want))
		}
		found += min(1, len(want))
	}
}

func infinite(name string, axes int, chains string, most int, directed bool) result.Job {
	return result.Job{Graph: lattice.Spec{Lattice: name, Infinite: axes}, Chains: chains, MaxLength: most, Directed: directed, By: result.ByLength}
}

// byBoxes takes the finite-lattice method, however small the job.
func byBoxes(o Options) Options {
	o.sweeping = search.Always
	return o
}

func TestTheInfiniteLatticeHasItsPublishedSeries(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		job  result.Job
		want string // from the OEIS, without the zeros
	}{
		{infinite("", 2, "1", 8, true), "4 12 36 100 284 780 2172 5916"}, // A001411
		{infinite("", 2, "1", 5, false), "2 6 18 50 142"},                // half of that
		{infinite("", 3, "1", 5, true), "6 30 150 726 3534"},             // A001412
		{infinite("triangular", 2, "1", 4, true), "6 30 138 618"},        // A001334
		{infinite("honeycomb", 2, "1", 7, true), "3 6 12 24 48 90 174"},  // A001668
		{infinite("honeycomb", 2, "1", 4, false), "3 6 12 24"},           // two sites, and two directions
		{infinite("manhattan", 2, "1", 7, true), "2 4 8 14 26 48 88"},    // A117633
		{infinite("king", 2, "1", 3, true), "8 56 368"},                  // A272773
		{infinite("", 1, "1", 3, true), "2 2 2"},                         // a line
		{infinite("", 2, "0", 14, false), "1 2 7 28 124 588"},            // A002931
		{infinite("", 2, "0", 8, true), "2 4 14"},                        // twice that
		{infinite("", 3, "0", 8, false), "3 22 207"},                     // A001409
		{infinite("triangular", 2, "0", 8, false), "2 3 6 15 42 123"},    // A036418
		{infinite("honeycomb", 2, "0", 16, false), "1 3 2 12 18"},        // Enting and Guttmann, J. Phys. A 22 (1989)
		{infinite("manhattan", 2, "0", 12, true), "2 4 14"},              // twice A006781: one way round, and the other
	} {
		for _, o := range []Options{searched(roomy()), byBoxes(roomy())} {
			r := mustCount(t, c.job, o)[0]
			var got []string
			parts := r.Split[r.Counts.Orders()[0]]
			for _, length := range parts.Orders() {
				got = append(got, parts[length].String())
			}
			if strings.Join(got, " ") != c.want || (r.Order == "finite-lattice") == (o.Order == dfs.Name) {
				t.Errorf("%s by %s: %v", c.job, r.Order, got)
			}
		}
	}
}

func TestAListOfTheInfiniteLatticeHasEachTranslateOnce(t *testing.T) {
	t.Parallel()
	for _, name := range []string{"", "honeycomb", "triangular", "manhattan", "knight"} {
		for _, chains := range []string{"0", "1"} {
			for _, directed := range []bool{name == "manhattan", true} {
				job := infinite(name, 2, chains, map[string]int{"0": 6, "1": 3}[chains], directed)
				job.By = result.ByBends
				want := mustCount(t, job, searched(roomy()))[0]
				if got := collect(t, List(t.Context(), job, nil, -1, searched(roomy()))); int64(len(got)) != want.Counts[got[0].Chains].Int64() {
					t.Errorf("%s: listed %d of %v", job, len(got), want.Counts)
				}
			}
		}
	}
}

func TestContactsOnTheSquareLattice(t *testing.T) {
	job := infinite("", 2, "1", 12, true)
	job.MinLength, job.By = 12, result.ByContacts
	const want = "map[0:71012 1:95504 2:77000 3:45744 4:22640 5:10096 6:2936]" // OEIS A173380 has the first
	if got := fmt.Sprint(mustCount(t, job, planned(roomy()))[0].Split[1]); got != want {
		t.Error(got)
	}
}

func TestAWorklistResumesAfterAnySnapshot(t *testing.T) {
	t.Parallel()
	torus := result.Job{Graph: lattice.Spec{Shape: []int{4, 4}, Periodic: []int{1, 2}}, Vacancies: "any", By: result.ByLength}
	for job, how := range map[*result.Job]func(Options) Options{
		new(infinite("", 2, "", 17, false)): searched, &torus: searched, new(infinite("", 2, "0", 12, false)): byBoxes,
	} {
		want, o := mustCount(t, *job, how(roomy())), how(tiny(vfs.NewMem()))
		o.budget, o.Modulus = 0, big.NewInt(1009)
		var got []result.Result
		resumes := 0
		for ; got == nil; resumes++ {
			o.Threads = 1 + resumes%3
			got = countUntil(t, *job, o, 2+int64(resumes))
		}
		if want = reduced(want, o.Modulus); show(got) != show(want) || resumes < 2 {
			t.Errorf("%s after %d resumes:\ngot  %swant %s", job, resumes, show(got), show(want))
		}
	}
}

func TestThePlannerSearchesWhereTheGraphIsWideAndThePathsFew(t *testing.T) {
	t.Parallel()
	from := func(job result.Job, label string, most int) result.Job {
		job.From, job.MaxLength = label, most
		return job
	}
	all := box("0", 12, 12)
	all.Vacancies = "any"
	for job, want := range map[*result.Job]string{
		new(from(box("1", 33, 33), "17,17", 16)): "search", new(from(box("1", 13, 13, 13), "7,7,7", 6)): "search", &all: "sweep", new(box("0", 12, 12)): "sweep",
		new(infinite("", 2, "0", 40, false)): "boxes", new(infinite("", 3, "1", 14, true)): "search",
	} {
		if f, err := Plan(t.Context(), *job, planned(roomy())); err != nil || f.Method != want {
			t.Errorf("%s takes %q, %v", job, f.Method, err)
		}
	}
}

func TestASearchAndASweepAreEachOthersRecount(t *testing.T) {
	t.Parallel()
	job := box("1", 9, 9)
	job.From, job.MaxLength = "5,5", 7
	for _, o := range []Options{searched(roomy()), roomy()} {
		first, again := mustCount(t, job, o)[0], planned(roomy())
		again.Recheck = &first
		second := mustCount(t, job, again)[0]
		if dfs.IsNamed(first.Order) == dfs.IsNamed(second.Order) || second.Counts[1].Cmp(first.Counts[1]) != 0 {
			t.Errorf("%s gives %v, and its recount %s gives %v", first.Order, first.Counts, second.Order, second.Counts)
		}
	}
}

func TestProbesForecastTheWorkOfASearch(t *testing.T) {
	t.Parallel()
	corners := box("1", 6, 6)
	corners.From, corners.To, corners.Vacancies = "1,1", "6,6", "any"
	for _, job := range []result.Job{infinite("", 2, "1", 16, true), infinite("", 3, "0", 12, false), corners, box("0", 6, 6)} {
		f, err := Plan(t.Context(), job, searched(roomy()))
		if ratio := f.TotalStates / float64(mustCount(t, job, searched(roomy()))[0].States); err != nil || ratio < 0.4 || ratio > 2 {
			t.Errorf("%s is forecast at %.2f times its work, %v", job, ratio, err)
		}
	}
}

func TestAnEndlessSearchIsRefused(t *testing.T) {
	t.Parallel()
	for _, job := range []result.Job{infinite("", 3, "1", 40, true), infinite("", 2, "1", 1e9, true), box("0", 40, 40)} {
		if _, err := Count(t.Context(), job, planned(roomy())); err == nil || !strings.Contains(err.Error(), "out of reach") {
			t.Errorf("%s: %v", job, err)
		}
	}
}
