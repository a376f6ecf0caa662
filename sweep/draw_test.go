package sweep

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"iter"
	"math"
	"math/big"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/cockroachdb/pebble/v2/vfs"
	"github.com/cockroachdb/pebble/v2/vfs/errorfs"

	"github.com/hamsweep/hamsweep/internal/brute"
	"github.com/hamsweep/hamsweep/internal/instance"
	"github.com/hamsweep/hamsweep/result"
)

func collect(t testing.TB, drawn iter.Seq2[result.Configuration, error]) (all []result.Configuration) {
	t.Helper()
	for c, err := range drawn {
		if err != nil && !errors.Is(err, ErrNone) {
			t.Fatal(err)
		} else if err == nil {
			all = append(all, c)
		}
	}
	return all
}

func spell(all []result.Configuration) string {
	var text strings.Builder
	for _, c := range all {
		fmt.Fprintln(&text, c.Number, c.Paths)
	}
	return text.String()
}

func edgeSet(edges [][2]int) string {
	return fmt.Sprint(slices.SortedFunc(slices.Values(edges), func(a, b [2]int) int { return slices.Compare(a[:], b[:]) }))
}

func edgesOf(in *instance.Instance, c result.Configuration) (edges [][2]int) {
	for n, path := range c.Paths {
		if n >= c.Chains {
			path = append(path, path[0])
		}
		for i := 1; i < len(path); i++ {
			v, _ := in.Graph.Find(path[i-1])
			w, _ := in.Graph.Find(path[i])
			if !c.Directed {
				v, w = min(v, w), max(v, w)
			}
			edges = append(edges, [2]int{v, w})
		}
	}
	return edges
}

func TestListGivesJustWhatBruteForceFinds(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(14, 1))
	for found := 0; found < 400; {
		spec := randomBox(rng, 18)
		if rng.IntN(3) == 0 {
			spec = randomGraph(rng)
		}
		job := randomJob(rng, spec)
		if job.From == "" {
			job.Chains = pick(rng, "0", "0", "1", "1", "2", "3", "dimers")
		}
		in, err := instance.New(job)
		if err != nil {
			t.Fatal(err)
		}
		var want, got []string
		visit := func(_ brute.Class, edges [][2]int) { want = append(want, edgeSet(edges)) }
		if _, done := brute.Count(in, 50000, visit); !done {
			continue
		}
		o := roomy()
		if rng.IntN(8) == 0 {
			o = tiny(vfs.NewMem())
		}
		o.Order = randomOrder(rng, spec)
		for i, c := range collect(t, List(t.Context(), job, nil, -1, o)) {
			path := c.Paths[0]
			got = append(got, edgeSet(edgesOf(in, c)))
			if c.Number.String() != fmt.Sprint(i) || job.From != "" && path[0] != job.From {
				t.Fatalf("%s: configuration %d is %+v", job, i, c)
			}
		}
		slices.Sort(want)
		slices.Sort(got)
		if !slices.Equal(got, want) {
			t.Fatalf("%s %+v along %q: listed %d, and there are %d", job, spec, o.Order, len(got), len(want))
		}
		found += min(1, len(want))
	}
}

func TestSamplesDependOnlyOnTheSeed(t *testing.T) {
	for _, job := range []result.Job{box("1", 3, 3, 4), box("3", 7, 8), box("0", 6, 40), box("2", 3, 3, 3)} {
		want := collect(t, Sample(t.Context(), job, 300, 7, roomy()))
		small := tiny(vfs.NewMem())
		small.Threads = 3
		if got := collect(t, Sample(t.Context(), job, 200, 7, small)); len(want) != 300 || spell(got) != spell(want[:200]) {
			t.Errorf("%s: other samples in less memory", job)
		}
		if got := collect(t, List(t.Context(), job, want[5].Number.Big(), 1, small)); spell(got) != spell(want[5:6]) {
			t.Errorf("%s: the list has %s for %s", job, spell(got), spell(want[5:6]))
		}
		if other := collect(t, Sample(t.Context(), job, 1, 8, small)); spell(other) == spell(want[:1]) {
			t.Errorf("%s: the same sample from another seed", job)
		}
	}
}

func TestSamplesAreUniform(t *testing.T) {
	const walks, each = 276, 200
	times := map[string]float64{}
	for _, c := range collect(t, Sample(t.Context(), box("1", 4, 4), walks*each, 1, roomy())) {
		times[fmt.Sprint(c.Paths)]++
	}
	chiSquared := 0.0
	for _, n := range times {
		chiSquared += (n - each) * (n - each) / each
	}
	if len(times) != walks || math.Abs(chiSquared-(walks-1)) > 4*math.Sqrt(2*(walks-1)) {
		t.Errorf("%d walks, with a chi-squared of %.0f", len(times), chiSquared)
	}
}

func TestKeptStepsSurviveStopsAndServeAgain(t *testing.T) {
	job := box("1", 3, 3, 4)
	want := spell(collect(t, Sample(t.Context(), job, 20, 1, roomy())))
	for _, budget := range []int64{96 << 10, 8 << 20} {
		o := tiny(vfs.Default)
		o.Dir, o.KeepSteps, o.SnapshotEvery, o.budget = t.TempDir(), true, time.Nanosecond, budget
		stops := 0
		for ; countUntil(t, job, o, 2) == nil; stops++ {
		}
		var commits atomic.Int64
		o.fs = spy(o.fs, func(op errorfs.Op) error {
			if op.Kind == errorfs.OpRename && strings.Contains(op.Path, "head.json") {
				commits.Add(1)
			}
			return nil
		})
		if got := spell(collect(t, Sample(t.Context(), job, 20, 1, o))); got != want || stops == 0 || commits.Load() > 0 {
			t.Errorf("after %d stops it made %d snapshots, and drew\n%s", stops, commits.Load(), got)
		}
		if s, err := Inspect(o.Dir); err != nil || s.State != "finished" || s.Results[0].Counts[1].String() != "677849536" {
			t.Errorf("%+v, %v", s, err)
		}
		for _, err := range Sample(t.Context(), box("1", 4, 3, 3), 1, 1, o) {
			if !errors.Is(err, ErrRefused) {
				t.Errorf("for a box with other labels: %v", err)
			}
		}
	}
}

func TestKeptStepsCanBeMadeByTasks(t *testing.T) {
	job := box("1", 3, 3, 4)
	want := spell(collect(t, Sample(t.Context(), job, 20, 1, roomy())))
	dir := t.TempDir()
	o := onCluster(t, dir, "true")
	got := spell(collect(t, Sample(t.Context(), job, 20, 1, o)))
	if logs, _ := filepath.Glob(filepath.Join(dir, "logs", "*")); got != want || len(logs) == 0 {
		t.Errorf("with %d logs of tasks it drew\n%s", len(logs), got)
	}
}

func TestAnIOErrorNeverGivesOtherSamples(t *testing.T) {
	t.Parallel()
	job := box("1", 3, 3, 3)
	want := spell(collect(t, Sample(t.Context(), job, 20, 1, roomy())))
	for at, hit := int64(1), true; hit; at += 1 + at/6 {
		files := vfs.NewMem()
		var seen atomic.Int64
		o := tiny(spy(files, func(errorfs.Op) error {
			if seen.Add(1) == at {
				return errorfs.ErrInjected
			}
			return nil
		}))
		var first []result.Configuration
		for c, err := range Sample(t.Context(), job, 20, 1, o) {
			if err == nil {
				first = append(first, c)
			}
		}
		hit, o.fs = seen.Load() >= at, files
		if again := spell(collect(t, Sample(t.Context(), job, 20, 1, o))); again != want || !strings.HasPrefix(want, spell(first)) {
			t.Fatalf("after an error in operation %d it drew\n%s", at, again)
		}
	}
}

func TestNothingToDrawHasACause(t *testing.T) {
	lonely := box("0", 4, 4)
	lonely.Require = [][2]string{{"2,2", "2,3"}, {"2,2", "3,2"}, {"3,3", "2,3"}, {"3,3", "3,2"}}
	for cause, drawn := range map[string]iter.Seq2[result.Configuration, error]{
		"colours":    Sample(t.Context(), box("0", 3, 3), 1, 1, roomy()),
		"finds no":   Sample(t.Context(), lonely, 1, 1, roomy()),
		"are 0 to 5": List(t.Context(), box("0", 4, 4), big.NewInt(6), -1, roomy()),
	} {
		var last error
		for _, last = range drawn {
		}
		if !errors.Is(last, ErrNone) || !strings.Contains(last.Error(), cause) {
			t.Errorf("want %q: %v", cause, last)
		}
	}
}

// The directory is of a shuffled 6x6 box, along an order that the planner no longer finds.
func TestKeptStepsOfFormat5GiveTheSamplesThatTheyGave(t *testing.T) {
	dir := t.TempDir()
	saved, err := os.ReadFile("testdata/format5-kept.json")
	if err = cmp.Or(err, os.CopyFS(dir, os.DirFS("testdata/format5-kept"))); err != nil {
		t.Fatal(err)
	}
	coming, err := Expect(dir)
	if err != nil {
		t.Fatal(err)
	}
	lines := slices.Collect(bytes.Lines(saved))
	for got, err := range Sample(t.Context(), coming.Job, len(lines), 7, Options{Dir: dir}) {
		var want result.Configuration
		if err = cmp.Or(err, json.Unmarshal(lines[0], &want)); err != nil || !reflect.DeepEqual(got.Paths, want.Paths) {
			t.Fatalf("got %v, %v; want %s", got.Paths, err, lines[0])
		}
		lines = lines[1:]
	}
	if len(lines) > 0 {
		t.Errorf("%d samples are missing", len(lines))
	}
}
