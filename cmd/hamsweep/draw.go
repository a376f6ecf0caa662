package main

import (
	"cmp"
	"context"
	"errors"
	"iter"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/hamsweep/hamsweep/internal/picture"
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
	set.BoolVar(&f.Contacts, "contacts", false, "write JSON in which each has the pairs of neighbours that it does not join")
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

// A source gives the configurations of a job.
type source struct {
	// most bounds their number. With needed set, a job that has none is a failure.
	most   int
	needed bool
	of     func(result.Job, sweep.Options) iter.Seq2[result.Configuration, error]
}

// draw shows what a source gives for each job.
func (f *drawFlags) draw(ctx context.Context, c *console, what *jobFlags, args []string, from source) error {
	f.KeepSteps = true
	if f.Contacts && f.Text {
		return usage("contacts are written as JSON: give --contacts or --draw, not both")
	}
	f.json = f.json || f.Contacts
	return what.withJobs(ctx, c, args, &f.runFlags, func(list *jobList) error {
		o, err := f.options()
		if err == nil {
			err = checkSeries(list.All(), o)
		}
		if err != nil {
			return err
		}
		return f.drawAll(c, withoutSeries(list.All()), from, destination{slices.Concat(what.maps, what.graphs), f.Dir})
	})
}

func (f *drawFlags) drawAll(c *console, jobs iter.Seq[result.Job], from source, to destination) (err error) {
	number := 0
	for range jobs {
		number++
	}
	g, err := f.open(c, jobs, f.json, to)
	if err != nil {
		return err
	}
	f.setAside(g.Memory(jobs, min(from.most, picture.SheetHolds)*number))
	folders, o, err := f.admit(jobs, number)
	if err != nil {
		return err
	}
	defer func() { err = cmp.Or(err, g.Close(c.remark)) }()
	c.unattended.Store(f.Dir != "")
	var empty error
	for job := range jobs {
		if !g.Wanted() {
			break
		}
		o.Dir = folders.next(job)
		pause := watch(c, &o, f.quiet)
		done := folders.disk.Lend(&o)
		err := g.Show(job, from.of(job, o), pause)
		done()
		pause()
		switch {
		case errors.Is(err, sweep.ErrNone) && (!from.needed || number > 1):
			c.note(err.Error())
			if from.needed {
				empty = errors.New("some graphs have nothing to draw")
			}
		case err != nil:
			return c.withResume(err, false, &f.runFlags)
		}
		c.endLog()
	}
	return empty
}
