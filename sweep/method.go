package sweep

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/dustin/go-humanize/english"

	"github.com/hamsweep/hamsweep/internal/units"
	"github.com/hamsweep/hamsweep/result"
	"github.com/hamsweep/hamsweep/sweep/internal/plan"
	"github.com/hamsweep/hamsweep/sweep/internal/rundir"
	"github.com/hamsweep/hamsweep/sweep/internal/step"
)

// A method is one way to do a job: a sweep and its moduli, fitted to the machine. This file chooses
// the fastest that the disk has room for.
type method struct {
	manifest *rundir.Manifest
	problem  *plan.Problem
	sweep    plan.Sweep
	shares   step.Budget
	schedule plan.Schedule // of a whole pass
	left     []plan.Step   // of the pass in which the run begins
}

// A proposal is a job with the sweeps that might do it, the fastest first. It has none if it needs none.
type proposal struct {
	question
	job      result.Job
	sweeps   []plan.Sweep
	hopeless float64
}

// propose gives the run the usual method: the fastest sweep, with the moduli that are asked for.
func (r *run) propose(ctx context.Context, job result.Job, q question, hopeless float64) (p proposal, err error) {
	p = proposal{question: q, job: job, hopeless: hopeless}
	if err := r.checkGroup(q); err != nil {
		return p, err
	}
	if q.problem != nil {
		if p.sweeps, err = q.shortlist(ctx, &r.Options, hopeless); err != nil {
			return p, err
		}
		r.sweep = p.sweeps[0]
	}
	m := newManifest(job, q, r.sweep, r.methodName())
	m.BoundBits = boundBits(m, q, r.boundWorth(r.sweep))
	moduli, err := r.usualModuli(m.BoundBits)
	r.manifest, r.problem = withModuli(m, moduli), r.sweep.Problem
	return p, err
}

// settle fits the usual method to the machine, and takes another if the disk is too small for it.
func (r *run) settle(ctx context.Context, p proposal) error {
	if r.problem == nil {
		return nil
	}
	if err := r.measureAndFit(ctx); err != nil || r.fitsDisk() {
		return err
	}
	methods, err := r.leanerMethods(ctx, p)
	if err != nil {
		return err
	}
	taken := slices.IndexFunc(methods, func(c candidate) bool { return c.Disk <= r.room })
	if taken < 0 && r.Disk > 0 {
		taken = len(methods) - 1
	}
	taken = max(0, taken)
	r.method = methods[taken].method
	for i, c := range methods {
		c.Taken = i == taken
		r.choices = append(r.choices, c.Choice)
	}
	return nil
}

func (r *run) measureAndFit(ctx context.Context) error {
	if err := r.measure(ctx); err != nil {
		return err
	}
	return r.fit(ctx)
}

// A candidate is a method with its forecast.
type candidate struct {
	method
	Choice
}

func (r *run) candidate() candidate {
	return candidate{r.method, Choice{
		Order: r.sweep.Name, Halved: r.sweep.Turn != nil, ModulusBits: r.manifest.WordBits(), Passes: r.manifest.Passes(),
		Disk: r.leastDisk(), Written: r.bytesWritten(), Seconds: r.seconds(r.shares.Threads),
	}}
}

// leanerMethods returns the run's method, and then by their times those that need less disk than any faster one.
// It changes the run's method.
func (r *run) leanerMethods(ctx context.Context, p proposal) ([]candidate, error) {
	usual := r.candidate()
	sweeps, err := r.otherSweeps(ctx, p)
	if err != nil {
		return nil, err
	}
	bits := usual.manifest.BoundBits
	if usual.manifest.Method == rundir.MethodExact {
		bits = boundBits(usual.manifest, p.question, passesWorth(usual.sweep))
	}
	others, err := r.narrowerMethods(ctx, bits)
	if err != nil {
		return nil, err
	}
	for _, s := range sweeps {
		m := newManifest(p.job, p.question, s, r.methodName())
		m.Moduli, m.BoundBits = usual.manifest.Moduli, bits
		r.method = method{manifest: m, problem: s.Problem, sweep: s}
		if err := r.measureAndFit(ctx); err != nil {
			return nil, err
		}
		if r.belowFloor() == nil {
			others = append(others, r.candidate())
		}
		narrower, err := r.narrowerMethods(ctx, bits)
		if err != nil {
			return nil, err
		}
		others = append(others, narrower...)
	}
	slices.SortStableFunc(others, func(a, b candidate) int { return cmp.Compare(a.Seconds, b.Seconds) })
	methods := []candidate{usual}
	for _, c := range others {
		const leaner = 0.98
		if c.Disk-fixedFiles < leaner*(methods[len(methods)-1].Disk-fixedFiles) {
			methods = append(methods, c)
		}
	}
	return methods, nil
}

// otherSweeps returns those that may need less disk than the fastest. The recount of a halved
// sweep is whole if it can be, and else halved along other cuts.
func (r *run) otherSweeps(ctx context.Context, p proposal) ([]plan.Sweep, error) {
	if r.KeepSteps { // the numbers of configurations depend on the sweep
		return nil, nil
	}
	if r.Recheck == nil || !r.Recheck.Halved || r.Whole {
		return p.sweeps[1:], nil
	}
	o := r.Options
	o.Recheck = new(*r.Recheck)
	o.Recheck.Halved = false
	halves, err := p.shortlist(ctx, &o, p.hopeless)
	return slices.Concat(p.sweeps[1:], halves), err
}

// narrowerMethods returns the run's sweep in passes modulo primes of each whole number of bytes, which is how
// weights are stored. It changes the run's method.
func (r *run) narrowerMethods(ctx context.Context, boundBits int) (methods []candidate, _ error) {
	if r.KeepSteps || r.Modulus != nil {
		return nil, nil
	}
	wide := *r.manifest
	wide.BoundBits = boundBits
	for width := widestModulus; width > 0; width -= 8 {
		primes, err := r.primes(width, boundBits)
		if err != nil || primes == nil {
			return methods, err
		}
		r.manifest = withModuli(&wide, primes)
		if err := r.fit(ctx); err != nil {
			return nil, err
		}
		if r.belowFloor() == nil {
			methods = append(methods, r.candidate())
		}
	}
	return methods, nil
}

// whyThisMethod tells the user of one that is not the usual, and is else empty.
func (r *run) whyThisMethod() string {
	taken := slices.IndexFunc(r.choices, func(c Choice) bool { return c.Taken })
	if taken <= 0 {
		return ""
	}
	usual, c := r.choices[0], r.choices[taken]
	room := units.Bytes(r.room) + " is free"
	if r.Disk > 0 {
		room = "the cap is " + units.Bytes(r.room)
	}
	how := english.Plural(c.Passes, "pass", "passes")
	if c.ModulusBits != usual.ModulusBits {
		how += fmt.Sprintf(" modulo primes of %d bits", c.ModulusBits)
	}
	if c.Order != usual.Order || c.Halved != usual.Halved {
		how += " along " + c.Order
		if c.Halved {
			how += ", halved"
		}
	}
	return fmt.Sprintf("the fastest method may need %s of disk and %s, so this run takes %s: %s and %s, in place of %s",
		units.Bytes(usual.Disk), room, how, units.Bytes(c.Disk), units.Time(c.Seconds), units.Time(usual.Seconds))
}
