package sweep

import (
	"context"
	"math/big"
	"sync/atomic"
	"time"

	"github.com/hamsweep/hamsweep/sweep/internal/cuts"
	"github.com/hamsweep/hamsweep/sweep/internal/dfs"
	"github.com/hamsweep/hamsweep/sweep/internal/kernel"
)

// A searching is the worklist of a depth-first search.
type searching struct {
	run    *run
	search *dfs.Search
	// now is the round under way. Its work counts on from the work of the rounds before.
	now atomic.Pointer[dfs.Round]
}

func newSearching(r *run) *searching {
	s := &searching{run: r, search: dfs.New(r.ask.Problem.Searched(), *r.by.Search)}
	s.beginRound()
	return s
}

func (s *searching) beginRound() *dfs.Round {
	round := new(dfs.Round)
	round.Work.Store(s.run.Cost.States)
	s.now.Store(round)
	return round
}

// round goes on until a snapshot is due.
func (s *searching) round(ctx context.Context, first int64) (counts []kernel.Count, next int64, isLast bool, _ error) {
	round := s.beginRound()
	if s.run.SnapshotEvery < 0 {
		round.End()
	}
	defer time.AfterFunc(s.run.SnapshotEvery, round.End).Stop()
	found, next, isLast, err := s.search.Do(ctx, round, first, s.run.by.Shares.Threads)
	if err != nil {
		return nil, first, false, err
	}
	s.run.Cost.States = round.Work.Load()
	for class, sum := range found {
		counts = append(counts, kernel.Count{Outcome: cuts.Outcome(class), Value: sum})
	}
	return counts, next, isLast, nil
}

// share goes by the forecast of the work. Since that may be too low, the last tenth of the way is never used up.
func (s *searching) share() float64 {
	const trusted = 0.9
	share := float64(s.now.Load().Work.Load()) / max(1, s.search.Work)
	if share <= trusted {
		return share
	}
	return 1 - (1-trusted)*(1-trusted)/(share+1-2*trusted)
}

func (s *searching) finish(chains int, sum *big.Int) (*big.Int, error) {
	return s.search.Finish(chains, sum)
}
