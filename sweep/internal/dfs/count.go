package dfs

import (
	"cmp"
	"context"
	"math/big"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/hamsweep/hamsweep/internal/modular"
	"github.com/hamsweep/hamsweep/internal/rule"
	"github.com/hamsweep/hamsweep/sweep/internal/mem"
)

// A Class is the configurations with one number of chains and one value of the statistic that splits the count.
type Class struct{ Chains, Grade int }

// Found has what some tasks add to each class. The sums over all tasks become counts by [Search.Finish].
type Found map[Class]*big.Int

func (f Found) add(c Class, x *big.Int) {
	if f[c] == nil {
		f[c] = new(big.Int)
	}
	f[c].Add(f[c], x)
}

// A Round is some consecutive tasks, which threads take in turn.
type Round struct {
	// Work counts the edges that have been looked at.
	Work atomic.Uint64

	next      atomic.Int64
	isOver    atomic.Bool // no further task is taken
	abandoned atomic.Bool // and those under way are given up
	exhausted atomic.Bool // a thread has found that no task is left
}

// End lets the round finish with the tasks that are under way.
func (r *Round) End() { r.isOver.Store(true) }

// Do does the tasks from a first one on, until the round is ended. It returns what they found, the task that follows them, and whether there is none.
func (s *Search) Do(ctx context.Context, r *Round, first int64, threads int) (_ Found, next int64, isLast bool, _ error) {
	r.next.Store(first)
	defer context.AfterFunc(ctx, func() { r.abandoned.Store(true) })()
	counters := make([]*counter, threads)
	var group sync.WaitGroup
	for i := range counters {
		group.Go(func() {
			counters[i] = &counter{walker: *s.newWalker(), Round: r, tallies: map[kind]uint64{}, products: map[kind]*big.Int{}}
			counters[i].takeTasks()
		})
	}
	group.Wait()
	if err := ctx.Err(); err != nil {
		return nil, first, false, err
	}
	found := Found{}
	for _, c := range counters {
		c.addTo(found)
	}
	return found, r.next.Load(), r.exhausted.Load(), nil
}

// A counter is a walker that tallies the configurations of its tasks. Each goes through the whole top of the search, and stops at the tasks that it has claimed.
type counter struct {
	walker
	*Round
	// task is the number of the next node of the top, and claimed the number of the counter's next task.
	task, claimed int64
	tallies       map[kind]uint64
	// products takes their place if each edge has a weight of its own.
	products map[kind]*big.Int
	// byLength has the tallies of the plain loops for circuits and for paths, by the edges of the path. The other fields are theirs too.
	byLength              [2][]uint64
	leastLast, onlyFinish int32
}

// A kind is the configurations that are tallied together. Each that is found stands for the given number of images.
type kind struct {
	measures
	chains, images int32
}

func (c *counter) takeTasks() {
	c.claimed = c.next.Add(1) - 1
	for _, t := range c.trees {
		c.byLength[t.chains] = make([]uint64, t.longestPath()+1)
		for _, at := range t.starts {
			if c.Split == 0 && c.task < c.claimed { // which spares finding its needs
				c.task++
				continue
			}
			c.begin(t, at)
			goOn := c.top()
			c.leave()
			if !goOn {
				return
			}
		}
	}
	c.exhausted.Store(true)
}

// top passes a node of the top, and those below it. A node above the split is a task of only itself.
func (c *counter) top() (goOn bool) {
	isDeepest := len(c.path) > c.Split
	if c.task++; c.task > c.claimed {
		before := c.work
		if c.tally(); isDeepest {
			c.below()
		}
		c.Round.Work.Add(c.work - before)
		if c.isOver.Load() || c.abandoned.Load() {
			return false
		}
		c.claimed = c.next.Add(1) - 1
	}
	return isDeepest || c.eachStep(c.top)
}

// below tallies all that follows from the path.
func (c *counter) below() {
	// The plain loops leave the start of a circuit, which decides its direction and its least length, to the general one.
	if c.isPlain && c.last().group == nil && len(c.path) > 2*(1-c.chains) {
		c.plain()
		return
	}
	c.eachStep(func() bool {
		c.tally()
		c.below()
		return !c.abandoned.Load()
	})
}

func (c *counter) tally() {
	m, counts := c.configuration()
	if !counts {
		return
	}
	k := kind{m, int32(c.chains), int32(c.symmetries / c.last().group.order())}
	if product := c.edgeProduct(); product != nil {
		c.products[k] = product.Add(product, cmp.Or(c.products[k], new(big.Int)))
	} else {
		c.tallies[k]++
	}
}

func (c *counter) addTo(found Found) {
	for _, t := range c.trees {
		for edges, tally := range c.byLength[t.chains] {
			if length := edges + 1 - t.chains; tally > 0 && t.lengths.Has(length) {
				c.tallies[kind{measures{length: int32(length)}, int32(t.chains), int32(t.symmetries)}] += tally
			}
		}
	}
	for k, tally := range c.tallies {
		c.products[k] = new(big.Int).SetUint64(tally)
	}
	for k, x := range c.products {
		x.Mul(x, big.NewInt(int64(k.images)))
		found.add(Class{int(k.chains), c.grade(k.measures)}, x.Mul(x, c.weight(k.measures)))
	}
}

// grade returns the sum of the counter that splits the count, or 0 if none does.
func (s *Search) grade(m measures) int {
	if slices.ContainsFunc(s.Counters, func(c rule.Counter) bool { return c.Splits && c.CountsEdges() }) {
		return int(m.length)
	}
	return s.value(m)
}

// Finish turns what all the tasks have found for some number of chains into a count. It fails if paths that come in both directions do not pair up.
func (s *Search) Finish(chains int, found *big.Int) (*big.Int, error) {
	t := s.trees[slices.IndexFunc(s.trees, func(t *tree) bool { return t.chains == chains })]
	count, isWhole := modular.Divide(new(big.Int).Mul(found, big.NewInt(t.timesFound)), big.NewInt(t.overFound), nil)
	if !isWhole {
		return nil, mem.ErrFault
	}
	return count, nil
}
