package sweep

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"syscall"

	"github.com/hamsweep/hamsweep/internal/units"
	"github.com/hamsweep/hamsweep/result"
	"github.com/hamsweep/hamsweep/store"
	"github.com/hamsweep/hamsweep/sweep/internal/quota"
	"github.com/hamsweep/hamsweep/sweep/internal/rundir"
)

// An undelivered is the failure of Each, which says nothing of the run's disk.
type undelivered struct{ error }

func (u undelivered) Unwrap() error { return u.error }

func asUndelivered(err error) error {
	if err == nil {
		return nil
	}
	return undelivered{err}
}

// finish closes the directory, and says whether and how a run that stopped can go on.
func (r *run) finish(results []result.Result, err error) ([]result.Result, error) {
	if err != nil {
		err = cmp.Or(r.dir.LostDrive(), err)
	}
	var damage *store.DamageError
	ruined := errors.As(err, &damage) && !r.dir.IsStaged(damage.Path)
	if err != nil && r.watch.opened.Load() && !ruined {
		_ = r.dir.ClearStage() // only to give the room back; a resume does it too
	}
	_ = r.dir.Close() // whatever was committed is durable already
	lost, refusedCall := errors.As(err, new(undelivered)), errors.As(err, new(syscall.Errno))
	switch {
	case err == nil:
		return results, nil
	case ruined:
		return nil, fmt.Errorf("%w; the run cannot go on: restore its directory from a copy, or count again in a new one", err)
	case lost && r.holdsJob:
		err = fmt.Errorf("%w; the result is kept in %s", err, r.dir.Path)
	case lost || errors.Is(err, ErrRefused) && !r.holdsJob:
		return nil, err
	case refusedCall:
		err = r.explain(err)
	}
	if r.holdsJob || refusedCall && r.dir.Manifest != nil {
		return nil, &StoppedError{Dir: r.dir.Path, Err: err}
	} else if refusedCall {
		err = fmt.Errorf("%w; no work is lost: mend that, and run the command again", err)
	}
	return nil, err
}

// explain names the place of a call that the system refused, and the cure if it is known.
func (r *run) explain(err error) error {
	if !errors.As(err, new(*fs.PathError)) && !errors.As(err, new(*os.LinkError)) {
		err = fmt.Errorf("%s: %w", r.dir.Path, err)
	}
	switch {
	case errors.Is(err, quota.ErrReached):
		return fmt.Errorf("%w of %s, and no method is forecast to fit it; raise --disk, or give --disk none", quota.ErrReached, units.Bytes(float64(r.Disk)))
	case rundir.IsFull(err):
		space, _ := r.dir.Space()
		return fmt.Errorf("the disk is full: the run needs up to %s in all, and has %s and %s free; make room (%w)",
			units.Bytes(r.diskNeeded()), units.Bytes(float64(r.dir.Stored())), units.Bytes(space.Free()), err)
	case errors.Is(err, syscall.EMFILE):
		return fmt.Errorf("%w: raise the limit with ulimit -n", err)
	}
	return err
}
