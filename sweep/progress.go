package sweep

import (
	"context"
	"fmt"
	"sync"
	"sync/atomic"
	"time"

	"github.com/hamsweep/hamsweep/sweep/internal/forecast"
	"github.com/hamsweep/hamsweep/sweep/internal/rundir"
	"github.com/hamsweep/hamsweep/sweep/internal/step"
)

// Progress says how far a run has come.
type Progress struct {
	// Step counts from 1 among the Steps of the pass, on from those of earlier processes.
	Step  int `json:"step"`
	Steps int `json:"steps"`
	// Pass counts from 1; there is one for each modulus.
	Pass   int `json:"pass"`
	Passes int `json:"passes"`
	// Vertex is the number of vertices swept before this step, and Snapshot the
	// number in the last snapshot.
	Vertex   int `json:"vertex"`
	Vertices int `json:"vertices"`
	Snapshot int `json:"snapshot_vertex"`
	// States is the number that the step reads.
	States uint64 `json:"states"`
	Disk   int64  `json:"disk_bytes"`
	// Done is the part of the job's forecast work that is done.
	Done        float64 `json:"done"`
	Seconds     float64 `json:"seconds"`
	SecondsLeft float64 `json:"seconds_left"`
	// Back is set once a sweep that keeps its steps is done. Step then goes back through them.
	Back bool `json:"back,omitempty"`
	// Tasks holds the state of each Slurm task of the step, if it has any.
	Tasks []string `json:"tasks,omitempty"`
}

// A watcher follows a run's progress, and reports it from a goroutine of its own.
type watcher struct {
	opened atomic.Bool // status.json may be written

	mu     sync.Mutex
	now    Progress
	engine *step.Engine
	cores  int
	steps  []forecast.Step
	// In forecast ns: the job, the step, what is left after it, and what was left
	// at the last report.
	whole, step, later, left float64
	// The parts of the step: that done before the engine or the round of tasks
	// began, that of the round, and that of its tasks which are done.
	before, round, tasksDone float64
	work                     uint64 // of the step's states
	pace                     pace
	paced                    time.Time
}

const (
	progressEvery = 200 * time.Millisecond
	statusEvery   = 10 // reports
)

func (r *run) note(format string, args ...any) {
	r.watch.mu.Lock()
	defer r.watch.mu.Unlock()
	if r.Note != nil {
		r.Note(fmt.Sprintf(format, args...))
	}
}

// firstProgress returns the progress of a run's snapshot, but for its share of the work.
func firstProgress(r *run) Progress {
	p := Progress{Step: r.Step + 1, Pass: r.Pass + 1, Passes: r.manifest.Passes(), Vertices: r.by.Sweep.Problem.Vertices(), Disk: r.dir.Stored()}
	p.Vertex = r.by.Sweep.Problem.Swept(r.At)
	if r.dir.Snapshot.States != nil {
		p.States = r.dir.Snapshot.States.Totals.States
	}
	p.Snapshot = p.Vertex
	return p
}

// start puts the watcher at the run's snapshot.
func (w *watcher) start(ctx context.Context, r *run) (err error) {
	if w.steps, err = r.ask.StepsFrom(ctx, r.by, r.At, r.dir.Snapshot.Begun.EndOr(r.At)); err != nil {
		return err
	}
	w.cores = r.by.Cores
	if r.Step == 0 && r.At > 0 { // it is of format 1
		r.Step = max(1, len(r.by.Schedule.Steps)-len(w.steps))
	}
	w.now = firstProgress(r)
	w.whole = r.by.SecondsHere * 1e9
	w.pace = newPace(w.whole)
	w.expectSteps(r, w.steps)
	if s := r.dir.Snapshot; s.Begun != nil {
		w.step, w.before = w.steps[0].Wall(w.cores), float64(s.Begun.Read.Work())/float64(max(1, s.States.Totals.Work()))
		w.later -= w.step
	}
	return nil
}

func (w *watcher) expectSteps(r *run, steps []forecast.Step) {
	w.steps, w.now.Steps, w.now.Pass = steps, r.Step+len(steps), r.Pass+1
	w.step, w.later = 0, forecast.Schedule{Steps: steps}.Wall(w.cores)+w.whole*float64(w.now.Passes-w.now.Pass)/float64(w.now.Passes)
}

// mark returns the progress once at least a part of the current step is done.
func (w *watcher) mark(part float64) *rundir.Mark {
	w.mu.Lock()
	defer w.mu.Unlock()
	left := max(0, w.later) + w.step*(1-min(1, max(part, w.before)))
	return &rundir.Mark{Steps: w.now.Steps, Done: min(1, max(0, 1-left/w.whole)), SecondsLeft: w.pace.of(left) / 1e9}
}

// report reports on a run until the function it returns is called.
func (w *watcher) report(r *run) (stop func(finished bool)) {
	quit := make(chan struct{})
	var reporter sync.WaitGroup
	reporter.Go(func() {
		ticker := time.NewTicker(progressEvery)
		defer ticker.Stop()
		for reports := 0; ; reports++ {
			select {
			case <-ticker.C:
				w.reportOnce(r, reports%statusEvery == 0)
			case <-quit:
				return
			}
		}
	})
	return func(finished bool) {
		close(quit)
		reporter.Wait()
		if !finished {
			w.reportOnce(r, true)
		}
	}
}

func (w *watcher) beginPass(p *pass, steps []forecast.Step) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.engine = p.engine
	w.expectSteps(p.run, steps)
}

func (w *watcher) beginStep(p *pass, index int) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.step = w.steps[index].Wall(w.cores)
	w.later -= w.step
	w.now.Step, w.now.Vertex, w.now.States, w.work = p.Step+1, p.problem.Swept(p.At), p.states.Totals.States, max(1, p.states.Totals.Work())
	w.follow(p, 0)
}

func (w *watcher) beginRound(p *pass, part float64) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.follow(p, part)
}

func (w *watcher) follow(p *pass, round float64) {
	w.now.Tasks, w.before, w.round, w.tasksDone = nil, 0, round, 0
	p.engine.ResetRead()
	if p.begun != nil {
		w.before = float64(p.begun.Read.Work()) / float64(w.work)
	}
	w.measure()
}

func (w *watcher) goBack(step int) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.now.Back, w.now.Step, w.step, w.later = true, step+1, 0, 0
}

// aside calls a function while there is no report.
func (w *watcher) aside(do func() error) error {
	w.mu.Lock()
	defer w.mu.Unlock()
	return do()
}

func (w *watcher) committed(vertex int) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.now.Snapshot = vertex
}

func (w *watcher) tasks(states []string, done int) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.now.Tasks, w.tasksDone = states, float64(done)/float64(len(states))
}

// expect returns the ns that a step will take at the pace so far.
func (w *watcher) expect(s forecast.Step) float64 {
	w.mu.Lock()
	defer w.mu.Unlock()
	return w.pace.of(s.Wall(w.cores))
}

// measure finds what is left, and learns the pace from what has been done since
// it last did.
func (w *watcher) measure() {
	done := w.before + w.round*w.tasksDone
	if w.engine != nil {
		done += float64(w.engine.Read()) / float64(max(1, w.work))
	}
	left, now := max(0, w.later)+w.step*(1-min(1, done)), time.Now()
	if !w.paced.IsZero() {
		w.pace.add(max(0, w.left-left), float64(now.Sub(w.paced)), w.whole/4)
	}
	w.left = left
	if w.engine != nil {
		w.paced = now
	}
}

func (w *watcher) reportOnce(r *run, durably bool) {
	w.mu.Lock()
	w.measure()
	now := w.now
	if w.engine != nil {
		now.Disk = w.engine.Sorter.Meter.Read().Stored
	}
	now.Seconds, now.SecondsLeft = time.Since(r.started).Seconds(), w.pace.of(w.left)/1e9
	now.Done = min(1, max(0, 1-w.left/w.whole))
	if r.Progress != nil {
		r.Progress(now)
	}
	w.mu.Unlock()
	if durably && w.opened.Load() {
		_ = rundir.WriteSealed(r.fs, r.dir.File(rundir.StatusFile), now) // no run depends on it
	}
}
