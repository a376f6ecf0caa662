package main

import (
	"cmp"
	"context"
	"io"
	"iter"
	"os"
	"slices"

	"github.com/hamsweep/hamsweep/internal/instance"
	"github.com/hamsweep/hamsweep/internal/spool"
	"github.com/hamsweep/hamsweep/result"
	"github.com/hamsweep/hamsweep/sweep"
)

// A jobList holds the jobs of a command line, which may be millions.
type jobList = spool.List[result.Job]

// withJobs reads a job for each shape and for each graph of each file, and then calls a function with them.
func (f *jobFlags) withJobs(ctx context.Context, c *console, shapes []string, how *runFlags, use func(*jobList) error) (err error) {
	maker, err := f.maker(c, shapes, how)
	if err != nil {
		return err
	}
	list := new(jobList)
	defer func() { err = cmp.Or(list.Close(), err) }()
	add := func(job result.Job) error { return cmp.Or(ctx.Err(), list.Add(job)) }
	for _, text := range shapes {
		if err := maker.Shapes(text, add); err != nil && exists(text) {
			return usage("%q is not a shape: read a file with --graph or --map, or carry on a run with resume", text)
		} else if err != nil {
			return usageError{err}
		}
	}
	for i, path := range slices.Concat(f.maps, f.graphs) {
		read := maker.Graphs
		if i < len(f.maps) {
			read = maker.Board
		}
		if err := readInput(path, c.in, func(name string, r io.Reader) error { return read(name, r, add) }); err != nil {
			return err
		}
	}
	return use(list)
}
func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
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
