package main

import (
	"cmp"
	"errors"
	"iter"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/hamsweep/hamsweep/internal/instance"
	"github.com/hamsweep/hamsweep/result"
	"github.com/hamsweep/hamsweep/sweep"
)

// drawFlags are what sample and list have in common.
type drawFlags struct {
	runFlags
	galleryFlags
}

func addDrawFlags(set *pflag.FlagSet) *drawFlags {
	f := new(drawFlags)
	f.addJSON(set)
	f.addPictures(set)
	f.addOrder(set)
	f.addDir(set)
	f.addRunning(set)
	for _, name := range []string{"circuits", "walks", "dimers", "from", "to"} {
		flag := set.Lookup(name)
		flag.Usage = strings.Replace(flag.Usage, "count", "take", 1)
	}
	set.Lookup("chains").Usage = "take covers by `K` paths (default 1)"
	set.Lookup("series").Usage = "take every length of the last axis in turn"
	set.Lookup("order").Usage = "sweep in this `ORDER`, as count does, which changes the numbers of the configurations"
	set.Lookup("dir").Usage = "keep the steps in `DIR` (default: a folder made here if one is needed, and removed on success)"
	set.Lookup("whole").Hidden = true // the sweep always is
	return f
}

// draw shows what a source gives for each job. With needed set, it fails if a job has nothing.
func (f *drawFlags) draw(c *console, what *jobFlags, args []string, needed bool, source func(result.Job, sweep.Options) iter.Seq2[result.Configuration, error]) (err error) {
	jobs, err := what.jobs(args, c.in, f.notes(c))
	if err == nil {
		jobs, err = withoutSeries(jobs)
	}
	if err != nil {
		return err
	}
	o, err := f.options()
	if err != nil {
		return err
	}
	dirs, err := runDirectories(f.Dir, jobs)
	if err != nil {
		return err
	}
	g, err := f.open(c, jobs, f.json)
	if err != nil {
		return err
	}
	defer func() { err = cmp.Or(err, g.close(f.notes(c))) }()
	c.unattended.Store(f.Dir != "")
	var empty error
	for i := 0; i < len(jobs) && g.wanted(); i++ {
		o.Dir = dirs[i]
		pause := watch(c, &o, f.quiet)
		err := g.show(jobs[i], source(jobs[i], o), pause)
		pause()
		switch {
		case errors.Is(err, sweep.ErrNone) && (!needed || len(jobs) > 1):
			c.note(err.Error())
			if needed {
				empty = errors.New("some graphs have nothing to draw")
			}
		case err != nil:
			return c.withResume(err, false, &f.runFlags)
		}
		c.endLog()
	}
	return empty
}

// withoutSeries gives each length of a series a job of its own.
func withoutSeries(jobs []result.Job) (plain []result.Job, _ error) {
	for _, job := range jobs {
		if job.Series {
			if _, err := instance.New(job); err != nil {
				return nil, usageError{err}
			}
		}
		plain = slices.AppendSeq(plain, instance.Members(job))
	}
	return plain, nil
}
