package sweep

import (
	"errors"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/cockroachdb/pebble/v2/vfs"

	"github.com/hamsweep/hamsweep/internal/brute"
	"github.com/hamsweep/hamsweep/internal/instance"
	"github.com/hamsweep/hamsweep/internal/symmetry"
	"github.com/hamsweep/hamsweep/lattice"
	"github.com/hamsweep/hamsweep/result"
)

func classesOf(job result.Job) result.Job {
	job.UpToSymmetry = true
	return job
}

// randomSymmetricBoard returns a box less some orbits of one of its symmetries.
func randomSymmetricBoard(rng *rand.Rand) lattice.Spec {
	spec := lattice.Spec{Lattice: pick(rng, "", "", "king", "knight")}
	spec.Shape = pick(rng, []int{1 + rng.IntN(4), 1 + rng.IntN(5)}, []int{4, 4}, []int{5, 5}, []int{2, 2, 2}, []int{3, 3, 2}, []int{3, 3, 3}, []int{2, 2, 2, 2})
	g, _ := spec.Build()
	group, _ := symmetry.Of(g)
	m, most := pick(rng, group...), map[string]int{"": 20, "king": 9, "knight": 20}[spec.Lattice]
	isHole := make([]bool, g.Len())
	for _, v := range rng.Perm(g.Len()) {
		if left := g.Len() - len(spec.Holes); left <= most && rng.IntN(3) > 0 {
			break
		}
		for ; !isHole[v]; v = m[v] {
			isHole[v], spec.Holes = true, append(spec.Holes, v)
		}
	}
	slices.Sort(spec.Holes)
	return spec
}

// classKey is the same for the configurations of one class.
func classKey(group symmetry.Group, edges [][2]int, directed bool) string {
	var keys []string
	for _, m := range group {
		key := make([]byte, len(m)*len(m))
		for _, e := range edges {
			key[m[e[0]]*len(m)+m[e[1]]] = 1
			if !directed {
				key[m[e[1]]*len(m)+m[e[0]]] = 1
			}
		}
		keys = append(keys, string(key))
	}
	return slices.Min(keys)
}

func arcsOf(t *testing.T, g *lattice.Graph, c result.Configuration) (arcs [][2]int) {
	path := c.Paths[0]
	for i := range len(path) - c.Chains {
		from, err := g.Find(path[i])
		to, _ := g.Find(path[(i+1)%len(path)])
		if err != nil {
			t.Fatal(err)
		}
		arcs = append(arcs, [2]int{from, to})
	}
	return arcs
}

func TestClassesAreCountedAndListedAsBruteForceFindsThem(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(22, 2))
	// Only a board without its diagonal has circuits that a third of a turn fixes.
	withThirds := []lattice.Spec{
		{Shape: []int{2, 2, 2}, Holes: []int{0, 7}}, {Shape: []int{2, 2, 2}, Holes: []int{0, 7}, Lattice: "king"},
		{Shape: []int{3, 3, 3}, Holes: []int{0, 1, 3, 9, 13, 17, 23, 25, 26}}, {Shape: []int{3, 3, 3}, Holes: []int{0, 13, 26}},
	}
	thirds := 0
	for found := 0; found < 120; {
		job := classesOf(result.Job{Graph: randomSymmetricBoard(rng), Chains: pick(rng, "0", "0", "1"), Directed: rng.IntN(3) == 0})
		steps := 20000
		if len(withThirds) > 0 {
			job.Graph, job.Chains, withThirds, steps = withThirds[0], "0", withThirds[1:], 1e7
		}
		in, err := instance.New(job)
		if err != nil {
			continue
		}
		group, _ := symmetry.Of(in.Graph)
		if all, finished := brute.Count(in, steps, nil); !finished || int(all[brute.Class{Order: in.Lo}])*len(group) > 20000 {
			continue
		}
		want := map[string]bool{}
		brute.Count(in, steps, func(_ brute.Class, edges [][2]int) { want[classKey(group, edges, job.Directed)] = true })
		if got := mustCount(t, job, roomy())[0]; got.Counts[in.Lo].Int64() != int64(len(want)) || got.Symmetries != len(group) {
			t.Fatalf("%+v has %d classes, not %v", job, len(want), got.Counts)
		} else if len(want) == 0 {
			continue
		}
		found++
		terms, _ := group.Terms(in.Graph, in.Lo, false)
		if slices.ContainsFunc(terms, func(t symmetry.Term) bool { return t.Job != nil && t.Job.Directed }) {
			thirds++
		}
		for c, err := range List(t.Context(), job, nil, -1, roomy()) {
			if err != nil {
				t.Fatal(err)
			}
			key := classKey(group, arcsOf(t, in.Graph, c), job.Directed)
			if !want[key] || (c.Completes != nil) != (len(want) == 1) {
				t.Fatalf("%+v: %+v is of a class that was listed, or ends the list wrongly", job, c)
			}
			delete(want, key)
		}
		if len(want) > 0 {
			t.Fatalf("%+v: %d classes are not listed", job, len(want))
		}
	}
	if thirds == 0 {
		t.Error("no quotient had voltages modulo 3")
	}
}

func TestClassesAreTheSameByEveryMethodAndAcrossResumes(t *testing.T) {
	t.Parallel()
	job := classesOf(box("", 8, 8))
	want := mustCount(t, job, roomy())
	modular, crt, again := roomy(), roomy(), roomy()
	modular.Modulus, crt.CRT, again.Recheck = big.NewInt(1001), true, &want[0]
	for _, o := range []Options{modular, crt, again} {
		got, want := mustCount(t, job, o), want
		if modulus := got[0].Modulus; modulus != nil {
			want = reduced(want, modulus.Big())
		}
		if show(got) != show(want) {
			t.Errorf("got %s, want %s", show(got), show(want))
		}
	}
	o := tiny(vfs.NewMem())
	var got []result.Result
	for got == nil {
		got = countUntil(t, job, o, 2)
	}
	if _, err := o.fs.Stat("run/fixed"); show(got) != show(want) || want[0].Counts[0].Int64() != 580717 || err == nil {
		t.Errorf("got %s, want %s, with %v", show(got), show(want), err)
	}
}

func TestSamplesUpToSymmetryAreUniformOverTheClasses(t *testing.T) {
	times := map[string]int{}
	for c, err := range Sample(t.Context(), classesOf(box("0", 4, 4)), 2000, 1, roomy()) {
		if err != nil {
			t.Fatal(err)
		}
		times[c.Number.String()]++
	}
	for _, n := range times { // the classes have 2 and 4 circuits
		if len(times) != 2 || n < 900 || n > 1100 {
			t.Errorf("got %v", times)
		}
	}
}

func TestAnUnsupportedGroupOrRuleIsRefused(t *testing.T) {
	for want, change := range map[string]func(*result.Job, *Options){
		"graph file": func(j *result.Job, _ *Options) { j.Graph = lattice.Spec{Labels: []string{"a"}} },
		"triangular": func(j *result.Job, _ *Options) { j.Graph.Lattice = "triangular" },
		"periodic":   func(j *result.Job, _ *Options) { j.Graph.Periodic = []int{1} },
		"series":     func(j *result.Job, _ *Options) { j.Series = true },
		"fixed ends": func(j *result.Job, _ *Options) { j.From = "1,1" },
		"vacancies":  func(j *result.Job, _ *Options) { j.Vacancies = "1" },
		"statistic":  func(j *result.Job, _ *Options) { j.By = "bends" },
		"chains":     func(j *result.Job, _ *Options) { j.Chains = "all" },
		"no factor":  func(_ *result.Job, o *Options) { o.Modulus = big.NewInt(1000) },
	} {
		job, o := classesOf(box("", 4, 4)), roomy()
		change(&job, &o)
		if _, err := Count(t.Context(), job, o); !errors.Is(err, ErrRefused) || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", job, err)
		}
	}
}
