package main

import (
	"io"
	"iter"

	"github.com/spf13/pflag"

	"github.com/hamsweep/hamsweep/cmd/hamsweep/internal/output"
	"github.com/hamsweep/hamsweep/internal/family"
	"github.com/hamsweep/hamsweep/result"
)

// outputFlags say in what form results are written.
type outputFlags struct{ json, csv, bfile bool }

func (f *outputFlags) addJSON(set *pflag.FlagSet) {
	set.BoolVar(&f.json, "json", false, "write one JSON object per line")
}

func (f *outputFlags) addCSV(set *pflag.FlagSet) {
	set.BoolVar(&f.csv, "csv", false, "write the table as CSV")
}

func (f *outputFlags) addFormats(set *pflag.FlagSet) {
	f.addJSON(set)
	f.addCSV(set)
	set.BoolVar(&f.bfile, "bfile", false, "write a series, family or recurrence as the \"n value\" lines of an OEIS b-file")
	group(set, "Output")
}

// form returns the form of output that the flags ask for.
func (f *outputFlags) form() (output.Form, error) {
	switch {
	case f.json && f.csv || f.bfile && (f.json || f.csv):
		return 0, usage("results are written in one form: give one of --json, --csv and --bfile")
	case f.json:
		return output.JSON, nil
	case f.csv:
		return output.CSV, nil
	case f.bfile:
		return output.BFile, nil
	}
	return output.Table, nil
}

// printer checks, before any work is done, that the results of the terms can be printed.
func (f *outputFlags) printer(w io.Writer, terms iter.Seq[family.Term], note func(string)) (output.Printer, error) {
	form, err := f.form()
	if err != nil {
		return nil, err
	}
	p, err := output.NewPrinter(w, form, terms, note)
	if err != nil {
		return nil, usageError{err}
	}
	return p, nil
}

// keepsOrder refuses a b-file of a job that was read from a directory of several, if the job is of a file. Only the
// command line gives the order of files.
func (f *outputFlags) keepsOrder(job result.Job) error {
	if f.bfile && family.IsOfFile(job) {
		return usage("a directory does not keep the order of its boards or graph files: give the count command again with --bfile, which counts no finished job twice")
	}
	return nil
}

// printAll writes results that are all at hand.
func (f *outputFlags) printAll(c *console, results []result.Result) error {
	p, err := f.printer(c.out, family.TermsOf(results), c.remark)
	for i := 0; i < len(results) && err == nil; i++ {
		err = p.Print(results[i])
	}
	return err
}

func addTerms(set *pflag.FlagSet, terms *int) {
	set.Func("terms", "write `N` terms of a recurrence's b-file or CSV (default: up to 1000, while they have up to 1000 digits)", positive(terms))
}

// recurrencePrinter checks that the given number of recurrences can be printed in the chosen form.
func (f *outputFlags) recurrencePrinter(w io.Writer, recurrences, terms int, note func(string)) (*output.RecurrencePrinter, error) {
	form, err := f.form()
	switch {
	case err != nil:
		return nil, err
	case f.bfile && recurrences > 1:
		return nil, usage("a b-file is one sequence: give one strip")
	case terms > 0 && !f.bfile && !f.csv:
		return nil, usage("--terms applies to --bfile and --csv: give one of them, or leave it out")
	}
	return &output.RecurrencePrinter{W: w, Form: form, Terms: terms, Note: note}, nil
}

func addTitle(set *pflag.FlagSet, title *string) {
	set.StringVar(title, "title", "", "put `TEXT` above the plot (default: none)")
}
