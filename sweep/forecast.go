package sweep

import (
	"cmp"
	"context"
	"math"
	"time"

	"github.com/hamsweep/hamsweep/result"
	"github.com/hamsweep/hamsweep/sweep/internal/draw"
	"github.com/hamsweep/hamsweep/sweep/internal/method"
	"github.com/hamsweep/hamsweep/sweep/internal/rundir"
)

// A Forecast is what a job is expected to cost. docs/design.md has the model.
type Forecast struct {
	Graph    string `json:"graph"`
	Vertices int    `json:"vertices"`
	// Zeros says why some counts need no sweep. If none does, Order is empty.
	Zeros string `json:"zeros,omitempty"`
	// Method is "sweep", "search" or, for the finite-lattice method, "boxes". Of a search, TotalStates is the edges that it looks at. Of boxes, Steps is their number.
	Method string `json:"method,omitempty"`
	Order  string `json:"order"`
	// Dropped is the number of vertices that no configuration can use, which are left out.
	Dropped int `json:"dropped_vertices,omitempty"`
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
	// Slices is the most in which a step is made, or 0 if none is sliced.
	Slices int `json:"slices,omitempty"`
	// ModulusBits is the length of the moduli, or 0 if the weights are exact.
	ModulusBits int `json:"modulus_bits,omitempty"`
	// Measured is set if a trial sweep has corrected what follows. Otherwise it is by a formula.
	Measured bool `json:"measured"`
	// PeakStates is at the largest cut, and TotalStates summed over all cuts and slices.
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
	// DiskCap is the cap on the disk that the options give. If the fastest method does not fit it, or else what is free, Choices
	// has that method and then ever slower and leaner ones. The rest of the forecast is of the one that is taken.
	DiskCap int64    `json:"disk_cap_bytes,omitempty"`
	Choices []Choice `json:"choices,omitempty"`
	// LeastMemory is the floor; Memory and Threads are what the rest assumes.
	LeastMemory int64 `json:"least_memory_bytes"`
	Memory      int64 `json:"memory_bytes"`
	Threads     int   `json:"threads"`
	// Seconds is the time with a core for each thread. SecondsHere is the time on this computer, which has Cores for them, and
	// CPUSeconds the sum over the cores.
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
	Slices      int     `json:"slices,omitempty"`
	Disk        float64 `json:"disk_bytes"`
	Written     float64 `json:"written_bytes"`
	Seconds     float64 `json:"seconds"`
	Taken       bool    `json:"taken"`
}

// Plan forecasts the method by which Count is expected to finish. It stores nothing, runs at most a short
// trial, and returns within seconds once the context is cancelled.
func Plan(ctx context.Context, job result.Job, o Options) (f Forecast, err error) {
	if err = o.setDefaults(); err == nil && o.KeepSteps {
		job, err = draw.Swept(job)
	}
	if err == nil && o.Recheck == nil {
		err = method.CheckNew(job)
	}
	d, dir := decision{ask: o.request()}, &rundir.Dir{FS: o.fs, Path: cmp.Or(o.Dir, "."), Scratch: o.Scratch}
	if err = cmp.Or(err, d.ask.RoomToPlan(job)); err == nil {
		d.ask.Problem, err = o.problemOf(job)
	}
	limit := o.diskCap()
	if d.findRoom(dir, 0, 0); limit > 0 { // the cap may be meant for another machine
		d.ask.Room = float64(limit)
	}
	if err == nil {
		err = d.choose(ctx, limit > 0)
	}
	if err == nil && !d.ask.HasMemoryFor(d.by) {
		d.ask.Memory = d.by.Floor
		err = d.choose(ctx, limit > 0)
	}
	if err != nil {
		return f, err
	}
	d.by = d.choice.Expected
	f = d.forecast(dir, limit)
	if f.Choices, err = d.choices(ctx); err != nil {
		return f, err
	}
	for i := 0; d.sweeps() && i < len(d.by.Sweep.Whole.Vertices); i++ {
		f.Sweep = append(f.Sweep, d.ask.Problem.Instance.Graph.Label(d.by.Sweep.Whole.Vertices[i]))
	}
	return f, nil
}

// forecast describes the method that is taken in a directory, under a cap unless that is 0. It leaves out the labels.
func (d *decision) forecast(dir *rundir.Dir, limit int64) Forecast {
	p, m, s := d.ask.Problem, d.by, d.by.Sweep
	f := Forecast{Graph: p.Job.Graph.String(), Zeros: p.Zeros}
	f.Vertices, _ = p.Job.Graph.Vertices() // the job has been resolved
	if !d.counts() {
		return f
	}
	f.Method, f.Dropped, f.Steps, f.Passes = m.Kind(), p.Reduction.Dropped, len(m.Boxes), 1
	f.Order, f.OrderDigest = rundir.NewManifest(p, d.ask.Goal, m).OrderName()
	if m.Search != nil {
		f.Measured, f.TotalStates = true, math.Round(m.Search.Work)
	} else if m.IsSweep() {
		f.Halved, f.Planar, f.Frontier = s.Turn != nil, s.Layout(s.Problem).Planar, s.Frontier
		f.Steps, f.Passes, f.Slices, f.ModulusBits = len(m.Pass.Steps), m.Passes(), m.Slices(), m.WordBits()
		f.Measured, f.PeakStates, f.TotalStates = m.Readings != nil, math.Round(s.Peak), math.Round(m.Pass.States)
	}
	f.Disk, f.OutOfCore, f.Written, f.DiskCap, f.FreeDisk = d.diskNeeded(), m.Schedule.Spills, m.Written, limit, -1
	f.LeastMemory, f.Memory, f.Threads, f.Cores = m.Floor, d.ask.Memory, m.Shares.Threads, m.Cores
	f.Seconds, f.SecondsHere, f.CPUSeconds = m.Seconds, m.SecondsHere, m.Nanos/1e9
	if space, known := dir.Space(); known {
		f.FreeDisk = space.Free()
	}
	return f
}

// choices lists the methods of a job whose fastest does not fit.
func (d *decision) choices(ctx context.Context) (choices []Choice, _ error) {
	if !d.sweeps() || d.choice.Fastest.LeastDisk <= d.ask.Room {
		return nil, nil
	}
	ladder, err := d.ask.Ladder(ctx, d.usual)
	for _, m := range d.ask.Merged(ladder, d.by) {
		choices = append(choices, Choice{
			Order: m.Sweep.Name, Halved: m.Sweep.Turn != nil, ModulusBits: m.WordBits(), Passes: m.Passes(), Slices: m.Slices(),
			Disk: m.LeastDisk, Written: m.Written, Seconds: m.Seconds, Taken: m.Seconds == d.by.Seconds && m.LeastDisk == d.by.LeastDisk,
		})
	}
	return choices, err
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
	if !r.counts() {
		return
	}
	if r.Begin != nil {
		r.Begin(Start{Job: r.manifest.String(), Dir: r.dir.Path, Seconds: time.Since(r.started).Seconds(), Forecast: r.forecast(r.dir, r.diskCap())})
	}
	for _, text := range []string{r.whyThisMethod(), r.shortDisk()} {
		if text != "" {
			r.note("%s", text)
		}
	}
}
