// Package sweep counts Hamiltonian circuits, walks and chains exactly, and the other paths
// and loops that a [result.Job] can ask for.
//
// It moves a cut through the graph one vertex at a time, by the transfer-matrix
// method of J. L. Jacobsen (arXiv:0709.2322). The frontier is the unswept
// vertices that have a swept neighbour. A state is a pattern, the degree so
// far of each of them, with a pairing, which says how the paths behind the cut
// join those of degree 1. Its weight is the number of ways to get there.
//
// A step sweeps several vertices. Between steps the states are sorted runs, in
// memory while they fit and else on disk, where they are also the snapshot
// that a run resumes from. Time and disk grow with the number of states, which
// is exponential in the width of the frontier; memory is what [Options] allows.
//
// Where a graph is wide and its paths are few, a depth-first search takes the place of the sweep. The infinite lattice is
// counted by that search, or by sweeps of many boxes. The planner takes whichever is fastest.
package sweep

import (
	"context"
	"math"
	"math/big"
	"time"

	"github.com/cockroachdb/pebble/v2/vfs"

	"github.com/hamsweep/hamsweep/result"
	"github.com/hamsweep/hamsweep/sweep/internal/cluster"
	"github.com/hamsweep/hamsweep/sweep/internal/draw"
	"github.com/hamsweep/hamsweep/sweep/internal/quota"
	"github.com/hamsweep/hamsweep/sweep/internal/refusal"
	"github.com/hamsweep/hamsweep/sweep/internal/search"
)

// Options say how to count. The zero value is an exact count on all cores.
type Options struct {
	// Dir is the run directory. If it is empty, a run that needs the disk makes
	// a folder in the current directory and removes it on success.
	Dir string
	// Scratch names directories on further drives, over which the states are spread by their free space. The
	// run makes a folder in each and remembers it, so to carry on it needs only those that have moved.
	Scratch []string
	// Memory caps the resident size of a process that does nothing else, in
	// bytes. The default is half of the RAM or of the cgroup's limit.
	Memory int64
	// Held is the part of Memory that the caller uses meanwhile. It raises the floor.
	Held int64
	// Disk, unless it is 0, caps the bytes that are kept on the disk. A run that is carried on keeps its last cap, unless it is given
	// another or [NoDiskCap]. It takes the fastest method that fits both the cap and the free space: perhaps slices, passes modulo
	// primes or a leaner order. If none is left that fits, it ends in a [StoppedError] that has [ErrDiskCap] in its chain.
	Disk int64
	// DiskHeld is the part of Disk that the caller's other runs take; see [SharedDisk].
	DiskHeld int64
	// Threads is how many sweep, and defaults to the number of cores; with Slurm, to
	// those that its Args ask for, or 1. Reading and writing go on beside them.
	Threads int
	// OwnProcess says that the process does nothing else. The run then sets the Go
	// runtime's memory limit and GOMAXPROCS while it goes, which holds a small
	// cap more tightly and keeps the disk busier.
	OwnProcess bool
	// SnapshotEvery is the time after which a snapshot is committed, within a step
	// if need be. The default is a minute; a negative value means after every step.
	SnapshotEvery time.Duration
	// Order overrides the choice of sweep, or with "depth-first" asks for a search; see docs/usage.md.
	Order string
	// Whole sweeps all of the graph and keeps every state, even if a symmetry lets half do or no configuration can use some of it.
	Whole bool
	// KeepSteps makes the sweep that [Sample] and [List] do, which set it themselves. It is
	// whole and exact, and all its steps stay in Dir.
	KeepSteps bool
	// Contacts gives each configuration of [Sample] and [List] its contacts.
	Contacts bool
	// Force starts a job even if its forecast is hopeless.
	Force bool

	// Modulus, from 2 to 2^64, asks for residues.
	Modulus *big.Int
	// CRT gets the exact counts from successive runs modulo primes.
	CRT bool
	// Recheck asks for a sweep other than the one this result took, and, unless
	// Modulus is set, for residues modulo a random prime, or the product of a few if the disk is short.
	Recheck *result.Result

	// Slurm, if set, runs large steps as job arrays.
	Slurm *Slurm

	// Begin, if set, is called before the sweep and its first Progress.
	Begin func(Start)
	// Progress is called a few times a second, and Note with what the user
	// should be told, never at the same time. Either may be nil.
	Progress func(Progress)
	Note     func(string)

	// Each, if set, is called with one result at a time, and none is returned. Only then does Memory cover the results of a long
	// series. If it fails, a folder that the run made stays, and the run ends in a [StoppedError].
	Each func(result.Result) error

	// selection is what is drawn from kept steps.
	selection draw.Selection

	// Only tests set the fields below.
	fs        vfs.FS
	budget    int64 // for the engine, whatever the floor
	halving   search.Use
	sweeping  search.Use
	pageBytes int64
	site      cluster.Site
	tamper    func(*run) error // is called before the first pass
}

// Slurm says how to submit steps to a cluster that shares Options.Dir.
type Slurm struct {
	// Tasks is the number of tasks in each large step.
	Tasks int
	// Above is the forecast core time above which a step is large. The default
	// is a hundredth of the job's, kept between 0.1 s and a minute.
	Above time.Duration
	// Args are further options for sbatch, each with its value.
	Args []string
	// NoMem leaves out --mem, for a site that forbids it. So does any of Args that asks
	// for memory.
	NoMem bool
	// Command is a program and arguments that, given a file and an index as two
	// more, call [RunTask] with them.
	Command []string
}

// NoDiskCap is the [Options.Disk] that lifts the cap of a run.
const NoDiskCap = math.MaxInt64

// ErrRefused is in the chain of every error that means the job, options or
// directory were not accepted. Nothing has then been changed.
var ErrRefused = refusal.Err

// ErrDiskCap is in the chain of the error of a run that stopped short of [Options.Disk].
var ErrDiskCap = quota.ErrReached

// A StoppedError is the end of a run that [Resume] can carry on.
type StoppedError struct {
	Dir string
	Err error
}

func (e *StoppedError) Error() string { return e.Err.Error() }
func (e *StoppedError) Unwrap() error { return e.Err }

// Count does a job and returns its result, or one for each length of a series.
// If the run directory holds the same job, Count carries on from its snapshot, unless
// Order or Whole ask for another sweep.
// When the context is cancelled it returns within seconds.
func Count(ctx context.Context, job result.Job, o Options) ([]result.Result, error) {
	r, err := newRun(o)
	if err != nil {
		return nil, err
	}
	if err := r.begin(ctx, job); err != nil {
		return r.finish(nil, err)
	}
	return r.finish(r.complete(ctx))
}

// Resume carries on the job in a run directory from its last snapshot. The
// directory's job and goal hold, whatever the options say.
func Resume(ctx context.Context, dir string, o Options) ([]result.Result, error) {
	o.Dir = dir
	r, err := newRun(o)
	if err != nil {
		return nil, err
	}
	if err := r.resume(ctx); err != nil {
		return r.finish(nil, err)
	}
	return r.finish(r.complete(ctx))
}

// RunTask does one task of a step that a run has handed to Slurm. It reads the
// snapshot's runs and writes new ones beside the step's file, and never opens
// the database. A task that is done already is not done again.
func RunTask(ctx context.Context, file string, task int) error {
	return cluster.RunTask(ctx, file, task)
}
