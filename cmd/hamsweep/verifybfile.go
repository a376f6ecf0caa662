package main

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io"
	"iter"
	"math/big"
	"slices"

	"github.com/hamsweep/hamsweep/internal/bfile"
	"github.com/hamsweep/hamsweep/internal/family"
	"github.com/hamsweep/hamsweep/internal/instance"
	"github.com/hamsweep/hamsweep/internal/ram"
	"github.com/hamsweep/hamsweep/internal/textfile"
	"github.com/hamsweep/hamsweep/result"
	"github.com/hamsweep/hamsweep/sweep"
	"github.com/hamsweep/hamsweep/verify"
)

// isShape reports whether an argument is one, and not the name of a file.
func isShape(arg string) bool {
	_, _, isStrip := family.Strip(arg)
	_, err := family.Expand(arg, []int{1 << 10})
	return !namesFile(arg) && (isStrip || err == nil)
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
	sizes := what.sizes
	s := sequenceJobs{console: v.console, what: what, how: v.how, file: file, found: map[int]bool{}}
	if err := s.find(ctx, args[1:]); err != nil {
		return err
	} else if s.terms == nil {
		return usage("%s has no n at which the job has a term", args[0])
	} else if s.terms[0].Job.By != "" {
		return usage("a b-file has no parts by which a count with --by could be checked: verify the JSON of that count")
	}
	v.countUnchecked(file, s.found, sizes)
	if !v.options.Quick {
		if err := s.supposeUsualSweeps(ctx, v.options.Sweep); err != nil {
			return err
		}
	}
	return v.checkResults(ctx, s.terms)
}

// countUnchecked adds the terms of a file that have no job to the tally, and names those that were asked for.
// If sizes is nil, all were.
func (v *verifier) countUnchecked(file bfile.File, found map[int]bool, sizes []int) {
	sizes = slices.Sorted(slices.Values(sizes))
	var missed []int
	for _, n := range file.Indexes {
		if found[n] {
			continue
		}
		v.tally.Unchecked++
		if _, asked := slices.BinarySearch(sizes, n); asked || sizes == nil {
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

// sequenceJobs finds the job of each term of a b-file.
type sequenceJobs struct {
	*console
	what *jobFlags
	how  *runFlags
	file bfile.File
	// terms are results, as if they had been saved. series is their job, if they are of one.
	terms  []result.Result
	series *result.Job
	// found has the n of each.
	found map[int]bool
}

func (s *sequenceJobs) find(ctx context.Context, shapes []string) error {
	if _, _, isStrip := family.Strip(shapes[0]); isStrip {
		return s.findOnStrip(ctx, shapes)
	}
	isFamily := len(shapes) == 1 && family.HasL(shapes[0]) && !s.what.series
	if isFamily && s.what.sizes == nil {
		s.what.sizes = slices.DeleteFunc(slices.Clone(s.file.Indexes), func(n int) bool {
			_, err := family.Expand(shapes[0], []int{n})
			return err != nil && n < s.file.Indexes[len(s.file.Indexes)-1]
		})
	}
	return s.what.withJobs(ctx, s.console, shapes, s.how, func(jobs *jobList) error {
		if isFamily {
			return s.addAll(jobs.All(), func(job result.Job) (int, bool) { return family.IndexOf(shapes[0], job.Graph.Shape) })
		}
		sequence, err := family.SequenceOf(family.TermsModulo(jobs.All(), s.file.Modulus))
		if err != nil {
			return usageError{err}
		}
		return s.addAll(jobs.All(), func(job result.Job) (int, bool) { return sequence.Index(job), true })
	})
}

func (s *sequenceJobs) findOnStrip(ctx context.Context, shapes []string) error {
	wanted := s.what.sizes
	s.what.sizes = nil
	strips, err := stripJobs(ctx, s.what, shapes, s.console, s.how)
	if err != nil {
		return err
	} else if len(strips) > 1 {
		return usage("a b-file is one sequence: give one strip")
	}
	last, length := slices.Max(s.file.Indexes), strips[0].length
	if wanted != nil {
		last = min(last, slices.Max(wanted))
	}
	job, _, _ := instance.ForOneOrder(strips[0].job) // any error comes with its terms
	if job, err = family.FromFarSide(job, length); err != nil {
		return usageError{err}
	}
	job.Series, job.Graph.Shape[len(job.Graph.Shape)-1] = true, length.At(last)
	return s.addAll(slices.Values([]result.Job{job}), func(member result.Job) (int, bool) {
		n, isTerm := length.Solve(instance.Length(member))
		return n, isTerm && (wanted == nil || slices.Contains(wanted, n))
	})
}

// addAll leaves out the first few boxes of a family if the job has no meaning on them.
func (s *sequenceJobs) addAll(jobs iter.Seq[result.Job], index func(result.Job) (int, bool)) error {
	var refusal error
	for job := range jobs {
		if _, err := instance.New(job); err != nil && s.terms == nil {
			refusal = usageError{err}
			continue
		} else if err = cmp.Or(err, family.OneValue(job)); err != nil {
			return usageError{err}
		}
		refusal = nil
		if job.Series {
			s.series = &job
		}
		for member := range instance.Members(job) {
			if n, isTerm := index(member); isTerm && s.file.Terms[n] != nil {
				s.add(member, s.file.Terms[n])
				s.found[n] = true
			}
		}
	}
	return refusal
}

func (s *sequenceJobs) add(job result.Job, term *big.Int) {
	r := result.Result{Graph: job.Graph.String(), Job: job, Modulus: result.NewNumber(s.file.Modulus)}
	r.Vertices, _ = job.Graph.Vertices()
	k, _, _ := job.Orders(r.Vertices)
	r.Counts = result.Counts{k: term}
	if s.series != nil {
		r.Length = instance.Length(job)
	}
	s.terms = append(s.terms, r)
}

// supposeUsualSweeps has the recounts avoid those that count would take.
func (s *sequenceJobs) supposeUsualSweeps(ctx context.Context, o sweep.Options) (err error) {
	o.Order, o.Whole = "", false
	var usual result.Result
	for i := range s.terms {
		r := &s.terms[i]
		if i == 0 || s.series == nil {
			if usual, err = verify.Usual(ctx, *cmp.Or(s.series, &r.Job), o); err != nil {
				return fmt.Errorf("%w, or check fewer terms with --sizes", err)
			}
		}
		r.Order, r.OrderDigest, r.Halved = usual.Order, usual.OrderDigest, usual.Halved
	}
	return nil
}
