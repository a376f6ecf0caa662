package sweep

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/cockroachdb/pebble/v2/vfs"
	"github.com/cockroachdb/pebble/v2/vfs/errorfs"

	"github.com/hamsweep/hamsweep/lattice"
	"github.com/hamsweep/hamsweep/result"
	"github.com/hamsweep/hamsweep/sweep/internal/problem"
	"github.com/hamsweep/hamsweep/sweep/internal/search"
)

func box(chains string, shape ...int) result.Job {
	return result.Job{Graph: lattice.Spec{Shape: shape}, Chains: chains}
}

// roomy sweeps in memory, and tiny through the disk at every step.
func roomy() Options {
	return Options{fs: vfs.NewMem(), Memory: 256 << 20, Threads: 2, sweeping: search.Always}
}

func tiny(fs vfs.FS) Options {
	return Options{fs: fs, Dir: "run", budget: 96 << 10, Threads: 2, SnapshotEvery: -1, sweeping: search.Always}
}

func mustCount(t testing.TB, job result.Job, o Options) []result.Result {
	t.Helper()
	results, err := Count(t.Context(), job, o)
	if err != nil {
		t.Fatalf("%s: %v", job, err)
	}
	return results
}

func show(results []result.Result) string {
	var text strings.Builder
	for _, r := range results {
		fmt.Fprintln(&text, r.Graph, r.Counts, r.Split)
	}
	return text.String()
}

func reduced(results []result.Result, modulus *big.Int) (out []result.Result) {
	for _, r := range results {
		counts := result.Counts{}
		for k, count := range r.Counts {
			counts[k] = new(big.Int).Mod(count, modulus)
		}
		split := result.Split{}
		for k, parts := range r.Split {
			split[k] = result.Counts{}
			for value, part := range parts {
				if residue := new(big.Int).Mod(part, modulus); residue.Sign() > 0 {
					split[k][value] = residue
				}
			}
		}
		r.Counts, r.Split = counts, split
		out = append(out, r)
	}
	return out
}

// spy calls a function before each file operation.
func spy(fs vfs.FS, before func(op errorfs.Op) error) vfs.FS {
	return errorfs.Wrap(fs, errorfs.InjectorFunc(before))
}

// countUntil stops a run once it has committed the given number of snapshots.
// It returns the results if the run finishes first.
func countUntil(t testing.TB, job result.Job, o Options, snapshots int64) []result.Result {
	t.Helper()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var seen atomic.Int64
	o.fs = spy(o.fs, func(op errorfs.Op) error {
		if op.Kind == errorfs.OpRename && strings.Contains(op.Path, "head.json") && seen.Add(1) == snapshots {
			cancel()
		}
		return nil
	})
	results, err := Count(ctx, job, o)
	if err != nil && !(errors.Is(err, context.Canceled) && errors.As(err, new(*StoppedError))) {
		t.Fatalf("%s: %v", job, err)
	}
	return results
}

func pick[T any](rng *rand.Rand, from ...T) T { return from[rng.IntN(len(from))] }

// randomBox returns a box of any lattice, perhaps wrapped or with holes.
func randomBox(rng *rand.Rand, cells int) lattice.Spec {
	for {
		s := lattice.Spec{Lattice: pick(rng, "", "", "triangular", "honeycomb", "king", "knight")}
		n := 1
		for axis := range pick(rng, 1, 2, 2, 2, 2, 3, 4) {
			s.Shape = append(s.Shape, 1+rng.IntN(6))
			n *= s.Shape[axis]
			if rng.IntN(4) == 0 {
				s.Periodic = append(s.Periodic, axis+1)
			}
		}
		for cell, holed := 0, rng.IntN(4) == 0; holed && cell < n; cell++ {
			if rng.IntN(6) == 0 {
				s.Holes = append(s.Holes, cell)
			}
		}
		limit := cells
		if s.Lattice == "king" || s.Lattice == "triangular" || s.Periodic != nil {
			limit = cells * 2 / 3
		}
		if n > limit {
			continue
		}
		// Kings in 3D and knights round short axes are too dense for all but a few cells.
		if g, err := s.Build(); err == nil && (n <= 8 || len(g.Neighbours(g.Len()/2)) <= 8 && (len(s.Shape) < 3 || s.Lattice != "king" && (s.Lattice != "knight" || s.Periodic == nil))) {
			return s
		}
	}
}

func randomGraph(rng *rand.Rand) (s lattice.Spec) {
	n := 1 + rng.IntN(11)
	density, bipartite := min(0.9, (2.5+3*rng.Float64())/float64(n)), rng.IntN(3) == 0
	for v := range n {
		s.Labels = append(s.Labels, fmt.Sprint("v", v))
		for w := range v {
			if bipartite && (v+w)%2 == 1 && rng.Float64() < 2*density || !bipartite && rng.Float64() < density {
				s.Edges = append(s.Edges, [2]int{v, w})
			}
		}
	}
	return s
}

// randomJob asks for any orders, with any constraints.
func randomJob(rng *rand.Rand, spec lattice.Spec) result.Job {
	g, _ := spec.Build()
	lo := rng.IntN(g.Len()/2 + 2)
	job := result.Job{Graph: spec, Chains: pick(rng, "", "0", "1", "all", "all", "dimers", "0-2", fmt.Sprint(lo), fmt.Sprintf("%d-%d", lo, lo+2))}
	vertices := rng.Perm(g.Len())
	if rng.IntN(4) == 0 {
		job.Chains, job.From = "", g.Label(vertices[0])
		if g.Len() > 1 && rng.IntN(2) == 0 {
			job.To = g.Label(vertices[1])
		}
	}
	used := map[[2]int]bool{}
	for range pick(rng, 0, 0, 1, 3) {
		if v := rng.IntN(g.Len()); len(g.Neighbours(v)) > 0 {
			w := pick(rng, g.Neighbours(v)...)
			list := pick(rng, &job.Require, &job.Forbid)
			if !used[[2]int{v, w}] {
				*list, used[[2]int{v, w}], used[[2]int{w, v}] = append(*list, [2]string{g.Label(v), g.Label(w)}), true, true
			}
		}
	}
	return job
}

func randomOrder(rng *rand.Rand, spec lattice.Spec) string {
	if spec.Shape == nil || rng.IntN(3) == 0 {
		return pick(rng, "", "search", "given")
	}
	var axes []string
	for _, axis := range rng.Perm(len(spec.Shape)) {
		axes = append(axes, fmt.Sprint((axis+1)*pick(rng, 1, -1)))
	}
	return pick(rng, "layers:", "ramp:", "diagonal:", "diagonal-back:") + strings.Join(axes, ",")
}

// formulaNanos forecasts the time of a job with no trial, which for a large one would take seconds.
func formulaNanos(t testing.TB, job result.Job, o Options) float64 {
	err := o.setDefaults()
	ask := o.request()
	ask.Measure, ask.Room = nil, math.Inf(1)
	if err == nil {
		ask.Problem, err = problem.New(job)
	}
	if err != nil {
		t.Fatal(err)
	}
	methods, err := ask.Usual(t.Context())
	if err != nil {
		return math.Inf(1)
	}
	return methods[0].Schedule.Work()
}
