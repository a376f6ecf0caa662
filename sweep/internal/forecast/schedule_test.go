package forecast

import (
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/hamsweep/hamsweep/internal/rule"
	"github.com/hamsweep/hamsweep/lattice"
	"github.com/hamsweep/hamsweep/sweep/internal/cuts"
	"github.com/hamsweep/hamsweep/sweep/internal/perm"
)

func onBox(t *testing.T, lo, hi int, shape ...int) (*cuts.Problem, Sweep) {
	g, _ := lattice.Spec{Shape: shape}.Build()
	p := &cuts.Problem{Rule: rule.Chains(lo, hi), Period: g.Len()}
	for v := range g.Len() {
		p.Adj = append(p.Adj, g.Neighbours(v))
	}
	s, err := Predict(p, &cuts.Order{Vertices: perm.Identity(g.Len()), Place: perm.Identity(g.Len())}, nil)
	if err != nil {
		t.Fatal(err)
	}
	return p, s
}

// machine has the proportions of a real budget.
func machine(bytes float64, threads int) Machine {
	each := bytes / 3 / float64(threads)
	return Machine{
		Threads: threads, GroupBytes: each / 3, GroupBlocks: each / 1000, Spills: int(max(16, bytes/1e6)), FanIn: 4, SnapshotNanos: 6e10,
		ResidentBytes: bytes / 4, ScratchBytes: bytes / 5, SlabBytes: bytes / 16, SpillBytes: bytes / 5,
	}
}

func TestStepsCoverTheSweepAndKeepAStepThatIsBegun(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for _, shape := range [][]int{{1}, {4, 4, 4}, {12, 12}, {3, 700}} {
		p, s := onBox(t, 0, 1, shape...)
		for range 10 {
			from := rng.IntN(len(p.Adj))
			firstEnd := min(len(p.Adj), from+rng.IntN(5))
			schedule := scheduleOf(t, s, machine(float64(int(1)<<(20+rng.IntN(14))), 1+rng.IntN(64)), from, firstEnd)
			cut := cuts.NewCut(p, s.Order)
			cut.MoveTo(from)
			for _, step := range schedule.Steps {
				vertices, growth := step.End-cut.At, 0.0
				for ; cut.At < step.End; cut.Advance() {
					growth += cut.Growth()
				}
				if vertices < 1 || growth > MaxGrowth || !(step.Linger >= LeastLinger && step.Linger <= 1) || !(step.Wall(8) > 0) {
					t.Fatalf("%v: step %+v of %d vertices grows %g bits", shape, step, vertices, growth)
				}
			}
			if cut.At != len(p.Adj) || firstEnd > from && schedule.Steps[0].End != firstEnd {
				t.Fatalf("%v from %d to %d: %+v", shape, from, firstEnd, schedule.Steps)
			}
		}
	}
}

func TestForecastsFollowTheMachine(t *testing.T) {
	_, s := onBox(t, 1, 1, 4, 4, 5)
	largest := s.Largest(0).Bytes(0)
	before := scheduleOf(t, s, machine(64*largest, 2), 0, 0)
	if before.Spills {
		t.Error("it spills with 64 times the memory of a step")
	}
	for bytes := 32 * largest; bytes > largest/100; bytes /= 2 {
		now := scheduleOf(t, s, machine(bytes, 2), 0, 0)
		if slower := now.Wall(2) / before.Wall(2); slower < 0.95 || slower > 2 {
			t.Errorf("halving the memory to %g takes %g times as long", bytes, slower)
		}
		if spills := bytes < 2*largest; spills && (!now.Spills || now.Written < largest/2 || now.Disk > 3*largest) {
			t.Errorf("%g of memory for %g: %g on the disk and %g written", bytes, largest, now.Disk, now.Written)
		}
		before = now
	}
	// Serial parts and the disk keep many threads from their full gain.
	two, many := scheduleOf(t, s, machine(largest, 2), 0, 0), scheduleOf(t, s, machine(largest, 64), 0, 0)
	if gain := two.Wall(2) / many.Wall(64); gain < 1.5 || gain > 24 || many.Wall(2) < two.Wall(2) {
		t.Errorf("64 threads are %g times as fast as 2", gain)
	}
}

func TestStepsForManyTasksHaveSmallerGroups(t *testing.T) {
	_, s := onBox(t, 1, 1, 4, 5, 5)
	largest := func(tasks int) (share float64) {
		m := machine(64<<30, 1)
		m.Tasks = tasks
		schedule := scheduleOf(t, s, m, 0, 0)
		for _, step := range schedule.Steps {
			if step.Nanos > schedule.Work()/100 {
				share = max(share, step.largest)
			}
		}
		return share
	}
	if alone, shared := largest(0), largest(256); shared > alone/4 {
		t.Errorf("the largest group is %g of its step, and %g without tasks", shared, alone)
	}
}

func scheduleOf(t *testing.T, s Sweep, m Machine, from, firstEnd int) Schedule {
	schedule, err := NewSchedule(t.Context(), s, m, Start{At: from, FirstEnd: firstEnd})
	if err != nil {
		t.Fatal(err)
	}
	return schedule
}

func TestAForecastCutShortIsTheOneMadeWithThatLimit(t *testing.T) {
	p, s := onBox(t, 0, 1, 3, 3, 4)
	for _, share := range []float64{0.01, 0.5, 2} {
		want, err := NewModel(p).forecast(s.Order, share*s.Nanos)
		if got := s.UpTo(share * s.Nanos); err != nil || !reflect.DeepEqual(got, want) || got.Partial != (share < 1) {
			t.Errorf("at %g of its time it has %g ns, and not %g (%v)", share, got.Nanos, want.Nanos, err)
		}
	}
}
