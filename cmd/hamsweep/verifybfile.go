package main

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/hamsweep/hamsweep/internal/bfile"
	"github.com/hamsweep/hamsweep/internal/family"
	"github.com/hamsweep/hamsweep/internal/ram"
	"github.com/hamsweep/hamsweep/internal/textfile"
	"github.com/hamsweep/hamsweep/lattice"
	"github.com/hamsweep/hamsweep/verify"
)

// isShape reports whether an argument is one, and not the name of a file.
func isShape(arg string) bool {
	_, _, isStrip := family.Strip(arg)
	_, err := family.Expand(arg, []int{1 << 10})
	axes, _ := lattice.ParseInfinite(arg)
	return !namesFile(arg) && (isStrip || axes > 0 || err == nil)
}

// checkBFile checks the terms of a file, which is the first argument, against the job that the others give.
func (v *verifier) checkBFile(ctx context.Context, what *jobFlags, args []string) error {
	if len(args) < 2 || len(what.maps)+len(what.graphs) > 0 {
		return usage("the flags of a job are for checking a b-file: give the file and then its shape, as in b.txt 2Lx2L --circuits")
	}
	file, err := v.readBFile(args[0])
	if err != nil {
		return err
	}
	shapes := slices.Clone(args[1:])
	shapes = append(shapes, "L") // --sizes picks terms of any sequence
	maker, err := what.maker(v.console, shapes, v.how)
	if err != nil {
		return err
	}
	terms, err := verify.Terms(ctx, file, maker, args[1:])
	if err != nil {
		return cmp.Or(ctx.Err(), error(usageError{err}))
	} else if terms.Results == nil {
		return usage("%s has no n at which the job has a term", args[0])
	}
	v.countUnchecked(file, terms, what.Sizes)
	if !v.options.Quick {
		if err := terms.SupposeUsualSweeps(ctx, v.options.Sweep); err != nil {
			return err
		}
	}
	return v.checkResults(ctx, terms.Results)
}

// countUnchecked adds the terms of a file that have no job to the tally, and names those that were asked for.
// If sizes is nil, all were.
func (v *verifier) countUnchecked(file bfile.File, terms *verify.Sequence, sizes []int) {
	sizes = slices.Sorted(slices.Values(sizes))
	var missed []int
	for _, n := range file.Indexes {
		if terms.Found[n] {
			continue
		}
		v.tally.Unchecked++
		if _, asked := slices.BinarySearch(sizes, n); (asked || sizes == nil) && !slices.Contains(terms.Excused, n) {
			missed = append(missed, n)
		} else {
			v.excused++
		}
	}
	if len(missed) == 1 {
		v.note(fmt.Sprintf("the term at n = %d is not checked, since the job has none there: --sizes leaves it out", missed[0]))
	} else if missed != nil {
		v.note(fmt.Sprintf("%d terms, from n = %d to %d, are not checked, since the job has none there: --sizes leaves them out", len(missed), missed[0], missed[len(missed)-1]))
	}
}

func (v *verifier) readBFile(path string) (file bfile.File, err error) {
	input := resultReader{console: v.console, limit: v.how.holdProcess(v.console)}
	err = readInput(path, v.in, func(_ string, from io.Reader) error {
		from, err := textfile.Vet(from, bfile.Vet)
		if err != nil {
			return err
		}
		kept, size, err := textfile.Measure(from, longestResults, input.fitsWith)
		if v.hold(size); kept == nil {
			return cmp.Or(err, ram.TooLittle(input.limit, "reading it", ram.EnoughToRead(2*resultMemory(size))))
		}
		file, err = bfile.Read(bytes.NewReader(kept), longestResults)
		return err
	})
	return file, err
}
