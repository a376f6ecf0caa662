package draw

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/hamsweep/hamsweep/result"
	"github.com/hamsweep/hamsweep/sweep/internal/trace"
)

// A listing gives the configurations in order of number, a span at a time.
type listing struct {
	*drawing
	first *big.Int
	limit int

	// start is the first number that is looked at, and skip how many are then passed over.
	start *big.Int
	skip  int64
	// found counts the configurations since the start. The last is held until it is known whether another follows.
	found int64
	held  *result.Configuration
}

// The first span is short, so that the list begins at once.
const firstSpan, longestSpan = 1 << 12, 1 << 32

func (l *listing) draw(ctx context.Context) error {
	total := new(big.Int).Lsh(l.finals.Total, l.turns)
	if l.first.Sign() < 0 || l.first.Cmp(total) >= 0 {
		return fmt.Errorf("%w from number %s: those of %s are 0 to %s", ErrNone, l.first, l.Job.Graph, total.Sub(total, big.NewInt(1)))
	}
	l.start = l.first
	if l.sieve != nil {
		l.beginClasses()
	}
	next, size := l.undirected(l.start), int64(firstSpan)
	for l.stopped = l.limit == 0; !l.stopped && next.Cmp(l.finals.Total) < 0; {
		count := upTo(new(big.Int).Sub(l.finals.Total, next), min(size, l.stillWanted()))
		spans, err := l.tracer.Span(ctx, l.steps.Kept, l.finals, next, count, l.room, l.steps.GoBack)
		if err != nil {
			return err
		} else if !spans.Found() {
			size = max(1, count/4)
			continue
		}
		if err := l.steps.Aside(func() error { return l.giveSpan(ctx, spans, next) }); err != nil {
			return err
		}
		next = new(big.Int).Add(next, big.NewInt(count))
		size = min(longestSpan, size*min(8, max(1, l.room/spans.Bytes()/2)))
	}
	return l.steps.Aside(l.finish)
}

// shortList is the most configurations that can all be gone through in a few seconds.
const shortList = 1 << 23

// beginClasses starts from number 0, since classes have no numbers of their own. In a long list the least of each class may
// come only after years, so there a class is shown by its member that is most like the first. Neighbours in the
// list agree at the vertices that are swept last, and so nearly all of the early ones are such members.
func (l *listing) beginClasses() {
	l.start, l.skip = new(big.Int), upTo(l.first, 1<<62)
	if l.finals.Total.Cmp(big.NewInt(shortList)) > 0 {
		lastFirst := slices.Clone(l.order)
		slices.Reverse(lastFirst)
		l.sieve.FavourFirst(lastFirst)
	}
}

func upTo(x *big.Int, most int64) int64 {
	if x.IsInt64() {
		return min(x.Int64(), most)
	}
	return most
}

// stillWanted bounds the numbers that are left to look at.
func (l *listing) stillWanted() int64 {
	if l.sieve != nil {
		return longestSpan
	}
	return min(longestSpan, int64(l.limit)-l.found) + 1
}

func (l *listing) giveSpan(ctx context.Context, spans *trace.Spans, first *big.Int) error {
	offset := int64(-1)
	for edges := range spans.All() {
		offset++
		if l.stopped || ctx.Err() != nil {
			break
		} else if !l.take(edges) {
			continue
		}
		undirected := big.NewInt(offset)
		if err := l.giveDirections(ctx, undirected.Add(undirected, first)); err != nil {
			return err
		}
	}
	return ctx.Err()
}

// giveDirections gives the edges that are taken in each way that they can be turned.
func (l *listing) giveDirections(ctx context.Context, undirected *big.Int) error {
	if l.turns == 0 {
		return l.offer(undirected)
	}
	number := new(big.Int).Lsh(undirected, l.turns)
	if number.Cmp(l.start) < 0 {
		number.Set(l.start)
	}
	for !l.stopped && ctx.Err() == nil && l.undirected(number).Cmp(undirected) == 0 {
		if err := l.offer(number); err != nil {
			return err
		}
		number = new(big.Int).Add(number, big.NewInt(1))
	}
	return nil
}

func (l *listing) offer(number *big.Int) error {
	c, wanted, err := l.configuration(number)
	if err != nil || !wanted {
		return err
	}
	if l.held != nil {
		l.give(*l.held)
	}
	l.found++
	l.stopped = l.stopped || l.found-l.skip > int64(l.limit)
	if l.found > l.skip {
		l.held = &c
	}
	return nil
}

// finish gives the last of the whole list, if that is wanted.
func (l *listing) finish() error {
	switch {
	case l.stopped:
	case l.held == nil:
		return fmt.Errorf("%w after the first %s: %s has %d classes", ErrNone, l.first, l.Job.Graph, l.found)
	default:
		l.held.Completes = result.NewNumber(new(big.Int).Add(l.start, big.NewInt(l.found)))
		l.give(*l.held)
	}
	return nil
}
