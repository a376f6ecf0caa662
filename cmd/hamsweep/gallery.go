package main

import (
	"cmp"
	"iter"

	"github.com/spf13/pflag"
	"golang.org/x/term"

	"github.com/hamsweep/hamsweep/cmd/hamsweep/internal/output"
	"github.com/hamsweep/hamsweep/internal/figure"
	"github.com/hamsweep/hamsweep/internal/picture"
	"github.com/hamsweep/hamsweep/result"
)

// galleryFlags ask for pictures of configurations.
type galleryFlags struct{ output.Pictures }

func (f *galleryFlags) addPictures(set *pflag.FlagSet) {
	set.BoolVar(&f.Text, "draw", false, "draw square boards in characters, as on a terminal")
	set.StringVar(&f.Plot, "plot", "", "draw a sheet of them in `FILE`, which ends in .svg, .png or .pdf")
	addTitle(set, &f.Title)
	set.StringVar(&f.XYZ, "xyz", "", "write them to `FILE` as frames for VMD or OVITO")
	group(set, "Output")
}

// open checks, before any work is done, that the jobs can be shown.
func (f galleryFlags) open(c *console, jobs iter.Seq[result.Job], asJSON bool, to destination) (*output.Gallery, error) {
	if err := cmp.Or(to.checkPlot(f.Plot), to.check(f.XYZ, "xyz")); err != nil {
		return nil, err
	} else if _, err := figure.Format(f.XYZ); err == nil {
		return nil, usage("--xyz writes text, but %s is named as a picture: name another file", f.XYZ)
	} else if f.Text && asJSON {
		return nil, usage("give --json or --draw, not both")
	}
	for job := range jobs {
		if job.Graph.Infinite > 0 && (f.XYZ != "" || f.Text || f.Plot != "") {
			return nil, usage("pictures need a finite graph: give a box, such as 21x21 --from 11,11")
		} else if f.XYZ != "" && !picture.HasXYZ(job.Graph) {
			return nil, usage("--xyz needs a box or a board of up to three axes, which %s is not", job.Graph)
		} else if f.Text && !picture.HasText(job.Graph) {
			return nil, usage("--draw needs a square board of up to three axes, which %s is not: try --plot", job.Graph)
		}
	}
	form, columns := output.Table, 0
	if asJSON {
		form = output.JSON
	}
	if fd, is := terminalOf(c.out); is {
		columns, _, _ = term.GetSize(fd)
		columns = cmp.Or(columns, 80)
	}
	return output.NewGallery(c.out, columns, form, f.Pictures), nil
}
