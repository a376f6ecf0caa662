package main

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/hamsweep/hamsweep/cmd/hamsweep/internal/output"
	"github.com/hamsweep/hamsweep/internal/bfile"
	"github.com/hamsweep/hamsweep/internal/family"
	"github.com/hamsweep/hamsweep/internal/plain"
	"github.com/hamsweep/hamsweep/internal/ram"
	"github.com/hamsweep/hamsweep/internal/textfile"
	"github.com/hamsweep/hamsweep/lattice"
	"github.com/hamsweep/hamsweep/sweep"
	"github.com/hamsweep/hamsweep/verify"
)

// isShape reports whether an argument is a shape, and not the name of a file.
func isShape(arg string) bool {
	_, _, isStrip := family.Strip(arg)
	_, err := family.Expand(arg, []int{1 << 10})
	axes, _ := lattice.ParseInfinite(arg)
	return !namesFile(arg) && (isStrip || axes > 0 || err == nil)
}

// checkBFile checks the terms of a file, which is the first argument, against the job that the other arguments and the flags give.
func (v *verifier) checkBFile(ctx context.Context, what *jobFlags, args []string) error {
	hasFiles := len(what.maps)+len(what.graphs) > 0
	if len(args) == 0 || hasFiles == (len(args) > 1) {
		return usage("the flags of a job are for checking a b-file: give the file and then either its shape, as in b.txt 2Lx2L --circuits, or its boards or graph files")
	}
	file, err := v.readBFile(args[0])
	if err != nil {
		return err
	}
	terms, err := v.findTerms(ctx, file, what, args[1:])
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
	return v.checkTerms(ctx, args[0], terms)
}

// findTerms gives the terms of a file their jobs, which are of the shapes or else of the boards or graph files.
func (v *verifier) findTerms(ctx context.Context, file bfile.File, what *jobFlags, shapes []string) (terms *verify.Sequence, err error) {
	if len(shapes) == 0 {
		ofFiles := *what
		ofFiles.Sizes = nil
		err = ofFiles.withJobs(ctx, v.console, nil, v.how, func(jobs *jobList) (err error) {
			terms, err = verify.TermsOfFiles(file, jobs.All(), what.Sizes)
			return err
		})
		return terms, err
	}
	maker, err := what.maker(v.console, append(slices.Clone(shapes), "L"), v.how) // --sizes picks terms of any sequence
	if err != nil {
		return nil, err
	}
	return verify.Terms(ctx, file, maker, shapes)
}

// checkTerms prints a line for each term, or with --verbose each check, and then the verdict on the file.
func (v *verifier) checkTerms(ctx context.Context, name string, terms *verify.Sequence) error {
	if err := sweep.Fits(jobsOf(terms.Results), v.options.Sweep); err != nil {
		return err
	}
	var failures []int
	err := terms.Check(ctx, v.options, func(r verify.Report) error {
		if r.Failed() {
			failures = append(failures, *r.N)
		}
		if v.verbose || v.out.Form == output.JSON {
			return v.report(r)
		}
		v.tally.Add(r)
		return v.out.PrintTerm(r)
	})
	if err = cmp.Or(err, v.out.Flush()); err != nil {
		return err
	}
	verdict := name + ": " + v.verdictOn(ctx, terms, failures)
	if v.out.Form == output.JSON { // every line of JSON is a report
		v.remark(verdict)
		return nil
	}
	_, err = fmt.Fprintln(v.console.out, plain.Text(verdict))
	return err
}

// verdictOn sums up a b-file whose terms failed at the given n.
func (v *verifier) verdictOn(ctx context.Context, terms *verify.Sequence, failures []int) string {
	switch {
	case failures == nil && v.tally.Unchecked == 0:
		return "confirmed: every term"
	case failures == nil && v.tally.Unchecked == v.excused:
		return "confirmed: every term that was asked for"
	case failures == nil:
		return "NOT CONFIRMED: no check failed, but some terms are unchecked"
	}
	verdict := fmt.Sprintf("FAILED at n = %d", failures[0])
	if len(failures) > 1 {
		verdict += fmt.Sprintf(" and %d more", len(failures)-1)
	}
	if shift, found := terms.FindShift(ctx, v.options.Sweep); found {
		return fmt.Sprintf("%s; %s", verdict, shift)
	}
	return verdict
}

// countUnchecked adds the terms of a file that have no job to the tally, and names the terms that were asked for. If sizes is
// nil, all were.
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
		v.remark(fmt.Sprintf("the term at n = %d is not checked, since the job has none there: --sizes leaves it out", missed[0]))
	} else if missed != nil {
		v.remark(fmt.Sprintf("%d terms, from n = %d to %d, are not checked, since the job has none there: --sizes leaves them out", len(missed), missed[0], missed[len(missed)-1]))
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
