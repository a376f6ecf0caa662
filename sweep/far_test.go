package sweep

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/cockroachdb/pebble/v2/vfs"

	"github.com/hamsweep/hamsweep/internal/instance"
	"github.com/hamsweep/hamsweep/result"
)

// randomFarSeries returns a series under any rule, with some of the vertices that it names counted from the far side.
func randomFarSeries(rng *rand.Rand) result.Job {
	for {
		spec := randomBox(rng, 24)
		spec.Holes = nil
		job := withRandomRule(rng, randomJob(rng, spec))
		if job.Directed = rng.IntN(4) == 0; job.Directed && len(spec.Shape) == 2 && spec.Periodic == nil && rng.IntN(2) == 0 {
			job.Graph.Lattice = "manhattan"
		}
		near := rng.IntN(instance.Length(job))
		job = job.Renamed(func(label string) string {
			cut := strings.LastIndex(label, ",") + 1
			if layer, _ := strconv.Atoi(label[cut:]); layer > near {
				return fmt.Sprintf("%sN%+d", label[:cut], layer-instance.Length(job))
			}
			return label
		})
		job.Series, job.Graph.Shape = true, instance.Member(job, instance.Length(job)+rng.IntN(4)).Graph.Shape
		vertices, _ := job.Graph.Vertices()
		crossing := vertices / instance.Length(job) * job.Graph.Traits().Reach
		if in, err := instance.New(job); err == nil && in.Far != nil && crossing <= 4 {
			return job
		}
	}
}

func oneByOne(t *testing.T, job result.Job) (results []result.Result) {
	for member := range instance.Members(job) {
		results = append(results, mustCount(t, member, roomy())...)
	}
	return results
}

func TestASeriesThatNamesItsFarSideHasTheCountsOfItsMembers(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(22, 1))
	for found := 0; found < 60; {
		job, o := randomFarSeries(rng), roomy()
		o.CRT = rng.IntN(4) == 0
		want := oneByOne(t, job)
		if got := mustCount(t, job, o); show(got) != show(want) {
			t.Fatalf("%s: got\n%swant\n%s", job, show(got), show(want))
		}
		if slices.ContainsFunc(want, hasCounts) {
			found++
		}
	}
}

func farJob() result.Job {
	job := box("", 7, 8)
	job.Series, job.From, job.To, job.Forbid = true, "1,1", "7,N", [][2]string{{"3,N-1", "3,N"}}
	return job
}

func TestNoBranchIsLostOrCountedTwiceAcrossResumes(t *testing.T) {
	t.Parallel()
	job, o := farJob(), faultOptions(vfs.NewMem())
	var got []result.Result
	stops := 0
	for ; got == nil; stops++ {
		got = countUntil(t, job, o, 1)
	}
	if want := oneByOne(t, job); show(got) != show(want) || stops < 8 {
		t.Errorf("after %d stops it has\n%swant\n%s", stops, show(got), show(want))
	}
}

func TestAFarSideThatSomeLengthsLackIsRefused(t *testing.T) {
	for want, change := range map[string]func(*result.Job){
		"same side":    func(j *result.Job) { j.Forbid = [][2]string{{"3,7", "3,N"}} },
		"every length": func(j *result.Job) { j.Graph.Lattice, j.Forbid = "honeycomb", [][2]string{{"2,N", "3,N"}} },
		"no vertex":    func(j *result.Job) { j.To = "7,N+1" },
	} {
		job := farJob()
		change(&job)
		if _, err := Count(t.Context(), job, roomy()); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", job, err)
		}
	}
}
