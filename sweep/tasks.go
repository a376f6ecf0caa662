package sweep

import (
	"context"
	"math"

	"github.com/hamsweep/hamsweep/sweep/internal/cluster"
	"github.com/hamsweep/hamsweep/sweep/internal/forecast"
	"github.com/hamsweep/hamsweep/sweep/internal/runs"
	"github.com/hamsweep/hamsweep/sweep/internal/slurm"
)

// clustered hands the steps of a pass to Slurm.
type clustered struct{ *pass }

func (p clustered) largeStep() (nanos float64) {
	if p.Slurm.Above > 0 {
		return float64(p.Slurm.Above)
	}
	return min(max(p.by.Pass.Work()/100, 1e8), 6e10)
}

func (p clustered) coordinator() *cluster.Coordinator {
	c := &cluster.Coordinator{Dir: p.dir, Engine: p.engine, Threads: p.by.Shares.Threads, Site: &p.site, Disk: p.diskCap(), Note: p.note, Watch: p.watch.tasks}
	if s := p.Slurm; s != nil {
		c.Tasks, c.Request = s.Tasks, slurm.Request{Command: s.Command, Threads: p.Threads, Memory: p.Memory, NoMem: s.NoMem, Args: s.Args}
	}
	return c
}

// step does what is left of a step on the cluster. Near the peak it takes
// several rounds of tasks, each of which gives back the disk of what it has read.
func (p clustered) step(ctx context.Context, s forecast.Step) error {
	if p.states.InMemory() || p.dir.Snapshot.At != p.At {
		if err := p.save(ctx, true); err != nil {
			return err
		}
	}
	if err := p.cleared(); err != nil { // the tasks need that room
		return err
	}
	shift, work := p.engine.GroupShift(p.At, s.End), p.states.Totals.Work()
	rounds := max(1, int(min(p.ask.ForSteps(p.by).Rounds(p.linger, float64(p.states.Size())), s.Nanos/p.largeStep())))
	for left := uint64(rounds); p.At < s.End; left-- {
		p.begin(s.End)
		round := p.unread()
		if left > 1 {
			round = p.states.Split([]runs.Range{round}, shift, math.MaxInt, (work-p.begun.Read.Work())/left)[0].Range
		}
		// Bytes are a rough guide to time, so each task gets many ranges; but each costs
		// a read of every run.
		each := min(32, max(1, work/uint64(rounds*p.Slurm.Tasks*(1+len(p.states.Runs)))>>17))
		parts := p.states.Split([]runs.Range{round}, shift, p.Slurm.Tasks*int(each), 1<<14)
		p.watch.beginRound(p.pass, 1/float64(rounds))
		done, err := p.coordinator().Do(ctx, s.End, s.Linger, parts)
		if err != nil {
			return err
		}
		if err := p.commitTasks(ctx, done, s.Linger); err != nil {
			return err
		}
	}
	return nil
}

// finish completes the tasks that an earlier process left, if there are any.
func (p clustered) finish(ctx context.Context) error {
	if !p.holdsJob {
		return nil
	}
	done, err := p.coordinator().Finish(ctx)
	if done == nil {
		return err
	}
	p.begin(done.End)
	return p.commitTasks(ctx, done, forecast.LeastLinger)
}

// commitTasks commits a round, if it read just what it should. If the commit
// fails, the tasks' work stays for the next try.
func (p clustered) commitTasks(ctx context.Context, done *cluster.Work, linger float64) (err error) {
	p.record(done.Outcome)
	p.begun.Made, p.begun.Next = p.begun.Made.From(0), done.Last+1
	p.begun.Made.Add(done.States)
	p.engine.Sorter.Meter.AddWritten(done.States.Size() - done.Local)
	if done.Last != runs.Everything.Last {
		p.states = p.states.From(p.neededFrom(p.begun.Next))
	} else if err := p.advance(linger); err != nil {
		p.coordinator().Discard()
		return err
	}
	if err := p.commit(ctx, p.position(), p.states, p.begun); err != nil {
		return err
	}
	p.coordinator().Discard()
	return nil
}
