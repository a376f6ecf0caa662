package sweep

import (
	"cmp"
	"math/big"
	"path/filepath"
	"runtime"
	"slices"
	"time"

	"github.com/cockroachdb/pebble/v2/vfs"

	"github.com/hamsweep/hamsweep/internal/ram"
	"github.com/hamsweep/hamsweep/result"
	"github.com/hamsweep/hamsweep/sweep/internal/problem"
	"github.com/hamsweep/hamsweep/sweep/internal/refusal"
	"github.com/hamsweep/hamsweep/sweep/internal/search"
	"github.com/hamsweep/hamsweep/sweep/internal/slurm"
)

const (
	maxThreads = 4096
	maxTasks   = 100000
)

// setDefaults checks the options and fills in the defaults.
func (o *Options) setDefaults() error {
	modular := o.Modulus != nil
	switch {
	case o.Threads < 0 || o.Threads > maxThreads:
		return refusal.New("cannot use %d threads: give 1 to %d", o.Threads, maxThreads)
	case o.Held < 0:
		return refusal.New("the memory that is held, %d, is below 0", o.Held)
	case o.Disk < 0:
		return refusal.New("the cap on the disk, %d, is below 0", o.Disk)
	case modular && (o.Modulus.Cmp(big.NewInt(2)) < 0 || o.Modulus.Cmp(new(big.Int).Lsh(big.NewInt(1), 64)) > 0):
		return refusal.New("the modulus %.30s is out of range: give 2 to 2^64", o.Modulus.String())
	case o.CRT && (modular || o.Recheck != nil):
		return refusal.New("--crt chooses its own moduli: leave out --modulus")
	case o.KeepSteps && (modular || o.CRT || o.Recheck != nil || search.ParseOrder(o.Order).Folded):
		return refusal.New("drawing configurations takes a whole and exact sweep: leave out any modulus and :folded")
	case slices.Contains(o.Scratch, ""):
		return refusal.New("--scratch needs the name of a directory")
	case o.Slurm != nil && len(o.Scratch) > 0:
		return refusal.New("Slurm's tasks keep everything in --dir: leave out --scratch")
	case o.Slurm != nil && (o.Slurm.Tasks < 1 || o.Slurm.Tasks > maxTasks):
		return refusal.New("cannot use %d Slurm tasks: give 1 to %d", o.Slurm.Tasks, maxTasks)
	}
	var err error
	if o.Scratch, err = absolute(o.Scratch); err != nil {
		return err
	}
	o.Whole = o.Whole || o.KeepSteps
	if o.fs == nil {
		o.fs = vfs.Default
	}
	if o.Memory == 0 {
		o.Memory = ram.Default()
		if o.Slurm != nil {
			o.Memory = ram.OnCluster
		}
	}
	o.Memory = min(o.Memory, ram.Most)
	if o.Threads == 0 && o.Slurm != nil { // nor do its cores
		o.Threads = min(maxThreads, slurm.Args(o.Slurm.Args).Threads())
	}
	o.Threads = cmp.Or(o.Threads, runtime.GOMAXPROCS(0))
	o.SnapshotEvery = cmp.Or(o.SnapshotEvery, time.Minute)
	return nil
}

// diskCap returns the bytes that the run itself may keep, or 0 if there is no cap.
func (o *Options) diskCap() int64 {
	if o.Disk == 0 || o.Disk == NoDiskCap {
		return 0
	}
	return max(1, o.Disk-o.DiskHeld)
}

// absolute returns some paths as any process would find them, each once.
func absolute(paths []string) (found []string, _ error) {
	for _, path := range paths {
		path, err := filepath.Abs(path)
		if err != nil {
			return nil, refusal.Of(err)
		}
		if !slices.Contains(found, path) {
			found = append(found, path)
		}
	}
	return found, nil
}

// goal returns what the options ask a run to find.
func (o *Options) goal() problem.Goal {
	g := problem.Goal{Modulus: o.Modulus}
	switch r := o.Recheck; {
	case o.KeepSteps:
		g.Kind = problem.KeptSteps
	case o.CRT:
		g.Kind = problem.CRT
	case r != nil:
		g.Kind = problem.Recount
		g.Counted = problem.Counted{Order: r.Order, Digest: r.OrderDigest, Halved: r.Halved, Folded: search.ParseOrder(r.Order).Folded, Series: r.Length > 0, Moduli: result.Bigs(r.Moduli)}
	case o.Modulus != nil:
		g.Kind = problem.Residue
	}
	return g
}

// usesAllOfGraph reports whether the user asks for a sweep of all the graph. Kept steps are whole, whether that is asked or not.
func (o *Options) usesAllOfGraph() bool { return o.Whole && !o.KeepSteps }

// problemOf reads a job.
func (o *Options) problemOf(job result.Job) (*problem.Problem, error) {
	if o.usesAllOfGraph() {
		return problem.Unreduced(job)
	}
	return problem.New(job)
}
