package sweep

import (
	"fmt"
	"math"
	"sync"
	"sync/atomic"
	"time"

	"github.com/hamsweep/hamsweep/sweep/internal/forecast"
	"github.com/hamsweep/hamsweep/sweep/internal/rundir"
	"github.com/hamsweep/hamsweep/sweep/internal/step"
)

// Progress says how far a run has come.
type Progress struct {
	// Step counts from 1 among the Steps of the pass, on from those of earlier processes. In the finite-lattice method
	// each box is a step, and a search has none.
	Step  int `json:"step"`
	Steps int `json:"steps"`
	// Pass counts from 1; there is one for each modulus.
	Pass   int `json:"pass"`
	Passes int `json:"passes"`
	// Slice is the number of the current slice, from 1, and Slices about how many there are, in a step that is made in slices.
	Slice  int `json:"slice,omitempty"`
	Slices int `json:"slices,omitempty"`
	// Vertex is the number of vertices swept before this step, and Snapshot the
	// number in the last snapshot.
	Vertex   int `json:"vertex"`
	Vertices int `json:"vertices"`
	Snapshot int `json:"snapshot_vertex"`
	// States is the number that the step reads.
	States uint64 `json:"states"`
	Disk   int64  `json:"disk_bytes"`
	// Written is the bytes of all the runs so far, and ToWrite those that are forecast to follow.
	Written int64   `json:"written_bytes"`
	ToWrite float64 `json:"to_write_bytes"`
	// Need is the disk of the method by which the run is expected to finish. It Fits if that is within its Room, which is 0 if unknown.
	Need float64 `json:"disk_needed_bytes"`
	Room float64 `json:"room_bytes"`
	Fits bool    `json:"fits"`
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
	// written is what earlier engines wrote. stepWrites is the bytes to write in this step, and laterWrites those after it.
	written                 int64
	stepWrites, laterWrites float64
	// In forecast ns: the job, the step, what is left after it, and what was left
	// at the last report.
	whole, step, later, left float64
	// The engine is at work on the part of the step from partFrom on, which is less than all of it only in a slice.
	partFrom, partWidth float64
	// Within that part: before was done before the engine or the round of tasks began, round is the round's share, and tasksDone
	// the share of its tasks that are done.
	before, round, tasksDone float64
	work                     uint64 // of the step's states
	pace                     pace
	// share, in place of an engine, gives the part of a worklist that is done.
	share func() float64
	paced time.Time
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
	if !r.sweeps() {
		return Progress{Step: min(int(r.Tasks)+1, len(r.by.Boxes)), Pass: 1, Passes: 1}
	}
	p := Progress{Step: r.Step + 1, Pass: r.Pass + 1, Passes: r.manifest.Passes(), Vertices: r.by.Sweep.Problem.Vertices(), Disk: r.dir.Stored(), Written: r.Written}
	p.Vertex = r.by.Sweep.Problem.Swept(r.At)
	if r.dir.Snapshot.States != nil {
		p.States = r.dir.Snapshot.States.Totals.States
	}
	if r.Slicing != nil {
		p.Slice = len(r.Slicing.Done) + 1
	}
	p.Snapshot = r.by.Sweep.Problem.Swept(r.dir.Snapshot.At)
	return p
}

// expect puts the watcher at the start of the run's schedule, with the engine that is to follow it, if there is one yet.
func (w *watcher) expect(r *run, engine *step.Engine) {
	w.mu.Lock()
	defer w.mu.Unlock()
	by, expected := r.by, r.choice.Expected
	if by.IsWorklist() {
		w.expectWorklist(r)
		return
	}
	laterPasses, pass := float64(by.Passes()-r.Pass-1), by.Pass.Wall(by.Cores)
	// A run that only hopes to fit is expected to end by a slower method.
	slower, writes := 0.0, by.Schedule.Written+laterPasses*by.Pass.Written
	if by.LeastDisk > r.ask.Room && r.choice.Fits {
		slower, writes = 1e9*max(0, expected.SecondsHere-by.SecondsHere), expected.Written
	}
	w.now, w.engine, w.cores, w.written = firstProgress(r), engine, by.Cores, r.Written
	w.now.Steps = r.Step + len(by.Schedule.Steps)
	w.now.setFit(expected.Needs(r.ask.Room), r.ask.Room)
	w.whole = float64(by.Passes())*pass + slower
	w.step, w.later, w.paced = 0, by.Schedule.Wall(w.cores)+laterPasses*pass+slower, time.Time{}
	w.stepWrites, w.laterWrites = 0, writes
	if w.pace == (pace{}) {
		w.pace = newPace(w.whole)
	}
	if s := r.dir.Snapshot; engine == nil && s.Begun != nil {
		w.step, w.before = by.Schedule.Steps[0].Wall(w.cores), float64(s.Begun.Read.Work())/float64(max(1, s.States.Totals.Work()))
		w.later, w.partWidth = w.later-w.step, 1
	}
}

// expectWorklist takes all of a list of tasks for one step.
func (w *watcher) expectWorklist(r *run) {
	w.now, w.whole = firstProgress(r), max(1, r.by.SecondsHere*1e9)
	w.now.Steps, w.step, w.partWidth, w.pace = len(r.by.Boxes), w.whole, 1, newPace(w.whole)
	w.now.setFit(r.diskNeeded(), r.ask.Room)
}

// followWorklist has the progress go by a function that gives the share of the tasks that is done.
func (w *watcher) followWorklist(share func() float64) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.share = share
}

// inBox notes the number of the box that is being counted, and the progress within it.
func (w *watcher) inBox(number int, inner Progress) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.now.Step, w.now.States, w.now.Disk = number, inner.States, inner.Disk
}

func (p *Progress) setFit(need, room float64) {
	p.Need, p.Room, p.Fits = need, math.Round(room), need <= room
	if math.IsInf(room, 1) {
		p.Room = 0
	}
}

// undone returns the part of the step that is left, once the engine has done the fraction `done` of its own part.
func (w *watcher) undone(done float64) float64 { return max(0, 1-w.partFrom-w.partWidth*min(1, done)) }

// mark returns the progress once the engine has done at least the fraction `part` of its part of the step.
func (w *watcher) mark(part float64) *rundir.Mark {
	w.mu.Lock()
	defer w.mu.Unlock()
	undone := w.undone(max(part, w.before))
	left := max(0, w.later) + w.step*undone
	return &rundir.Mark{
		Steps: w.now.Steps, Done: min(1, max(0, 1-left/w.whole)), SecondsLeft: w.pace.of(left) / 1e9,
		ToWrite: math.Round(max(0, w.laterWrites) + w.stepWrites*undone), Need: w.now.Need, Slices: w.now.Slices,
	}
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

func (w *watcher) beginStep(p *pass, s forecast.Step) {
	w.mu.Lock()
	w.step, w.stepWrites = s.Wall(w.cores), s.Written
	w.later, w.laterWrites = w.later-w.step, w.laterWrites-s.Written
	w.now.Step, w.now.Slice, w.now.Slices = p.Step+1, 0, 0
	w.mu.Unlock()
	if s.Stretch == nil {
		w.beginPart(p, 0, 1)
	} else {
		w.beginPart(p, 0, 0)
	}
}

// beginSlice notes the number of a slice, and how many of its size are left after it.
func (w *watcher) beginSlice(number int, left float64) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.now.Slice, w.now.Slices = number, number+int(math.Round(min(left, 1000)))
}

// beginPart notes that the engine is about to take the pass's states through a part of the step.
func (w *watcher) beginPart(p *pass, from, width float64) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if from > w.partFrom+w.partWidth+0.01 { // a resume has skipped that work, which says nothing of the pace
		w.paced = time.Time{}
	}
	w.partFrom, w.partWidth = from, width
	w.now.Vertex, w.now.States, w.work = p.problem.Swept(p.At), p.states.Totals.States, max(1, p.states.Totals.Work())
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

// timeOf returns the ns that a step will take at the pace so far.
func (w *watcher) timeOf(s forecast.Step) float64 {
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
	} else if w.share != nil {
		done = w.share()
	}
	left, now := max(0, w.later)+w.step*w.undone(done), time.Now()
	w.now.ToWrite = math.Round(max(0, w.laterWrites) + w.stepWrites*w.undone(done))
	if !w.paced.IsZero() {
		w.pace.add(max(0, w.left-left), float64(now.Sub(w.paced)), w.whole/4)
	}
	w.left = left
	if w.engine != nil || w.share != nil {
		w.paced = now
	}
}

func (w *watcher) reportOnce(r *run, durably bool) {
	w.mu.Lock()
	w.measure()
	now := w.now
	if w.engine != nil {
		meter := w.engine.Sorter.Meter.Read()
		now.Disk, now.Written = meter.Stored, w.written+meter.Written
	}
	now.Seconds, now.SecondsLeft = time.Since(r.started).Seconds(), w.pace.of(w.left)/1e9
	now.Done = min(1, max(0, 1-w.left/w.whole))
	if r.Progress != nil {
		r.Progress(now)
	}
	w.mu.Unlock()
	if durably && w.opened.Load() {
		_ = rundir.WriteHint(r.fs, r.dir.File(rundir.StatusFile), now) // no run depends on it
	}
}
