package verify

import (
	"context"
	"fmt"
	"math/big"
	"path/filepath"
	"slices"
	"strings"

	"github.com/hamsweep/hamsweep/internal/instance"
	"github.com/hamsweep/hamsweep/internal/preset"
	"github.com/hamsweep/hamsweep/result"
	"github.com/hamsweep/hamsweep/sweep"
)

const recountName = "recount"

// recounts returns the results to count again. One recount modulo a fresh
// prime serves all results with the same orders if together they are exact; a
// mere residue can only be checked modulo its own modulus.
func (k *knowledge) recounts() (originals []result.Result) {
	for _, r := range k.results {
		orders := r.Counts.Orders()
		if len(orders) > 0 && !slices.ContainsFunc(orders, func(order int) bool { return k.exact(order) == nil }) {
			r.Modulus = nil
		}
		if !slices.ContainsFunc(originals, func(o result.Result) bool {
			return slices.Equal(o.Counts.Orders(), orders) && o.Modulus.Big().String() == r.Modulus.Big().String()
		}) {
			originals = append(originals, r)
		}
	}
	return originals
}

func rechecking(o sweep.Options, original result.Result) sweep.Options {
	o.Recheck, o.Modulus = &original, original.Modulus.Big()
	return o
}

// Usual returns what the result of a job would say of its sweep, without counting. A recount of it then takes
// another, which serves for counts that were kept without their sweep.
func Usual(ctx context.Context, job result.Job, o sweep.Options) (result.Result, error) {
	f, err := sweep.Plan(ctx, job, o)
	r := result.Result{Job: job, Order: f.Order, OrderDigest: f.OrderDigest, Halved: f.Halved, Modulus: result.NewNumber(o.Modulus)}
	if job.Series {
		r.Length = instance.Length(job)
	}
	return r, err
}

// A recount is one sweep, which serves one result or all those of a series. It is made when it is first needed.
type recount struct {
	job result.Job
	// longest is the result whose sweep it avoids, and folder its name within a directory of several.
	longest result.Result
	folder  string
	// found has its results by their lengths, or under 0 if it is no series.
	found map[int]result.Result
}

// of returns what it finds for one of its results.
func (r *recount) of(ctx context.Context, original result.Result, o sweep.Options) (result.Result, error) {
	if r.found == nil {
		if o.Dir != "" && r.folder != "" {
			shared := sweep.ShareDisk(o.Dir)
			o.Dir = filepath.Join(o.Dir, r.folder)
			shared.Lend(&o)
		}
		results, err := sweep.Count(ctx, r.job, rechecking(o, r.longest))
		if err != nil {
			return result.Result{}, err
		}
		r.found = map[int]result.Result{}
		for _, again := range results {
			r.found[again.Length] = again
		}
	}
	if !r.job.Series {
		return r.found[0], nil
	}
	return r.found[original.Length], nil
}

func describeRecount(again, original result.Result) string {
	how := fmt.Sprintf("modulo %s along %s (sweep %s)", again.Modulus, again.Order, again.OrderDigest)
	switch {
	case again.Order == "":
		return "with no sweep, for a simple cause"
	case again.Order == "finite-lattice":
		return fmt.Sprintf("modulo %s by the finite-lattice method", again.Modulus)
	case strings.HasPrefix(again.Order, "depth-first"):
		return fmt.Sprintf("modulo %s by a search (%s)", again.Modulus, again.Order)
	case again.Halved:
		return how + ", halved"
	case original.Halved:
		return how + ", whole"
	}
	return how
}

// sameSweep goes by the name in a series, whose digest depends on its length.
func sameSweep(again, original result.Result) bool {
	return again.OrderDigest == original.OrderDigest && again.Halved == original.Halved || again.Length > 0 && again.Order == original.Order
}

// compare checks a result against its recount.
func (k *knowledge) compare(original, again result.Result) Check {
	orders, how := original.Counts.Orders(), describeRecount(again, original)
	for _, c := range slices.Concat(k.cells(orders...), cellsIn(again)) {
		if !k.has(c.order) {
			continue
		}
		given := new(big.Int).Mod(k.class(c).Residue, again.Modulus.Big())
		if again.Counts[c.order] == nil || given.Cmp(countIn(again, c)) != 0 {
			return failed("%s is %s %s, but the result gives %s", k.name(c), countIn(again, c), how, given)
		}
	}
	switch {
	case again.Order == "":
		return skipped("it would take no sweep, and only find the same simple cause again")
	case sameSweep(again, original):
		return passed("the same %s; no other sweep was to be had, so this finds only faults of the machine", how)
	case again.Length > 0: // a series takes no count for zero
		return passed("the same %s", how).confirming(orders...)
	}
	return passed("the same %s", how).confirming(swept(original.Job, orders)...)
}

// swept leaves out the orders that a recount takes for zero just as the count did.
func swept(job result.Job, orders []int) []int {
	in, err := instance.New(job)
	if err != nil {
		return nil
	}
	scope, _ := preset.ScopeOf(in)
	return slices.DeleteFunc(orders, func(order int) bool { return order < scope.Lo || order > scope.Hi })
}
