package verify

import (
	"encoding/json"
	"maps"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/hamsweep/hamsweep/lattice"
	"github.com/hamsweep/hamsweep/result"
)

func TestResultsThatContradictThemselvesAreRefused(t *testing.T) {
	for text, want := range map[string]string{
		`{"graph":"8x9","job":{"graph":{"shape":[8,9]},"series":true,"chains":"0"},"counts":{"0":"0"}}`: "series",
		`{"graph":"6x6","job":{"graph":{"shape":[4,4]}},"counts":{"0":"6","1":"276"}}`:                  "its job is on 4x4",
		`{"graph":"6x6","job":{"graph":{"lattice":"knight"}},"counts":{"0":"9862"}}`:                    "its job is on 6x6 knight",
		`{"graph":"4x4","length":5,"counts":{"0":"6"}}`:                                                 "length 5",
	} {
		if _, err := result.Read(strings.NewReader(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", text, err, want)
		}
	}
}

func TestOnlyAWholeBoxIsNamedByItsShape(t *testing.T) {
	for want, job := range map[string]result.Job{
		"4x4 without 1,2:1,3": {Graph: lattice.Spec{Shape: []int{4, 4}}, Forbid: [][2]string{{"1,2", "1,3"}}},
		"4x4 less cells [0]":  {Graph: lattice.Spec{Shape: []int{4, 4}, Holes: []int{0}}},
		"file 6x6":            {Graph: lattice.Spec{Shape: []int{4, 4}, Name: "6x6"}},
	} {
		if report, _ := check(t, true, count(t, job, 0)); report.Graph != want || report.Failed() {
			t.Errorf("got %+v, want %q", report, want)
		}
	}
}

// Whatever is confirmed must be true of the graph that the verdict names.
func TestNoFalseChangeIsConfirmed(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	shape := func() []int { return []int{2 + rng.IntN(4), 2 + rng.IntN(4) + 12*rng.IntN(2)} }
	changes := []func(r *result.Result){
		func(r *result.Result) { *r = off(*r, r.Counts.Orders()[0], 1<<rng.IntN(8)) },
		func(r *result.Result) { r.Counts[r.Counts.Orders()[0]] = new(big.Int) },
		func(r *result.Result) {
			r.Counts = result.Counts{1 - r.Counts.Orders()[0]%2: r.Counts[r.Counts.Orders()[0]]}
		},
		func(r *result.Result) { r.Graph = lattice.Spec{Shape: shape()}.String() },
		func(r *result.Result) { r.Job.Graph.Name = r.Graph },
		func(r *result.Result) { r.Job.Graph.Shape = shape() },
		func(r *result.Result) { r.Job.Graph.Lattice = []string{"king", "knight", "triangular"}[rng.IntN(3)] },
		func(r *result.Result) { r.Job.Graph.Periodic = []int{1} },
		func(r *result.Result) { r.Job.Graph.Holes = []int{rng.IntN(4)} },
		func(r *result.Result) { r.Job.Series = true },
		func(r *result.Result) { r.Job.Chains = []string{"", "0", "1", "all", "dimers"}[rng.IntN(5)] },
		func(r *result.Result) { r.Job.From = "1,1" },
		func(r *result.Result) { r.Job.Forbid = [][2]string{{"2,1", "2,2"}} },
		func(r *result.Result) { r.Job.Require = [][2]string{{"1,2", "2,2"}} },
		func(r *result.Result) { r.Length = 1 + rng.IntN(5) },
		func(r *result.Result) { r.BoundBits = 1 + rng.IntN(9) },
	}
	confirmed := 0
	for range 150 {
		r := count(t, box([]string{"0", "1", "0-1"}[rng.IntN(3)], shape()...), 0)
		r.Version, r.Vertices, r.Counts = "", 0, maps.Clone(r.Counts) // as if typed, with no checksum
		for range rng.IntN(4) {
			changes[rng.IntN(len(changes))](&r)
		}
		if rng.IntN(2) == 0 {
			r.Graph = r.Job.Graph.String()
		}
		text, _ := json.Marshal(r)
		read, err := result.Read(strings.NewReader(string(text)))
		if err != nil {
			continue
		}
		_ = Results(t.Context(), read, Options{Quick: rng.IntN(2) == 0}, func(report Report) error {
			if len(report.Confirmed) == 0 {
				return nil
			}
			confirmed++
			named := r.Job
			if shape, err := lattice.ParseShape(report.Graph); err == nil {
				named = box(r.Job.Chains, shape...)
			}
			named.Series = false
			truth := count(t, named, 0)
			if !strings.Contains(report.Graph, r.Graph) || slices.ContainsFunc(report.Confirmed, func(k int) bool { return truth.Counts[k].Cmp(r.Counts[k]) != 0 }) {
				t.Errorf("%s: %s, for %s", report.Graph, report.Verdict(), text)
			}
			return nil
		})
	}
	if confirmed < 30 {
		t.Errorf("only %d results were confirmed", confirmed)
	}
}
