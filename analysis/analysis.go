// Package analysis turns counts into polymer physics: the contact probability,
// the connective constant and the exponent gamma, the Lee-Yang zeros with
// their density, thermal averages, the growth of strips and the central charge, and the shape of sampled configurations. It computes from the results it is given and holds no counts.
// docs/physics.md has the methods.
package analysis

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/hamsweep/hamsweep/result"
)

// Options tune an analysis. The zero value gives the defaults.
type Options struct {
	// Digits is the number of decimals of a contact probability, or of
	// significant digits of a zero. The default is 20.
	Digits int
	// Pairs takes the zeros two by two for their density.
	Pairs bool
	// Low and High are the ranges of y over which the density's two power laws
	// are fitted. The defaults are 0.02 to 0.5 and 2 to 100.
	Low, High [2]float64
	// Weights is the range of the Boltzmann weight, by default 0.05 to 2, and Points how many are taken in it, by default 79.
	Weights [2]float64
	Points  int
	// Within is how far from 0 the complex plane is drawn. By default it has the zeros that are not real, but for outliers.
	Within float64
	// Progress, if set, is told often what is being done while zeros are found, and the share of that work which is done.
	Progress func(doing string, done float64)
}

// A Report is the outcome of an analysis.
type Report struct {
	// Table has a row of headings and then the data.
	Table [][]string
	// Histograms and ContactMap are two more such tables, of [Shape].
	Histograms, ContactMap [][]string
	// Summary has the conclusions, a sentence each.
	Summary []string
	// JSON has both, as values to encode one per line.
	JSON []any
	// LeftOut says what in the input could not be used, and why, a sentence each.
	LeftOut []string
	// Title, if it is set, stands above the plot.
	Title string

	panels []panel
}

// ErrInput is in the chain of every error that more or other input would mend.
var ErrInput = errors.New("unsuitable input")

type inputError struct{ error }

func (inputError) Is(target error) bool { return target == ErrInput }

func unsuitable(format string, args ...any) error { return inputError{fmt.Errorf(format, args...)} }

const maxDigits = 1000

// Run does the analysis named "contact", "exponents", "zeros", "density", "classes",
// "thermal" or "growth". Results for one graph are taken together. Those that it cannot use are left out, unless that leaves none.
func Run(ctx context.Context, what string, results []result.Result, o Options) (*Report, error) {
	analyse := map[string]func(context.Context, *study) (*Report, error){
		"contact": contact, "exponents": exponents, "zeros": zeros, "density": density, "classes": classes, "thermal": thermal, "growth": growth,
	}[what]
	if analyse == nil {
		return nil, unsuitable("unknown analysis %q: use contact, exponents, zeros, density, classes, thermal or growth", what)
	}
	o.Digits, o.Low, o.High = cmp.Or(o.Digits, 20), cmp.Or(o.Low, [2]float64{0.02, 0.5}), cmp.Or(o.High, [2]float64{2, 100})
	o.Weights, o.Points = cmp.Or(o.Weights, [2]float64{0.05, 2}), cmp.Or(o.Points, 79)
	if o.Digits < 1 || o.Digits > maxDigits {
		return nil, unsuitable("cannot give %d digits: ask for 1 to %d", o.Digits, maxDigits)
	}
	s := &study{Options: o}
	if err := s.collect(results); err != nil {
		return nil, err
	}
	r, err := analyse(ctx, s)
	if err != nil {
		return nil, err
	} else if r.JSON == nil {
		return nil, s.nothingLeft()
	}
	r.LeftOut = s.leftOut
	return r, nil
}

// A study is one analysis under way.
type study struct {
	Options
	graphs  []*graph
	leftOut []string
	// work is the cost of finding all the zeros, and workDone the cost of the polynomials that are finished.
	work, workDone float64
}

// leaves reports whether there is a reason to leave something out, and notes it.
func (s *study) leaves(reason error) bool {
	if reason != nil {
		s.leftOut = append(s.leftOut, reason.Error())
	}
	return reason != nil
}

func (s *study) nothingLeft() error {
	const most = 3
	switch n := len(s.leftOut); {
	case n == 0:
		return unsuitable("there are no results")
	case n > most:
		return unsuitable("%s; and %d more like these", strings.Join(s.leftOut[:most], "; "), n-most)
	}
	return unsuitable("%s", strings.Join(s.leftOut, "; "))
}

func checkWindow(w [2]float64) error {
	if !(0 < w[0] && w[0] < w[1]) || math.IsInf(w[1], 0) {
		return unsuitable("%g:%g is not a window: give two positive numbers, the smaller first", w[0], w[1])
	}
	return nil
}
