package cluster

import (
	"context"
	"errors"
	"time"

	"github.com/hamsweep/hamsweep/internal/units"

	"github.com/hamsweep/hamsweep/sweep/internal/slurm"
)

// A Site is what a run has learnt of its Slurm, from one step to the next.
type Site struct {
	// Second is the unit of all waiting. Tests shorten it; 0 is a second.
	Second time.Duration

	arrayLimit int
	accepted   bool // a submission has succeeded, so the request is a sound one
	resumed    bool // an earlier process has submitted tasks, so Slurm works here
	noMem      bool // it has refused --mem
}

func (s *Site) seconds(n float64) time.Duration {
	if s.Second == 0 {
		return time.Duration(n * float64(time.Second))
	}
	return time.Duration(n * float64(s.Second))
}

// describe writes a time of waiting.
func (s *Site) describe(waited time.Duration) string {
	return units.Time(float64(waited) / float64(s.seconds(1)))
}

// An unanswered is the lasting failure of one of Slurm's commands. It says nothing against the tasks that are in the queue.
type unanswered struct{ error }

func (u unanswered) Unwrap() error { return u.error }

// patience is the seconds for which calls may keep failing, as they do while the
// controller restarts. Doubtful is the same for a failure that may be the user's.
const patience, doubtful = 1800, 6

// An outage is the failures of one command since it last succeeded. It counts only the
// waits between them, and not the time that the coordinator spent on other work.
type outage struct{ waited, next float64 }

// bear returns the seconds to wait before another try, or the error if there is to be none.
func (o *outage) bear(err error, site *Site, note func(string, ...any)) (float64, error) {
	kind, limit := slurm.Classify(err), float64(patience)
	if !site.accepted && (kind == slurm.Unknown && !site.resumed || kind == slurm.Policy) {
		limit = doubtful
	}
	if !site.accepted && kind == slurm.Permanent || o.waited >= limit {
		return 0, unanswered{err}
	}
	if o.next == 0 {
		note("%v; trying again", err)
	}
	o.next = min(120, max(1, 2*o.next))
	o.waited += o.next
	return o.next, nil
}

func sleep(ctx context.Context, d time.Duration) error {
	select {
	case <-ctx.Done():
		return ctx.Err()
	case <-time.After(d):
		return nil
	}
}

// limit returns the most tasks in one job array. It asks only once.
func (s *Site) limit(ctx context.Context, clusters string, note func(string, ...any)) (_ int, err error) {
	for down := (outage{}); s.arrayLimit == 0; {
		if s.arrayLimit, err = slurm.ArrayLimit(clusters); err == nil && s.arrayLimit == 0 {
			return 0, errors.New("this Slurm allows no job arrays (MaxArraySize): leave out --slurm")
		} else if err != nil {
			wait, err := down.bear(err, s, note)
			if err == nil {
				err = sleep(ctx, s.seconds(wait))
			}
			if err != nil {
				return 0, err
			}
		}
	}
	return s.arrayLimit, nil
}
