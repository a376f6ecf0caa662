// Package crew shares threads among jobs, so that none waits while any job has a task left.
//
// The Go scheduler wakes idle threads in a chain, each by the one before. A
// job can be a few milliseconds for each of 64 threads, and be over
// before the last has woken. A crew's threads sleep in the kernel instead,
// which wakes them all in one call.
package crew

import (
	"context"
	"slices"
	"sync"
)

// A Crew has seats, in each of which one task at a time is done.
type Crew struct {
	calls   semaphore
	threads sync.WaitGroup

	mu   sync.Mutex
	jobs []*Job // that have tasks to give, the most urgent first
	// vacant has the seats that no thread is in, those last used at the end. called counts the threads that are on their way
	// to a seat, and asleep the other threads that wait.
	vacant         []int
	called, asleep int
	// toWake is the number of called threads that still sleep, until the lock is free.
	toWake    int
	disbanded bool
}

// New returns a crew with the given number of seats.
func New(seats int) *Crew {
	c := new(Crew)
	for seat := range seats {
		c.vacant = append(c.vacant, seats-1-seat)
	}
	return c
}

// A Task may return more, which are taken before the others of its job. That keeps few of them waiting.
type Task func(ctx context.Context, seat int) (more []Task, _ error)

// A Job is some tasks. Once one has failed, no other is begun.
type Job struct {
	ctx     context.Context
	stop    context.CancelFunc
	urgency int
	done    chan struct{}

	// Guarded by the crew.
	left []Task // the next is last
	busy int
	err  error
}

func newJob(ctx context.Context, urgency int) *Job {
	j := &Job{urgency: urgency, done: make(chan struct{})}
	j.ctx, j.stop = context.WithCancel(ctx)
	return j
}

// Done is closed once no task of the job is left or under way.
func (j *Job) Done() <-chan struct{} { return j.done }

// Wait returns the job's first error, once it is done.
func (j *Job) Wait() error {
	<-j.done
	return j.err
}

// Start has tasks done in their order, but only while no more urgent job has any to give.
func (c *Crew) Start(ctx context.Context, urgency int, tasks []Task) *Job {
	j := newJob(ctx, urgency)
	c.mu.Lock()
	defer c.unlock()
	c.offer(j, tasks)
	c.call(len(tasks))
	return j
}

// Begin is Start, but does a lone task before it returns if a seat is free. That spares a small job the wait for a thread.
func (c *Crew) Begin(ctx context.Context, urgency int, tasks []Task) *Job {
	c.mu.Lock()
	if len(tasks) != 1 || len(c.vacant) == c.called {
		c.unlock()
		return c.Start(ctx, urgency, tasks)
	}
	defer c.unlock()
	j, seat := newJob(ctx, urgency), c.sit()
	c.do(j, tasks[0], seat)
	c.vacant = append(c.vacant, seat)
	if len(c.jobs) > 0 { // which came while the seat was taken
		c.call(1)
	}
	return j
}

// Disband ends the crew's goroutines. Every job must be done.
func (c *Crew) Disband() {
	c.mu.Lock()
	c.disbanded = true
	c.toWake += c.asleep
	c.unlock()
	c.threads.Wait()
}

// The methods that follow need the lock.

// unlock wakes the threads that have been called. Any sooner, they would only queue for the lock, and leave that queue in a chain.
func (c *Crew) unlock() {
	n := c.toWake
	c.toWake = 0
	c.mu.Unlock()
	if n > 0 {
		c.calls.release(n)
	}
}

// offer gives a job more tasks, or ends it if it has none at all.
func (c *Crew) offer(j *Job, tasks []Task) {
	wasListed := len(j.left) > 0
	for _, task := range slices.Backward(tasks) {
		j.left = append(j.left, task)
	}
	if j.err != nil {
		j.left = nil
		c.jobs = slices.DeleteFunc(c.jobs, func(other *Job) bool { return other == j })
	}
	switch {
	case len(j.left) > 0 && !wasListed:
		c.jobs = append(c.jobs, j)
		slices.SortStableFunc(c.jobs, func(a, b *Job) int { return b.urgency - a.urgency })
	case len(j.left) == 0 && j.busy == 0:
		j.stop()
		close(j.done)
	}
}

// call wakes a thread for each of the given number of tasks, as far as there are seats.
func (c *Crew) call(tasks int) {
	n := min(tasks, len(c.vacant)-c.called)
	if n <= 0 {
		return
	}
	for ; c.asleep < n; c.asleep++ {
		c.threads.Go(c.serve)
	}
	c.asleep -= n
	c.called += n
	c.toWake += n
}

func (c *Crew) sit() int {
	last := len(c.vacant) - 1
	seat := c.vacant[last]
	c.vacant = c.vacant[:last]
	return seat
}

// work does tasks until no job has any.
func (c *Crew) work() {
	seat := c.sit()
	for len(c.jobs) > 0 {
		j := c.jobs[0]
		last := len(j.left) - 1
		task := j.left[last]
		j.left = j.left[:last]
		if last == 0 {
			c.jobs = slices.Delete(c.jobs, 0, 1)
		}
		c.do(j, task, seat)
	}
	c.vacant = append(c.vacant, seat)
}

// do gives up the lock for the time of the task.
func (c *Crew) do(j *Job, task Task, seat int) {
	j.busy++
	c.unlock()
	more, err := task(j.ctx, seat)
	c.mu.Lock()
	j.busy--
	if err != nil && j.err == nil {
		j.err = err
		j.stop()
	}
	c.offer(j, more)
	c.call(len(more))
}

// serve is the life of a thread, which holds the lock only while it is awake.
func (c *Crew) serve() {
	for {
		c.calls.acquire()
		c.mu.Lock()
		if c.disbanded {
			c.unlock()
			return
		}
		c.called--
		c.work()
		c.asleep++
		c.unlock()
	}
}
