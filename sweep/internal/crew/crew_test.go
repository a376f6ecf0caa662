package crew

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
)

func plain(do func(seat int)) Task {
	return func(_ context.Context, seat int) ([]Task, error) {
		do(seat)
		return nil, nil
	}
}

func TestEveryTaskIsDoneOnceAndAloneInItsSeat(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 50 {
		seats := make([]atomic.Bool, 1+rng.IntN(20))
		c := New(len(seats))
		var done atomic.Int64
		var tree func(depth int) Task
		tree = func(depth int) Task {
			return func(_ context.Context, seat int) ([]Task, error) {
				if seats[seat].Swap(true) {
					t.Errorf("seat %d is taken twice", seat)
				}
				defer seats[seat].Store(false)
				done.Add(1)
				if depth == 0 {
					return nil, nil
				}
				return []Task{tree(depth - 1), tree(depth - 1)}, nil
			}
		}
		var callers sync.WaitGroup
		want := 0
		for urgency := range 40 {
			tasks, depth := rng.IntN(3), rng.IntN(4)
			want += tasks * (2<<depth - 1)
			callers.Go(func() { _ = c.Begin(t.Context(), urgency%3, slices.Repeat([]Task{tree(depth)}, tasks)).Wait() })
		}
		callers.Wait()
		c.Disband()
		if done.Load() != int64(want) {
			t.Fatalf("%d tasks of %d were done", done.Load(), want)
		}
	}
}

func TestALaterJobFillsTheSeatsThatAnEarlierOneLeaves(t *testing.T) {
	c := New(30)
	defer c.Disband()
	var all sync.WaitGroup // this ends only if all work at once
	all.Add(30)
	meet := plain(func(int) {
		all.Done()
		all.Wait()
	})
	first := c.Start(t.Context(), 1, []Task{meet})
	if err := errors.Join(c.Start(t.Context(), 0, slices.Repeat([]Task{meet}, 29)).Wait(), first.Wait()); err != nil {
		t.Error(err)
	}
}

func TestTheMostUrgentJobGoesFirstAndAFailedOneStops(t *testing.T) {
	c, order, failure := New(1), "", errors.New("failure")
	defer c.Disband()
	note := func(name string) Task { return plain(func(int) { order += name }) }
	fail := func(context.Context, int) ([]Task, error) { return []Task{note("!")}, failure }
	gate := make(chan struct{})
	c.Start(t.Context(), 9, []Task{plain(func(int) { <-gate })})
	last := c.Start(t.Context(), 0, []Task{note("d"), note("e")})
	failed := c.Start(t.Context(), 1, []Task{note("c"), fail, note("!")})
	c.Start(t.Context(), 2, []Task{note("a"), note("b")})
	close(gate)
	if err := last.Wait(); err != nil || failed.Wait() != failure || order != "abcde" {
		t.Errorf("%s: %v, %v", order, err, failed.Wait())
	}
}
