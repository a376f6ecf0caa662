package runs

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"runtime"
	"sync"
	"testing"

	"github.com/cockroachdb/pebble/v2/vfs"

	"github.com/hamsweep/hamsweep/codec"
	"github.com/hamsweep/hamsweep/sweep/internal/mem"
)

const keyBits, groupShift = 30, 6

func newSorter(t testing.TB, files vfs.FS, b Budget) *Sorter {
	space := new(mem.Space)
	t.Cleanup(func() { space.Close() })
	return NewSorter(files, space, b)
}

// fill sorts records of random weights until they have the given bytes. Patterns are products, so that some are far more common
// than others.
func fill(t testing.TB, s *Sorter, dir string, bytes int) (states *States, sum uint64) {
	sink, sum := fillSink(t, s, dir, bytes)
	states, err := sink.Finish()
	if err != nil {
		t.Fatal(err)
	}
	return states, sum
}

func fillSink(t testing.TB, s *Sorter, dir string, bytes int) (_ *Sink, sum uint64) {
	folder := Folder{Place: func(id uint64, _ float64) (string, error) { return filepath.Join(dir, fmt.Sprint(id)), nil }}
	sink := s.NewSink(t.Context(), Output{Folder: folder, KeyBits: keyBits, Linger: 0.125, Scratch: true}, nil)
	rng, weights := rand.New(rand.NewPCG(1, 1)), make([]uint64, 12)
	for put := 0; put < bytes; {
		r := codec.Record{Pattern: rng.Uint64N(1<<15) * rng.Uint64N(1<<15), Count: 1 + rng.IntN(len(weights)), Width: 8}
		for i := range weights[:r.Count] {
			weights[i] = rng.Uint64() | 1
			sum += weights[i] * r.Pattern
		}
		r.Live, put = r.Count, put+8*r.Count
		if err := sink.Port(rng.IntN(s.budget.Threads)).Put(&r, nil, weights[:r.Count], 1); err != nil {
			t.Fatal(err)
		}
	}
	return sink, sum
}

// drain reads states a group at a time, and checks the order and the totals.
func drain(t testing.TB, s *Sorter, states *States) (sum uint64) {
	var read Totals
	var groups Groups
	next, records, weights := uint64(0), make([]codec.Record, 0, 1000), make([]uint64, 12)
	for slab, err := range s.Slabs(t.Context(), states, []Range{Everything}, groupShift, 3) {
		if err != nil || !slab.States.InMemory() && !slab.Loaded {
			t.Fatalf("slab %+v: %v", slab.Within, err)
		}
		groups.Reset(slab.States, slab.Within[0], groupShift)
		for g, found := groups.Next(); found; g, found = groups.Next() {
			list, err := groups.Append(records, &read)
			if err != nil || g.First < next || len(list) != g.Records {
				t.Fatalf("group %+v after %d has %d records: %v", g, next, len(list), err)
			}
			for _, r := range list {
				r.Weights(weights, 1)
				if r.Pattern < g.First || r.Pattern > g.Last {
					t.Fatalf("pattern %d is in group %+v", r.Pattern, g)
				}
				for _, w := range weights[:r.Count] {
					sum += w * r.Pattern
				}
			}
			next = g.Last + 1
		}
	}
	if read != states.Totals {
		t.Errorf("read %+v of %+v", read, states.Totals)
	}
	return sum
}

func TestRecordsComeBackOnceInWholeGroups(t *testing.T) {
	for _, bytes := range []int{1, 20 << 10, 100 << 10, 3 << 20} {
		for _, threads := range []int{1, 3} {
			s := newSorter(t, vfs.NewMem(), NewBudget(256<<10, 100, threads))
			states, want := fill(t, s, "", bytes)
			if got := drain(t, s, states); got != want || bytes < 50<<10 && !states.InMemory() {
				t.Errorf("%d bytes from %d threads: the sum is %d, want %d; %d runs", bytes, threads, got, want, len(states.Runs))
			}
			if totals, err := Check(t.Context(), s.files, states.Runs, 0, 2); err != nil || !states.InMemory() && totals != states.Totals {
				t.Errorf("%d bytes: the runs hold %+v, %v", bytes, totals, err)
			}
		}
	}
}

// A strictFS refuses to have more than some files open.
type strictFS struct {
	vfs.FS
	open chan struct{}
}

type strictFile struct {
	vfs.File
	done func()
}

func (s strictFS) Create(name string, category vfs.DiskWriteCategory) (vfs.File, error) {
	return s.admit(s.FS.Create(name, category))
}

func (s strictFS) Open(name string, options ...vfs.OpenOption) (vfs.File, error) {
	return s.admit(s.FS.Open(name, options...))
}

func (s strictFS) admit(f vfs.File, err error) (vfs.File, error) {
	if err != nil {
		return nil, err
	}
	select {
	case s.open <- struct{}{}:
		return strictFile{f, sync.OnceFunc(func() { <-s.open })}, nil
	default:
		return nil, errors.Join(errors.New("too many open files"), f.Close())
	}
}

func (f strictFile) Close() error {
	f.done()
	return f.File.Close()
}

// Fd keeps the requests in the page cache, which makes the test quick.
func (strictFile) Fd() uintptr { return vfs.InvalidFd }

func liveHeap() int64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.GC() // pools last for two
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}

// It measures the heap, so it is no test.
func BenchmarkStatesOfAThousandBudgetsNeedFewFilesAndLittleHeap(t *testing.B) {
	const budget, files, times = 128 << 10, 20, 1100
	s := newSorter(t, strictFS{vfs.Default, make(chan struct{}, files)}, NewBudget(budget, files, 2))
	fill(t, s, t.TempDir(), budget) // so that the compressors are made
	before, slabs, heap := liveHeap(), 0, int64(0)
	states, _ := fill(t, s, t.TempDir(), times*budget)
	for _, err := range s.Slabs(t.Context(), states, []Range{Everything}, groupShift, 1) {
		slabs++
		if err != nil {
			t.Fatal(err)
		} else if slabs == 1000 {
			heap = liveHeap() - before
			break
		}
	}
	meter := s.Meter.Read()
	writes, peak := float64(meter.Written)/float64(states.Size()), float64(meter.Peak)/float64(states.Size())
	t.Logf("%d runs and %d bytes of heap; each byte was written %.1f times, and the disk held %.2f times them", len(states.Runs), heap, writes, peak)
	if heap == 0 || heap > budget+int64(len(states.Runs))*512 || writes > 7 || peak > 1.5 {
		t.Error("that is out of bounds")
	}
	if totals, err := Check(t.Context(), s.files, states.Runs, 0, 2); err != nil || totals != states.Totals {
		t.Errorf("the runs hold %+v of %+v: %v", totals, states.Totals, err)
	}
}

func TestAFlippedBitInARecordInMemoryIsSeen(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for range 200 {
		s := newSorter(t, vfs.NewMem(), NewBudget(256<<10, 100, 1))
		states, _ := fill(t, s, "", 10<<10)
		data := states.chunks[rng.IntN(len(states.chunks))].data
		data[rng.IntN(len(data))] ^= 1 << rng.IntN(8)
		if totals, _, err := s.Survey(t.Context(), states, Everything); err == nil && totals == states.Totals {
			t.Fatal("the totals are the same")
		}
		out := Output{Folder: Folder{Place: func(id uint64, _ float64) (string, error) { return fmt.Sprint(id), nil }}, Linger: 1}
		if err := s.Save(t.Context(), states, 0, out); !errors.Is(err, mem.ErrFault) {
			t.Fatalf("saving gave %v", err)
		}
	}
}

// The slices of such a group are sized by its work.
func TestAGroupTooLargeToLoadComesWithAboutItsWork(t *testing.T) {
	const budget, oneGroup = 256 << 10, 64
	s := newSorter(t, vfs.NewMem(), NewBudget(budget, 100, 2))
	states, _ := fill(t, s, "", 20*budget)
	var shares []float64
	for slab, err := range s.Slabs(t.Context(), states, []Range{Everything}, oneGroup, 1) {
		if err != nil || slab.Loaded {
			t.Fatalf("slab %+v: %v", slab.Within, err)
		}
		shares = append(shares, float64(slab.Work)/float64(states.Totals.Work()))
	}
	if len(shares) != 1 || shares[0] < 0.5 || shares[0] > 2 {
		t.Errorf("the slabs have %v of the work", shares)
	}
}

func TestAGroupTooLargeToLoadLendsItsRoomForItsTurn(t *testing.T) {
	const budget, oneGroup = 256 << 10, 64
	s := newSorter(t, vfs.NewMem(), NewBudget(budget, 100, 2))
	states, _ := fill(t, s, "", 20*budget)
	idle := s.unreserved()
	var during []int
	for _, shift := range []uint{groupShift, oneGroup} {
		for range s.Slabs(t.Context(), states, []Range{Everything}, shift, 1) {
			during = append(during, s.unreserved())
			break
		}
		if after := s.unreserved(); after != idle {
			t.Errorf("%d chunks are free afterwards, want %d", after, idle)
		}
	}
	if loaded, onDisk := during[0], during[1]; onDisk <= loaded {
		t.Errorf("%d chunks are free beside a slab on the disk, and %d beside one in memory", onDisk, loaded)
	}
}
