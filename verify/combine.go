package verify

import (
	"errors"
	"fmt"
	"slices"

	"github.com/hamsweep/hamsweep/internal/family"
	"github.com/hamsweep/hamsweep/internal/instance"
	"github.com/hamsweep/hamsweep/internal/version"
	"github.com/hamsweep/hamsweep/result"
)

// Combine puts exact counts together from the results of one job under
// different moduli, by Chinese remainders. It returns one result, or one for
// each length of a series. It is an error if the results are of different
// jobs, contradict each other, or have too few moduli to pin the counts down.
func Combine(results []result.Result) ([]result.Result, error) {
	groups, err := groupBy(results, true)
	if err != nil {
		return nil, err
	}
	if len(groups) == 0 {
		return nil, errors.New("there are no results to combine")
	}
	var combined []result.Result
	if err := oneSeries(groups); err != nil {
		return nil, err
	}
	for _, group := range groups {
		r, err := combine(pool(group))
		if err != nil {
			return nil, fmt.Errorf("%s: %w", group[0].Job.Name(), err)
		}
		combined = append(combined, r)
	}
	return combined, nil
}

// oneSeries refuses the results of several graphs, unless those are the members of a series.
func oneSeries(groups [][]result.Result) error {
	if len(groups) == 1 {
		return nil
	}
	const advice = "combine those of one job"
	var terms []family.Term // with no modulus, since each will be exact
	for _, group := range groups {
		if group[0].Length == 0 {
			return fmt.Errorf("the results are of different jobs, %s and %s: %s", groups[0][0].Job, groups[1][0].Job, advice)
		}
		terms = append(terms, family.Term{Job: group[0].Job})
	}
	slices.SortStableFunc(terms, func(a, b family.Term) int { return instance.Length(a.Job) - instance.Length(b.Job) })
	sequence, err := family.SequenceOf(slices.Values(terms))
	if err == nil && !sequence.IsStrip {
		err = errors.New("they are on strips of different widths")
	}
	if err != nil {
		return fmt.Errorf("the results are of different jobs (%w): %s", err, advice)
	}
	return nil
}

func combine(k *knowledge) (result.Result, error) {
	if c := checkFiles(k); c.Outcome == Failed {
		return result.Result{}, errors.New(c.Detail)
	}
	if k.conflict != nil {
		return result.Result{}, fmt.Errorf("%w: at least one is wrong, so count them again", k.conflict)
	}
	r := k.results[0]
	r.Counts, r.Modulus, r.Moduli, r.Version, r.Cost = result.Counts{}, nil, nil, version.String(), result.Cost{}
	for _, order := range k.orders {
		if r.Counts[order] = k.exact(order); r.Counts[order] != nil {
			continue
		}
		if k.bounds[order] == 0 {
			return r, errors.New(`no result has a "bound_bits", so no moduli are enough`)
		}
		have := k.classes[total(order)].Modulus.BitLen() - 1
		return r, fmt.Errorf("too few moduli to pin the count down: they give %d bits and the proven bound is %d; it needs %d more, coprime to these and above 2^62",
			have, k.bounds[order], (k.bounds[order]-have+61)/62)
	}
	if r.By != "" {
		r.Split = k.split()
	}
	for _, part := range k.results {
		if part.Modulus != nil {
			r.Moduli = append(r.Moduli, part.Modulus)
		}
		r.Seconds, r.States = r.Seconds+part.Seconds, r.States+part.States
		r.PeakMemory, r.PeakDisk = max(r.PeakMemory, part.PeakMemory), max(r.PeakDisk, part.PeakDisk)
	}
	return r, nil
}

// split returns the parts of counts that are pinned down.
func (k *knowledge) split() result.Split {
	split := result.Split{}
	for _, order := range k.orders {
		split[order] = result.Counts{}
		for _, value := range k.values[order] {
			if part := k.classes[cell{order, value}].Residue; part.Sign() > 0 {
				split[order][value] = part
			}
		}
	}
	return split
}
