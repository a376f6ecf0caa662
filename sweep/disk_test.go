package sweep

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"regexp"
	"strings"
	"sync"
	"testing"

	"github.com/hamsweep/hamsweep/sweep/internal/method"

	"github.com/cockroachdb/pebble/v2/vfs"
	"github.com/cockroachdb/pebble/v2/vfs/errorfs"
	"github.com/dustin/go-humanize"

	"github.com/hamsweep/hamsweep/result"
	"github.com/hamsweep/hamsweep/sweep/internal/quota"
)

// wideJob has exact weights of two words.
var wideJob = box("0", 12, 16)

func spilling(fs vfs.FS) Options {
	return Options{fs: fs, Dir: "run", budget: 128 << 10, Threads: 2, Order: "layers:2,1", Whole: true}
}

// watched gives a run a real directory. The function it returns gives the most that was there.
func watched(t testing.TB, o *Options) (peak func() int64) {
	var mu sync.Mutex
	var most int64
	o.Dir = t.TempDir()
	o.fs = spy(vfs.Default, func(op errorfs.Op) error {
		if op.Kind == errorfs.OpFileClose || op.Kind == errorfs.OpRemove {
			mu.Lock()
			defer mu.Unlock()
			used, _ := quota.Used(vfs.Default, []string{o.Dir})
			most = max(most, used)
		}
		return nil
	})
	return func() int64 { return most }
}

func choicesOf(t testing.TB, job result.Job, o Options) []Choice {
	t.Helper()
	o.Disk = 1
	f, err := Plan(t.Context(), job, o)
	if err != nil || len(f.Choices) < 2 {
		t.Fatalf("%+v, %v", f.Choices, err)
	}
	return f.Choices
}

// onLittleDisk leaves wideJob too little for long weights, and no hope that its forecast is too high.
func onLittleDisk(o *Options) {
	o.tamper = func(r *run) error {
		r.ask.Wary, r.ask.Room = true, method.FixedFiles+0.7*(r.by.LeastDisk-method.FixedFiles)
		if r.manifest.Revision > 0 {
			return nil
		}
		if err := r.steer.reconsider(context.Background(), r.by.Start); !errors.Is(err, errAfresh) {
			return err
		}
		return nil
	}
}

func TestEachCapTakesTheFastestMethodThatFits(t *testing.T) {
	t.Parallel()
	job, o := box("0", 18, 18), Options{fs: vfs.NewMem(), Memory: 64 << 20, Threads: 2, SnapshotEvery: -1}
	choices := choicesOf(t, job, o)
	for i, c := range choices {
		if i > 0 && (c.Disk >= choices[i-1].Disk || c.Seconds <= choices[i-1].Seconds) {
			t.Errorf("%+v is no trade for %+v", c, choices[i-1])
		}
	}
	leanest := choices[len(choices)-1]
	if choices[0].ModulusBits != 0 || leanest.ModulusBits != 8 || leanest.Disk > choices[0].Disk/5 {
		t.Errorf("the methods are %+v", choices)
	}
	for _, c := range []Choice{choices[2], leanest} {
		o.Disk = int64(c.Disk)
		if f, err := Plan(t.Context(), job, o); err != nil || f.Seconds > 1.05*c.Seconds || f.Disk > c.Disk {
			t.Errorf("under the cap of %+v: %d passes in %g bytes, %v", c, f.Passes, f.Disk, err)
		}
	}
}

func TestInLittleRoomTheCountIsTheSameInTheFewestPasses(t *testing.T) {
	t.Parallel()
	want, o := mustCount(t, wideJob, roomy()), spilling(vfs.NewMem())
	onLittleDisk(&o)
	notes := ""
	o.Note = func(text string) { notes += text }
	if countUntil(t, wideJob, o, 3) != nil {
		t.Fatal("it was not stopped")
	}
	got := mustCount(t, wideJob, o) // the same command carries on
	allButLast := big.NewInt(1)
	for _, modulus := range got[0].Moduli[1:] {
		allButLast.Mul(allButLast, modulus.Big())
	}
	if show(got) != show(want) || got[0].Modulus != nil || len(got[0].Moduli) < 2 || allButLast.BitLen() > got[0].BoundBits {
		t.Errorf("got %s by %v for %d bits", show(got), got[0].Moduli, got[0].BoundBits)
	}
	if !strings.Contains(notes, "passes modulo primes") || !strings.Contains(notes, "resuming") {
		t.Errorf("it said %q", notes)
	}
}

func TestACapThatNothingFitsIsRefusedWithTheLeastThatDoes(t *testing.T) {
	t.Parallel()
	job, o := box("0", 18, 18), Options{fs: vfs.NewMem(), Dir: "run", Memory: 64 << 20, Disk: 2 << 20, SnapshotEvery: -1}
	_, err := Count(t.Context(), job, o)
	if files := contents(t, o.fs, ""); !errors.Is(err, ErrRefused) || len(files) > 0 {
		t.Fatalf("%v, with %d files", err, len(files))
	}
	least, _ := humanize.ParseBytes(regexp.MustCompile(`--disk (\w+) or more`).FindStringSubmatch(err.Error())[1])
	for _, o.Disk = range []int64{int64(least), int64(least) * 2 / 3} {
		if f, _ := Plan(t.Context(), job, o); (f.Disk <= float64(o.Disk)) != (o.Disk == int64(least)) {
			t.Errorf("it named %d bytes, and under %d plans for %g", least, o.Disk, f.Disk)
		}
	}
}

func TestAWrongForecastStopsShortOfTheCapAndResumes(t *testing.T) {
	t.Parallel()
	job, o := box("0", 14, 14), spilling(nil)
	peak := watched(t, &o)
	o.Modulus, o.Force, o.budget, o.Disk = big.NewInt(1<<61-1), true, 512<<10, 600<<10
	_, err := Count(t.Context(), job, o)
	if !errors.Is(err, ErrDiskCap) || !errors.As(err, new(*StoppedError)) || peak() > o.Disk {
		t.Fatalf("%v, after %d bytes", err, peak())
	}
	if s, err := Inspect(o.Dir); err != nil || s.Progress.Snapshot == 0 {
		t.Errorf("it kept no snapshot: %v", err)
	}
	if _, err := Resume(t.Context(), o.Dir, Options{Disk: 1}); !errors.Is(err, ErrRefused) {
		t.Errorf("under a cap below its snapshot: %v", err)
	}
	got, err := Resume(t.Context(), o.Dir, Options{Memory: 256 << 20, Disk: NoDiskCap})
	if want := reduced(mustCount(t, job, roomy()), o.Modulus); err != nil || show(got) != show(want) {
		t.Errorf("got %s, %v", show(got), err)
	}
}

func TestTheMethodFitsWhatIsFreeWhateverTheCap(t *testing.T) {
	t.Parallel()
	fs, job := vfs.NewMem(), box("0", 18, 18)
	for free, want := range map[uint64]string{1 << 30: "^$", 12 << 20: "passes modulo primes", 1000: "warning"} {
		fs.TestingSetDiskUsage(vfs.DiskUsage{AvailBytes: free, TotalBytes: 1 << 30})
		o, notes := Options{fs: fs, Dir: fmt.Sprint(free), Memory: 64 << 20, Disk: 1 << 30, SnapshotEvery: -1}, ""
		o.Note = func(text string) { notes += text }
		if countUntil(t, job, o, 1); !regexp.MustCompile(want).MatchString(notes) {
			t.Errorf("with %d bytes free it said %q", free, notes)
		}
	}
}

func TestAShortRunInMemoryNeedsNoRoomForSnapshots(t *testing.T) {
	o := roomy()
	o.Disk = 2 << 20
	if f, err := Plan(t.Context(), box("0", 18, 18), o); err != nil || f.Choices != nil || f.Disk > 2<<20 {
		t.Errorf("%+v, %v", f, err)
	}
	o.SnapshotEvery = -1
	if f, err := Plan(t.Context(), box("0", 18, 18), o); err != nil || f.Disk < 2<<20 {
		t.Errorf("with a snapshot after every step: %+v, %v", f, err)
	}
}

func TestARecountInLittleRoomTakesNarrowerPrimesOfAsManyBits(t *testing.T) {
	t.Parallel()
	want, o := mustCount(t, wideJob, roomy()), spilling(vfs.NewMem())
	o.Recheck, o.Order = &want[0], ""
	onLittleDisk(&o)
	countUntil(t, wideJob, o, 2)
	got := mustCount(t, wideJob, o)
	if modulus := got[0].Modulus.Big(); len(got[0].Moduli) < 2 || modulus.BitLen() <= 60 || show(got) != show(reduced(want, modulus)) {
		t.Errorf("got %s modulo %v", show(got), got[0].Moduli)
	}
}

// What it measures depends on scheduling, so it is no test.
func BenchmarkAFrugalRunHoldsLessAndKeepsToItsForecast(t *testing.B) {
	job, o := box("0", 18, 18), Options{fs: vfs.NewMem(), Dir: "run", Memory: 256 << 20, Threads: 2, SnapshotEvery: -1}
	usual := mustCount(t, job, o)
	o.Disk = int64(choicesOf(t, job, o)[0].Disk)
	peak := watched(t, &o)
	frugal := mustCount(t, job, o)
	if show(frugal) != show(usual) || frugal[0].Moduli != nil || peak() > o.Disk || frugal[0].PeakDisk > usual[0].PeakDisk*9/10 {
		t.Errorf("%d bytes under a cap of %d, and %d with none", frugal[0].PeakDisk, o.Disk, usual[0].PeakDisk)
	}
}
