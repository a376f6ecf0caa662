package sweep

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/cockroachdb/pebble/v2/vfs"

	"github.com/hamsweep/hamsweep/lattice"
	"github.com/hamsweep/hamsweep/result"
)

func numberlink(pairs string, shape ...int) result.Job {
	job := box("", shape...)
	for _, pair := range strings.Fields(pairs) {
		a, b, _ := strings.Cut(pair, ":")
		job.Pairs = append(job.Pairs, [2]string{a, b})
	}
	return job
}

// The counts come from ddnumlin -a -k 0, of kunisura/TdZdd.
func TestNumberlinkBoardsHaveThePeersCounts(t *testing.T) {
	t.Parallel()
	for pairs, want := range map[string]string{
		"4,10:2,11 1,11:11,10 11,11:10,1 9,1:10,3 9,3:10,9 9,9:4,5 4,4:3,2 3,1:3,6 4,6:5,8":                                                                   "474181858293",
		"3,10:2,9 2,8:1,9 1,10:4,11 4,12:6,10 7,10:7,8 8,8:8,10 8,11:10,11 10,12:11,9 10,9:12,5 11,5:11,1 10,1:10,3 10,4:7,3 6,3:3,2 3,3:1,5 2,5:5,2 5,3:5,7": "241355535",
	} {
		small := tiny(vfs.NewMem())
		small.Order, small.SnapshotEvery = "layers:2,1", 0
		for _, o := range []Options{roomy(), small} {
			job := numberlink(pairs, 12, 12)
			if got := mustCount(t, job, o)[0].Counts[len(job.Pairs)].String(); got != want {
				t.Errorf("%s: %s", job, got)
			}
		}
	}
}

func TestAnyNumberOfPairsIsCountedAndListed(t *testing.T) {
	t.Parallel()
	var rows, dominoes string
	for i := 1; i <= 17; i++ {
		rows += fmt.Sprintf("%d,1:%[1]d,6 ", i)
	}
	for i := 1; i <= 150; i++ {
		dominoes += fmt.Sprintf("1,%d:2,%[1]d 3,%[1]d:4,%[1]d ", i)
	}
	across := roomy()
	across.Order = "layers:2,1" // so that all 17 paths cross the frontier, which is too many for nibbles
	for job, o := range map[*result.Job]Options{new(numberlink(rows, 17, 6)): across, new(numberlink(dominoes, 4, 150)): roomy()} {
		if got := collect(t, List(t.Context(), *job, nil, -1, o)); len(got) != 1 || len(got[0].Paths) != len(job.Pairs) {
			t.Errorf("%s has %d solutions", job.Graph, len(got))
		}
	}
}

// A mirror that moves no anchor folds the sweep, which then keeps the anchors in its row.
func TestLabelsAndAnchorsInTheRowCountAlike(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(32, 2))
	for range 12 {
		job := box("", 5, 7)
		job.Graph = pick(rng, job.Graph, lattice.Spec{Shape: []int{5, 7}, Periodic: []int{1}}, lattice.Spec{Shape: []int{5, 7}, Lattice: "king"})
		along := rng.Perm(7)
		for i := range 3 {
			job.Pairs = append(job.Pairs, [2]string{fmt.Sprint("3,", 1+along[2*i]), fmt.Sprint("3,", 1+along[2*i+1])})
		}
		job.Vacancies, job.Loops = pick(rng, "any", "0-1"), rng.IntN(2) == 0
		labelled, folded := roomy(), roomy()
		labelled.Order, folded.Order = "layers:2,1", "layers:2,1:folded"
		if got, want := mustCount(t, job, labelled), mustCount(t, job, folded); show(got) != show(want) || !isFolded(want[0].Order) {
			t.Errorf("%s: got %swant %s along %s", job, show(got), show(want), want[0].Order)
		}
	}
}
