package sweep

import (
	"cmp"
	"context"
	"math"
	"time"

	"github.com/hamsweep/hamsweep/result"
	"github.com/hamsweep/hamsweep/sweep/internal/rundir"
)

// A Forecast is what a job is expected to cost. docs/design.md has the model.
type Forecast struct {
	Graph    string `json:"graph"`
	Vertices int    `json:"vertices"`
	// Zeros says why some counts need no sweep. If none does, Order is empty.
	Zeros string `json:"zeros,omitempty"`
	Order string `json:"order"`
	// OrderDigest is as in a result.
	OrderDigest string `json:"order_digest,omitempty"`
	// Sweep lists the vertices' labels in that order.
	Sweep []string `json:"sweep,omitempty"`
	// Halved is set if the sweep stops in the middle, and is glued to its own image.
	Halved bool `json:"halved"`
	// Planar is set if only pairings that do not cross are kept.
	Planar   bool `json:"planar"`
	Frontier int  `json:"frontier"`
	Steps    int  `json:"steps"`
	Passes   int  `json:"passes"`
	// ModulusBits is the length of the moduli, or 0 if the weights are exact.
	ModulusBits int `json:"modulus_bits,omitempty"`
	// Measured is set if a trial sweep has corrected what follows. Otherwise it is by a formula.
	Measured bool `json:"measured"`
	// PeakStates is at the largest cut, and TotalStates summed over all cuts.
	PeakStates  float64 `json:"peak_states"`
	TotalStates float64 `json:"total_states"`
	// Disk is the most that is stored at once. Unless OutOfCore is set, the
	// states fit the memory and only snapshots are stored.
	Disk      float64 `json:"disk_bytes"`
	OutOfCore bool    `json:"out_of_core"`
	// Written is all that will be written to the disk. FreeDisk is what is free
	// where the run directory would be and on the scratch drives, or -1 if that is unknown.
	Written  float64 `json:"written_bytes"`
	FreeDisk float64 `json:"free_disk_bytes"`
	// DiskCap is that of the options. If the usual method does not fit it, or else what is free, Choices has
	// that method and then ever slower and leaner ones. The rest of the forecast is of the one that is taken.
	DiskCap int64    `json:"disk_cap_bytes,omitempty"`
	Choices []Choice `json:"choices,omitempty"`
	// LeastMemory is the floor; Memory and Threads are what the rest assumes.
	LeastMemory int64 `json:"least_memory_bytes"`
	Memory      int64 `json:"memory_bytes"`
	Threads     int   `json:"threads"`
	// Seconds is the time with a core for each thread. SecondsHere is that on this
	// computer, which has Cores for them, and CPUSeconds the sum over the cores.
	Seconds     float64 `json:"seconds"`
	Cores       int     `json:"cores"`
	SecondsHere float64 `json:"seconds_here"`
	CPUSeconds  float64 `json:"cpu_seconds"`
}

// A Choice is one method for a job. Its members are as in a [Forecast], but that Disk is the least it can do with.
type Choice struct {
	Order       string  `json:"order"`
	Halved      bool    `json:"halved"`
	ModulusBits int     `json:"modulus_bits,omitempty"`
	Passes      int     `json:"passes"`
	Disk        float64 `json:"disk_bytes"`
	Written     float64 `json:"written_bytes"`
	Seconds     float64 `json:"seconds"`
	Taken       bool    `json:"taken"`
}

// Plan chooses the method that Count would, and forecasts it. It stores nothing, and runs at most a short trial.
func Plan(job result.Job, o Options) (Forecast, error) {
	return PlanContext(context.Background(), job, o)
}

// PlanContext is Plan that returns within seconds once the context is cancelled.
func PlanContext(ctx context.Context, job result.Job, o Options) (Forecast, error) {
	if err := o.setDefaults(); err != nil {
		return Forecast{}, err
	}
	if o.KeepSteps {
		var err error
		if job, err = toDraw(job); err != nil {
			return Forecast{}, err
		}
	}
	if err := checkOrders(job); err != nil && o.Recheck == nil {
		return Forecast{}, err
	}
	if err := o.roomToPlan(job); err != nil {
		return Forecast{}, err
	}
	q, err := pose(job)
	if err != nil {
		return Forecast{}, err
	}
	f := Forecast{Graph: job.Graph.String(), Zeros: q.zeros}
	if f.Vertices, err = job.Graph.Vertices(); err != nil || q.problem == nil {
		return f, err
	}
	r := &run{Options: o, dir: &rundir.Dir{FS: o.fs, Path: cmp.Or(o.Dir, "."), Scratch: o.Scratch}}
	r.findRoom()
	p, err := r.propose(ctx, job, q, 0)
	if err != nil {
		return Forecast{}, err
	}
	r.Memory = max(r.Memory, r.floor())
	if err := r.settle(ctx, p); err != nil {
		return Forecast{}, err
	}
	f = r.forecast()
	f.Zeros = q.zeros
	for _, v := range r.sweep.Whole.Vertices {
		f.Sweep = append(f.Sweep, q.Graph.Label(v))
	}
	return f, nil
}

// forecast returns that of a run which is fitted to its machine, without the labels.
func (r *run) forecast() Forecast {
	f := Forecast{Graph: r.manifest.Job.Graph.String(), Halved: r.sweep.Turn != nil}
	f.Vertices, _ = r.manifest.Job.Graph.Vertices() // the job has been resolved
	f.Order, f.Planar, f.Frontier = r.sweep.Name, r.sweep.Layout(r.problem).Planar, r.sweep.Frontier
	f.Measured = r.sweep.Formula != nil
	f.Steps, f.Passes = len(r.schedule.Steps), r.manifest.Passes()
	f.PeakStates, f.TotalStates = math.Round(r.sweep.Peak), math.Round(r.sweep.States)
	f.Disk, f.OutOfCore = r.diskNeeded(), r.schedule.Spills
	f.OrderDigest, f.ModulusBits = orderDigest(r.manifest.Order), r.manifest.WordBits()
	f.DiskCap, f.Choices = r.Disk, r.choices
	f.LeastMemory = r.floor()
	f.Memory, f.Threads, f.Seconds = r.Memory, r.shares.Threads, r.seconds(r.shares.Threads)
	f.Cores, f.SecondsHere, f.CPUSeconds = r.coresHere(), r.seconds(r.coresHere()), r.schedule.Work()*float64(f.Passes)/1e9
	f.Written = r.bytesWritten()
	free, known := r.freeDisk()
	f.FreeDisk = free
	if !known {
		f.FreeDisk = -1
	}
	return f
}

// A Start describes a run that has been accepted, and is about to sweep.
type Start struct {
	// Job is as [Status] gives it. Dir is made only if it is needed, unless it was given.
	Job, Dir string
	// Seconds is the time that earlier processes took, and the planning.
	Seconds  float64
	Forecast Forecast
}

func (r *run) announce() {
	if r.problem == nil {
		return
	}
	if r.Begin != nil {
		r.Begin(Start{Job: r.manifest.String(), Dir: r.dir.Path, Seconds: time.Since(r.started).Seconds(), Forecast: r.forecast()})
	}
	for _, text := range []string{r.whyThisMethod(), r.shortDisk()} {
		if text != "" {
			r.note("%s", text)
		}
	}
}
