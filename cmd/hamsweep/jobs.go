package main

import (
	"cmp"
	"context"
	"errors"
	"io"
	"iter"
	"math/big"
	"os"
	"slices"
	"strconv"

	"github.com/hamsweep/hamsweep/internal/affine"
	"github.com/hamsweep/hamsweep/internal/family"
	"github.com/hamsweep/hamsweep/internal/graphfile"
	"github.com/hamsweep/hamsweep/internal/instance"
	"github.com/hamsweep/hamsweep/internal/ram"
	"github.com/hamsweep/hamsweep/internal/spool"
	"github.com/hamsweep/hamsweep/lattice"
	"github.com/hamsweep/hamsweep/result"
	"github.com/hamsweep/hamsweep/sweep"
)

// A jobList holds those of a command line, which may be millions.
type jobList = spool.List[result.Job]

// withJobs reads a job for each shape and for each graph of each file, and then calls a function with them.
func (f *jobFlags) withJobs(ctx context.Context, c *console, shapes []string, how *runFlags, use func(*jobList) error) error {
	m := f.newMaker(ctx, c, how)
	err := m.addAll(shapes)
	if err == nil {
		err = use(m.list)
	}
	return cmp.Or(m.list.Close(), err)
}

// A jobMaker puts the flags together with each graph.
type jobMaker struct {
	*jobFlags
	ctx   context.Context
	base  result.Job
	list  *jobList
	stdin io.Reader
	note  func(string)
	// memory is the cap, and reading is raised to what a file takes.
	memory  int64
	reading *int64
	// strips is set if the last axis of each shape stands for every length.
	strips bool
	// size is the L of the box at hand, if it is of a family.
	size *int
}

func (f *jobFlags) newMaker(ctx context.Context, c *console, how *runFlags) *jobMaker {
	return &jobMaker{jobFlags: f, ctx: ctx, list: new(jobList), stdin: c.in, note: how.notes(c), memory: how.holdProcess(c), reading: &how.reading}
}

// begin checks the flags, and finds what the jobs have in common.
func (m *jobMaker) begin(shapes []string) (err error) {
	if err := m.check(shapes); err != nil {
		return err
	}
	m.base, err = m.baseJob()
	return err
}

func (m *jobMaker) addAll(shapes []string) error {
	if err := m.begin(shapes); err != nil {
		return err
	}
	for _, text := range shapes {
		if err := m.addShapes(text); err != nil {
			return usageError{err}
		}
	}
	for _, path := range m.maps {
		if err := m.addFile(path, m.addBoard); err != nil {
			return err
		}
	}
	for _, path := range m.graphs {
		if err := m.addFile(path, m.addGraphs); err != nil {
			return err
		}
	}
	return nil
}

func (m *jobMaker) addShapes(text string) error {
	boxes, err := family.Expand(text, m.sizes)
	if _, missing := os.Stat(text); err != nil && missing == nil {
		return usage("%q is not a shape: read a file with --graph or --map, or carry on a run with resume", text)
	}
	for i := 0; i < len(boxes) && err == nil; i++ {
		given := result.Job{Graph: lattice.Spec{Shape: boxes[i].Shape}}
		m.size = nil
		if family.HasL(text) {
			m.size = &boxes[i].L
		}
		if !family.IsPlain(text) { // else an axis tells it
			given.Index = numberOf(boxes[i].L)
		}
		err = m.add(given)
	}
	m.size = nil
	return err
}

// place works out the coordinates that are written in L or N. N is the length of its own axis, and stays as it is along a series.
func (m *jobMaker) place(job result.Job) result.Job {
	shape := job.Graph.Shape
	return job.Renamed(func(label string) string {
		if m.size != nil {
			label = affine.Rewrite(label, affine.L, func(_ int, f affine.Form) string { return strconv.Itoa(f.At(*m.size)) })
		}
		return affine.Rewrite(label, affine.N, func(axis int, f affine.Form) string {
			if axis >= len(shape) || axis == len(shape)-1 && (job.Series || m.strips) {
				return f.Text(affine.N)
			}
			return strconv.Itoa(f.At(shape[axis]))
		})
	})
}

func (m *jobMaker) addFile(path string, read func(name string, r io.Reader, o graphfile.Options) error) error {
	o := graphfile.Options{
		Format: m.format, Columns: m.columns, Cells: m.cells, Vertices: []string{m.base.From, m.base.To},
		Weighted: m.base.By == result.ByWeight, Directed: m.base.Directed,
		Note: m.note, Memory: ram.Spare(m.memory), Took: m.reading,
	}
	return readInput(path, m.stdin, func(name string, r io.Reader) error {
		err := read(name, r, o)
		if large := new(graphfile.TooLarge); errors.As(err, &large) {
			return ram.TooLittle(m.memory, "reading it", ram.EnoughToRead(max(large.Bytes, 2*ram.Graph(large.Vertices, 2*large.Edges))))
		}
		return err
	})
}

func (m *jobMaker) addBoard(name string, r io.Reader, o graphfile.Options) error {
	b, err := graphfile.ReadBoard(name, r, o)
	if err != nil {
		return err
	}
	return m.add(result.Job{Graph: b.Spec, From: b.From, To: b.To})
}

func (m *jobMaker) addGraphs(name string, r io.Reader, o graphfile.Options) error {
	return graphfile.Each(name, r, o, func(g graphfile.Graph) error {
		given := result.Job{Graph: g.Spec, Require: g.Fixed}
		if g.Query != (graphfile.Query{}) {
			given.Chains, given.MaxLength, given.From, given.To = "1", g.MaxLength, g.From, g.To
			if g.MaxLength == 0 {
				given.Vacancies = "any"
			}
		}
		return m.add(given)
	})
}

// add adds the job for what a shape or a file gives.
func (m *jobMaker) add(given result.Job) error {
	job, spec := m.base, given.Graph
	if given.From != "" && job.From != "" || given.To != "" && job.To != "" {
		return usage("%s marks that end of the walk already: leave out --from and --to", spec.Name)
	}
	if given.MaxLength != 0 && job.MaxLength != 0 {
		return usage("%s bounds the length already: leave out --max-length", spec.Name)
	}
	job.MaxLength = cmp.Or(given.MaxLength, job.MaxLength)
	job.Vacancies = cmp.Or(job.Vacancies, given.Vacancies)
	if len(m.pairs) == 0 {
		job.Chains = cmp.Or(job.Chains, given.Chains)
	}
	job.Graph, job.From, job.To = spec, cmp.Or(given.From, job.From), cmp.Or(given.To, job.To)
	var errs [4]error
	job.Require, errs[0] = splitEdges(m.require, spec)
	job.Require = append(job.Require, given.Require...)
	job.Forbid, errs[1] = splitEdges(m.forbid, spec)
	job.Pairs, errs[2] = splitEdges(m.pairs, spec)
	if spec.Shape != nil {
		errs[3] = m.applyLattice(&job.Graph, m.note)
		job = m.place(job)
	}
	if !job.Series && !m.strips {
		job.Index = given.Index
	}
	job.Directed = job.Directed || job.Graph.Directed()
	if err := cmp.Or(m.ctx.Err(), cmp.Or(errs[:]...)); err != nil {
		return err
	}
	return m.list.Add(job)
}

// withoutSeries yields a job for each length of a series, and the others as they are.
func withoutSeries(jobs iter.Seq[result.Job]) iter.Seq[result.Job] {
	return func(yield func(result.Job) bool) {
		for job := range jobs {
			for member := range instance.Members(job) {
				if !yield(member) {
					return
				}
			}
		}
	}
}

// checkSeries refuses a series that has no members. The options must have room for its graph.
func checkSeries(jobs iter.Seq[result.Job], o sweep.Options) error {
	for job := range jobs {
		if !job.Series {
			continue
		}
		if err := sweep.Fits(slices.Values([]result.Job{job}), o); err != nil {
			return err
		}
		if _, err := instance.New(job); err != nil {
			return usageError{err}
		}
	}
	return nil
}

func jobsOf(results []result.Result) iter.Seq[result.Job] {
	return func(yield func(result.Job) bool) {
		for _, r := range results {
			if !yield(r.Job) {
				return
			}
		}
	}
}

func numberOf(n int) *result.Number { return result.NewNumber(big.NewInt(int64(n))) }
