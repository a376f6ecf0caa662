package step

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"github.com/hamsweep/hamsweep/sweep/internal/crew"
	"github.com/hamsweep/hamsweep/sweep/internal/forecast"
	"github.com/hamsweep/hamsweep/sweep/internal/runs"
)

// smallGroups is the sweep of the groups in a slab that one thread can take. It sets the others aside.
type smallGroups struct {
	job *crew.Job
	// halfway is closed once half of the work has been handed out. Few large groups are found after that.
	halfway chan struct{}

	mu sync.Mutex
	findings
}

func (p *passage) startSmallGroups(ctx context.Context, l *leg, slab runs.Slab, out *runs.Sink) *smallGroups {
	s := &smallGroups{halfway: make(chan struct{})}
	parts := slab.States.Deal(slab.Within, l.shift, len(p.workers), batchWork)
	r := round{passage: p, leg: l, in: slab.States, grain: uint64(forecast.Grain(workOf(parts), len(p.workers)))}
	parts = slices.DeleteFunc(parts, func(part runs.Part) bool {
		plainlyLarge := part.IsGroup(l.shift) && r.isLarge(part.Work) && (l.only == nil || l.only(part.First))
		if plainlyLarge {
			s.large = append(s.large, part)
		}
		return plainlyLarge
	})
	tasks, untilHalf := make([]crew.Task, len(parts)), workOf(parts)/2
	for i, part := range parts {
		marksHalf := untilHalf > 0 && untilHalf <= float64(part.Work)
		untilHalf -= float64(part.Work)
		tasks[i] = p.task(l, out, func(ctx context.Context, w *worker) ([]crew.Task, error) {
			if marksHalf {
				close(s.halfway)
			}
			found, err := w.sweepRange(ctx, r, part.Range)
			s.add(found)
			return nil, err
		})
	}
	s.job = p.crew.Begin(ctx, p.urgency(l, false), tasks)
	return s
}

func workOf(parts []runs.Part) (work float64) {
	for _, p := range parts {
		work += float64(p.Work)
	}
	return work
}

func (s *smallGroups) add(found findings) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.read.Merge(found.read)
	s.large = append(s.large, found.large...)
}

// takeLarge returns, in order, those that have been set aside since it was last called.
func (s *smallGroups) takeLarge() []runs.Part {
	s.mu.Lock()
	defer s.mu.Unlock()
	large := s.large
	s.large = nil
	slices.SortFunc(large, func(a, b runs.Part) int { return cmp.Compare(a.First, b.First) })
	return large
}

// ifLast returns a release that does nothing while any group of the slab is still to be read.
func (s *smallGroups) ifLast(release func()) func() {
	if release == nil {
		return nil
	}
	return func() {
		select {
		case <-s.job.Done():
			if len(s.large) == 0 {
				release()
			}
		default:
		}
	}
}
