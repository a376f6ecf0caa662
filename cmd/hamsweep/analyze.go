package main

import (
	"context"
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/dustin/go-humanize/english"

	"github.com/spf13/pflag"

	"github.com/hamsweep/hamsweep/analysis"
	"github.com/hamsweep/hamsweep/cmd/hamsweep/internal/output"
)

var analyses = []string{"contact", "exponents", "zeros", "density", "classes", "thermal", "growth", "shape"}

var shapeTables = []string{"means", "histograms", "contacts"}

var analyzeCommand = command{
	name: "analyze", arguments: "WHAT RESULT...", summary: "compute physics from counts, with plots", choices: analyses,
	help: `Compute from result files, run directories or the JSON lines of count (- is stdin). WHAT is one of:

  contact    the probability that the ends of a walk are adjacent, V C_0 / C_1
  exponents  the connective constant mu and the exponent gamma, from boxes that grow
  zeros      the Lee-Yang zeros: those of the sum of C_k (-y)^k; or those in the weight of a statistic
  density    the density of the real zeros, and its two power laws
  classes    directed walks up to the symmetries of the box
  thermal    the free energy, the mean and the specific heat, from counts with --by
  growth     the growth rate of strips or cylinders, mu and the central charge, from counts with --series
  shape      bends, end-to-end distance, contact order and contact map, from the JSON lines of sample or list

What it cannot use is left out, with a note.

Examples:
  hamsweep count 4x4 6x6 8x8 10x10 12x12 --json | hamsweep analyze exponents -
  hamsweep count 7x7 8x8 --chains all --json | hamsweep analyze density - --pairs --plot g.svg
  hamsweep count 2Lx2L --sizes 3..6 --circuits --by bends --json | hamsweep analyze thermal - --plot melting.pdf
  hamsweep count 8..14:2x40 --periodic 1 --circuits --series --json | hamsweep analyze growth -
  hamsweep sample 3x3x4 -n 10000 --json | hamsweep analyze shape - --plot shape.svg`,
	define: func(set *pflag.FlagSet) action {
		how, o := new(outputFlags), analysis.Options{}
		how.addJSON(set)
		how.addCSV(set)
		plot := set.String("plot", "", "draw it in `FILE`, which ends in .svg, .png or .pdf")
		var title string
		addTitle(set, &title)
		set.Func("digits", "give `N` decimals of a probability, or significant digits of a zero (default 20)", positive(&o.Digits))
		group(set, "Output")
		set.BoolVar(&o.Pairs, "pairs", false, "take the zeros two by two")
		set.Func("low", "fit the first power law over the window `A:B` of y (default 0.02:0.5)", window(&o.Low))
		set.Func("high", "fit the second over `A:B` (default 2:100)", window(&o.High))
		group(set, "For density")
		set.Func("weights", "take the Boltzmann weight over `A:B` (default 0.05:2)", window(&o.Weights))
		set.Func("points", "take `N` of them, evenly spaced (default 79)", positive(&o.Points))
		group(set, "For thermal")
		set.Func("within", "draw the complex plane up to `R` from 0 (default: as far as most zeros)", func(text string) (err error) {
			if o.Within, err = strconv.ParseFloat(text, 64); err != nil || !(1e-100 < o.Within && o.Within < 1e100) {
				return errors.New("give a positive number")
			}
			return nil
		})
		group(set, "For zeros")
		table := set.String("table", "", "print the `TABLE` means (the default), histograms or contacts; JSON has all three")
		offer(set, "table", shapeTables...)
		group(set, "For shape")
		return func(ctx context.Context, c *console, args []string) error {
			if len(args) > 0 && !slices.Contains(analyses, args[0]) {
				return usage("%q is not an analysis%s: use %s", args[0], didYouMean("", args[0], analyses), english.WordSeries(analyses, "or"))
			} else if len(args) < 2 {
				return usage("analyze takes %s, and then results", english.WordSeries(analyses, "or"))
			} else if *table != "" && (args[0] != "shape" || !slices.Contains(shapeTables, *table)) {
				return usage("--table is for shape, and takes %s", english.WordSeries(shapeTables, "or"))
			}
			form, err := how.form()
			if err != nil {
				return usage("give --json or --csv, not both")
			}
			if err := (destination{inputs: args[1:]}).checkPlot(*plot); err != nil {
				return err
			}
			report, err := analyse(ctx, c, args[0], args[1:], o)
			if err == nil && *plot != "" {
				report.Title = title
				err = report.Plot(*plot)
			}
			if errors.Is(err, analysis.ErrInput) {
				return usageError{err}
			} else if err != nil {
				return err
			}
			if other := map[string][][]string{"histograms": report.Histograms, "contacts": report.ContactMap}[*table]; other != nil {
				report.Table = other
			}
			return output.Analysis(c.out, form, report, c.remark)
		}
	},
}

func analyse(ctx context.Context, c *console, what string, paths []string, o analysis.Options) (*analysis.Report, error) {
	if what == "shape" {
		return analysis.Shape(readConfigurations(c, paths))
	}
	results, err := readResults(c, paths)
	if err != nil {
		return nil, err
	}
	var pause func()
	o.Progress, pause = watchStages(c, "", 0, false)
	defer pause()
	return analysis.Run(ctx, what, results, o)
}

func window(into *[2]float64) func(string) error {
	return func(text string) error {
		a, b, _ := strings.Cut(strings.Replace(text, ",", ":", 1), ":")
		var errs [2]error
		into[0], errs[0] = strconv.ParseFloat(a, 64)
		into[1], errs[1] = strconv.ParseFloat(b, 64)
		if errs != [2]error{} || into[0] <= 0 {
			return errors.New("give two positive numbers, as in 0.02:0.5")
		}
		return nil
	}
}
