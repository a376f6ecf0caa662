package draw

import (
	"cmp"
	"context"
	"fmt"
	"iter"
	"math/big"
	"slices"

	"github.com/hamsweep/hamsweep/result"
	"github.com/hamsweep/hamsweep/sweep/internal/dfs"
	"github.com/hamsweep/hamsweep/sweep/internal/perm"
	"github.com/hamsweep/hamsweep/sweep/internal/problem"
)

// A Search numbers the configurations in the order in which it finds them. It keeps nothing, so every drawing searches again.
type Search struct {
	Problem *problem.Problem
	Plan    dfs.Plan
}

// Draw is as [Steps.Draw].
func (s Search) Draw(ctx context.Context, asked result.Job, which Selection, contacts bool, yield func(result.Configuration) bool) error {
	d, err := newDrawing(s.Problem, asked, contacts, yield)
	if err != nil {
		return err
	}
	return which.giveFound(ctx, d, s)
}

func (s Search) all(ctx context.Context) iter.Seq2[[][2]int, *big.Int] {
	return dfs.All(ctx, s.Problem.Searched(), s.Plan)
}

func (d *drawing) errNoneFound() error {
	return fmt.Errorf("%w on %s: the search finds no %s", ErrNone, d.Job.Graph, d.Job.Counted(d.Lo))
}

func (l *listing) drawFound(ctx context.Context, from Search) error {
	if l.start = l.first; l.sieve != nil {
		l.start, l.skip = new(big.Int), upTo(l.first, 1<<62)
	}
	found, passedOver := int64(0), upTo(l.undirected(l.start), 1<<62)
	l.stopped = l.limit == 0
	for edges := range from.all(ctx) {
		if found++; l.stopped {
			break
		} else if found <= passedOver || !l.takeEdges(edges) {
			continue
		}
		if err := l.giveDirections(ctx, big.NewInt(found-1)); err != nil {
			return err
		}
	}
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case found == 0:
		return l.errNoneFound()
	case found <= passedOver && !l.stopped || l.first.Sign() < 0:
		return fmt.Errorf("%w from number %s: those of %s are 0 to %d", ErrNone, l.first, l.Job.Graph, found<<l.turns-1)
	}
	return l.finish()
}

// drawFound searches once for the total, and then once more for each batch of samples.
func (s sampling) drawFound(ctx context.Context, d *drawing, from Search) error {
	const edgesInBatch = 1 << 19
	total, longest := new(big.Int), 1
	for edges, weight := range from.all(ctx) {
		total.Add(total, weight)
		longest = max(longest, len(edges))
	}
	if total.Sign() == 0 {
		return cmp.Or(ctx.Err(), d.errNoneFound())
	}
	var found [][][2]int
	find := func(numbers []*big.Int) error {
		found = from.find(ctx, numbers)
		return ctx.Err()
	}
	return s.inBatches(ctx, d, total, max(1, edgesInBatch/longest), find, func(i int) bool { return d.takeEdges(found[i]) })
}

// find returns the edges of the configuration of each number.
func (s Search) find(ctx context.Context, numbers []*big.Int) [][][2]int {
	wanted, found, passed := perm.Identity(len(numbers)), make([][][2]int, len(numbers)), new(big.Int)
	slices.SortFunc(wanted, func(a, b int) int { return numbers[a].Cmp(numbers[b]) })
	for edges, weight := range s.all(ctx) {
		for passed.Add(passed, weight); len(wanted) > 0 && numbers[wanted[0]].Cmp(passed) < 0; wanted = wanted[1:] {
			found[wanted[0]] = slices.Clone(edges)
		}
		if len(wanted) == 0 {
			break
		}
	}
	return found
}
