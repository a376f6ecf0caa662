package method

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/hamsweep/hamsweep/lattice"
	"github.com/hamsweep/hamsweep/result"
	"github.com/hamsweep/hamsweep/sweep/internal/problem"
)

func request(t *testing.T, job result.Job, threads int, memory int64, room float64) Request {
	p, err := problem.New(job)
	if err != nil {
		t.Fatal(err)
	}
	return Request{Problem: p, Machine: Machine{Memory: memory, Threads: threads, Cores: threads, Room: room, Drives: 1, SnapshotEvery: time.Minute}}
}

func box(chains string, shape ...int) result.Job {
	return result.Job{Graph: lattice.Spec{Shape: shape}, Chains: chains}
}

// picked returns the method that is taken, and whether any fits.
func picked(t *testing.T, r Request) (Method, bool) {
	methods, err := r.Usual(t.Context())
	if err == nil {
		methods, err = r.Candidates(t.Context(), methods)
	}
	if err != nil {
		t.Fatal(err)
	}
	at := Pick(methods, r.Room)
	return methods[max(0, at)], at >= 0 && r.HasMemoryFor(methods[at])
}

func describeSlices(m Method) string {
	if m.Slices() == 0 {
		return ""
	}
	return fmt.Sprintf(", %d slices", m.Slices())
}

const mib, gib = 1 << 20, 1 << 30

func TestThePlannersChoices(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		job     result.Job
		threads int
		memory  int64
		room    float64
		want    string
	}{
		{box("0", 6, 6), 2, gib, gib, "layers:2,1, halved false, 1 passes of 0 bits"},
		{box("0", 20, 20), 2, 8 * gib, 100 * gib, "layers:2,1:folded, halved true, 1 passes of 0 bits"},
		{box("0", 20, 20), 2, 128 * mib, 100 * mib, "layers:2,1:folded, halved true, 8 passes of 32 bits"},
		{box("0", 24, 24), 64, 32 * gib, 16000 * gib, "layers:2,1:folded, halved true, 7 passes of 56 bits"},
		{box("1", 21, 21), 32, 16 * gib, 30 * gib, "ramp:2,1, halved true, 40 passes of 8 bits"},
		{box("all", 11, 11), 2, 8 * gib, 100 * gib, "ramp:2,1, halved true, 1 passes of 0 bits"},
		{box("1", 4, 4, 5), 2, 256 * mib, 100 * gib, "search:folded, halved true, 1 passes of 0 bits"},
		{box("0", 4, 5, 5), 2, 512 * mib, 2300 * mib, "search:folded, halved false, 1 passes of 0 bits, 10 slices"},
		{box("dimers", 5, 5, 6), 8, gib, 100 * gib, "search:folded, halved true, 1 passes of 0 bits"},
	} {
		m, _ := picked(t, request(t, c.job, c.threads, c.memory, c.room))
		if got := fmt.Sprintf("%s, halved %v, %d passes of %d bits", m.Sweep.Name, m.Sweep.Turn != nil, m.Passes(), m.WordBits()) + describeSlices(m); got != c.want {
			t.Errorf("%s on %d threads: %q", c.job, c.threads, got)
		}
	}
}

func TestMoreOfAnythingNeverGivesASlowerPlan(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(29, 1))
	jobs := []result.Job{box("0", 18, 18), box("0", 22, 22), box("1", 18, 18), box("all", 11, 12), box("1", 4, 4, 5), box("0", 4, 4, 6)}
	for range 16 {
		r := request(t, jobs[rng.IntN(len(jobs))], 1+rng.IntN(64), 100*mib<<rng.IntN(9), 100*mib*math.Pow(1000, rng.Float64()))
		before, fits := picked(t, r)
		more, factor := r, 1+3*rng.Float64()
		switch rng.IntN(3) {
		case 0:
			more.Memory = int64(factor * float64(r.Memory))
		case 1:
			more.Room *= factor
		default:
			more.Threads = int(factor * float64(r.Threads))
		}
		if after, stillFits := picked(t, more); fits && (!stillFits || after.Seconds > before.Seconds) {
			t.Errorf("%s takes %.3f times as long with %v as with %v (%v)", r.Problem.Job, after.Seconds/before.Seconds, more.Machine, r.Machine, stillFits)
		}
	}
}
