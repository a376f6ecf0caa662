package verify

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"math"
	"math/big"
	"slices"

	"github.com/hamsweep/hamsweep/internal/affine"
	"github.com/hamsweep/hamsweep/internal/bfile"
	"github.com/hamsweep/hamsweep/internal/family"
	"github.com/hamsweep/hamsweep/internal/instance"
	"github.com/hamsweep/hamsweep/internal/interval"
	"github.com/hamsweep/hamsweep/internal/spool"
	"github.com/hamsweep/hamsweep/jobs"
	"github.com/hamsweep/hamsweep/lattice"
	"github.com/hamsweep/hamsweep/result"
	"github.com/hamsweep/hamsweep/sweep"
)

// A BFile has the terms of a sequence by their n, as the OEIS keeps them.
type BFile = bfile.File

// A Sequence is the terms of a b-file, as the results of their jobs.
type Sequence struct {
	Results []result.Result
	// Found has the n of each result, and of each term that holds by a convention.
	Found map[int]bool
	// Excused has the n of the terms that the job's lengths leave out.
	Excused []int

	file BFile
	// series is the job of all the results, if they are of one series.
	series *result.Job
	// conventions has a report for each term that holds by a convention.
	conventions []Report
}

// Terms gives each term of a b-file its job, from shapes as count or recurrence take them. The sizes of the maker pick some terms.
func Terms(ctx context.Context, file BFile, maker jobs.Maker, shapes []string) (*Sequence, error) {
	s := &Sequence{file: file, Found: map[int]bool{}}
	if axes, _ := lattice.ParseInfinite(shapes[0]); len(shapes) == 1 && (maker.Base.By == result.ByLength || axes > 0 && maker.Base.By == "") {
		return s, s.findByLength(maker, shapes[0])
	} else if maker.Base.By != "" {
		return nil, errNoParts
	} else if _, _, isStrip := family.Strip(shapes[0]); isStrip {
		return s, s.findOnStrip(maker, shapes)
	}
	isFamily := len(shapes) == 1 && family.HasL(shapes[0]) && !maker.Base.Series
	if isFamily && maker.Sizes == nil {
		maker.Sizes = slices.DeleteFunc(slices.Clone(file.Indexes), func(n int) bool {
			_, err := family.Expand(shapes[0], []int{n})
			return err != nil && n < file.Indexes[len(file.Indexes)-1]
		})
	}
	list := new(spool.List[result.Job])
	defer list.Close()
	for _, text := range shapes {
		if err := maker.Shapes(text, func(job result.Job) error { return cmp.Or(ctx.Err(), list.Add(job)) }); err != nil {
			return nil, err
		}
	}
	if isFamily {
		return s, s.addAll(list.All(), func(job result.Job) (int, bool) { return family.IndexOf(shapes[0], job.Graph.Shape) })
	}
	sequence, err := family.SequenceOf(family.TermsModulo(list.All(), file.Modulus))
	if err != nil {
		return nil, err
	}
	return s, s.addAll(list.All(), func(job result.Job) (int, bool) { return sequence.Index(job), true })
}

// TermsOfFiles gives the terms of a b-file, in their order, to the jobs of some boards or graph files. If sizes is not nil,
// only the terms at those n are taken.
func TermsOfFiles(file BFile, all iter.Seq[result.Job], sizes []int) (*Sequence, error) {
	if family.IsByLength(family.TermsModulo(all, nil)) {
		s := &Sequence{file: file, Found: map[int]bool{}}
		return s, s.addLengths(slices.Collect(all)[0], sizes)
	}
	if _, err := family.SequenceOf(family.TermsModulo(all, file.Modulus)); err != nil {
		return nil, err
	}
	s, left := &Sequence{file: file, Found: map[int]bool{}}, file.Indexes
	for job := range all {
		if len(left) == 0 {
			break
		}
		n := left[0]
		left = left[1:]
		isWanted := func(result.Job) (int, bool) { return n, sizes == nil || slices.Contains(sizes, n) }
		if job.By != "" {
			return nil, errNoParts
		} else if err := s.addAll(slices.Values([]result.Job{job}), isWanted); err != nil {
			return nil, err
		}
	}
	return s, nil
}

var errNoParts = errors.New("a b-file has no parts by which a count with --by could be checked: verify the JSON of that count")

// findByLength takes each n for a length. The terms outside the lengths of the job are left out.
func (s *Sequence) findByLength(maker jobs.Maker, shape string) error {
	var given []result.Job
	wanted := maker.Sizes
	maker.Sizes = nil
	if err := maker.Shapes(shape, func(job result.Job) error {
		given = append(given, job)
		return nil
	}); err != nil {
		return err
	} else if len(given) > 1 || given[0].Series {
		return errors.New("a b-file by length is of one graph: give one shape, and no --series")
	}
	return s.addLengths(given[0], wanted)
}

// addLengths gives each term a job of its own length. If wanted is not nil, only the terms at those n are taken.
func (s *Sequence) addLengths(job result.Job, wanted []int) error {
	lengths := interval.Interval{Least: max(1, job.MinLength), Most: cmp.Or(job.MaxLength, interval.Unbounded)}
	if only, err := interval.Parse(job.Only); err == nil {
		lengths = lengths.Meet(only)
	}
	if job.MaxLength == 0 && job.Graph.Infinite == 0 {
		job.Vacancies = cmp.Or(job.Vacancies, "0") // a length would else allow any
	}
	job.By, job.Only = "", ""
	var terms []result.Job
	for _, n := range s.file.Indexes {
		if n == 0 {
			s.acceptConvention(n, job, zeroLength)
		} else if !lengths.Has(n) {
			s.Excused = append(s.Excused, n)
		} else if wanted == nil || slices.Contains(wanted, n) {
			job.MinLength, job.MaxLength = n, n
			terms = append(terms, job)
		}
	}
	return s.addAll(slices.Values(terms), func(term result.Job) (int, bool) { return term.MaxLength, true })
}

func (s *Sequence) findOnStrip(maker jobs.Maker, shapes []string) error {
	wanted := maker.Sizes
	maker.Sizes = nil
	strips, err := maker.Strips(shapes[0])
	if err != nil {
		return err
	} else if len(strips) > 1 || len(shapes) > 1 {
		return errors.New("a b-file is one sequence: give one strip")
	}
	last, length := slices.Max(s.file.Indexes), affine.Form{Slope: strips[0].Stride, Offset: strips[0].Offset}
	if wanted != nil {
		last = min(last, slices.Max(wanted))
	}
	job, _, _ := instance.ForOneOrder(strips[0].Job) // any error comes with its terms
	if job, err = family.FromFarSide(job, length); err != nil {
		return err
	}
	job.Series, job.Graph.Shape[len(job.Graph.Shape)-1] = true, length.At(last)
	return s.addAll(slices.Values([]result.Job{job}), func(member result.Job) (int, bool) {
		n, isTerm := length.Solve(instance.Length(member))
		return n, isTerm && (wanted == nil || slices.Contains(wanted, n))
	})
}

// addAll leaves out the first few boxes of a family if the job has no meaning on them.
func (s *Sequence) addAll(all iter.Seq[result.Job], index func(result.Job) (int, bool)) error {
	var refusal error
	for job := range all {
		if vertices, _ := job.Graph.Vertices(); vertices == 1 && !job.Series {
			if n, isTerm := index(job); isTerm && s.acceptConvention(n, job, oneVertex) {
				continue
			}
		}
		if _, err := instance.New(job); err != nil && s.Results == nil {
			refusal = err
			continue
		} else if err = cmp.Or(err, family.OneValue(job)); err != nil {
			return err
		}
		refusal = nil
		if job.Series {
			s.series = &job
		}
		for member := range instance.Members(job) {
			if n, isTerm := index(member); isTerm && s.file.Terms[n] != nil {
				s.add(n, member)
			}
		}
	}
	return refusal
}

// The conventions by which the OEIS has a first term of 1.
const (
	oneVertex  = "the one-vertex convention, that a lone vertex is a path"
	zeroLength = "the one-vertex convention, that there is one walk of no steps"
)

// acceptConvention takes the term at n as right, and returns true, if the term is 1 and the job counts one path or circuit. The
// configuration in question has no edge, so hamsweep does not count it.
func (s *Sequence) acceptConvention(n int, job result.Job, convention string) bool {
	k, most, _ := job.Orders(math.MaxInt32)
	if term := s.file.Terms[n]; term == nil || term.Cmp(big.NewInt(1)) != 0 || k != most || k > 1 {
		return false
	}
	check := passed("1 by %s", convention)
	check.Name = conventionName
	s.conventions = append(s.conventions, Report{Graph: job.Graph.String(), Checks: []Check{check}, Confirmed: []int{k}, Unconfirmed: []int{}, N: &n})
	s.Found[n] = true
	return true
}

// add makes the term at n the result of a job.
func (s *Sequence) add(n int, job result.Job) {
	job.Index = result.NewNumber(big.NewInt(int64(n)))
	r := result.Result{Graph: job.Graph.String(), Job: job, Modulus: result.NewNumber(s.file.Modulus)}
	r.Vertices, _ = job.Graph.Vertices()
	if r.Vertices == 1 && s.acceptConvention(n, job, oneVertex) {
		return
	}
	s.Found[n] = true
	k, _, _ := job.Orders(r.Vertices)
	r.Counts = result.Counts{k: s.file.Terms[n]}
	if job.IsWeighed() { // by whole numbers
		r.Denominator = result.NewNumber(big.NewInt(1))
	}
	if s.series != nil {
		r.Length = instance.Length(job)
	}
	s.Results = append(s.Results, r)
}

// SupposeUsualSweeps has the recounts avoid the sweeps that count would take.
func (s *Sequence) SupposeUsualSweeps(ctx context.Context, o sweep.Options) (err error) {
	o.Order, o.Whole = "", false
	var usual result.Result
	for i := range s.Results {
		r := &s.Results[i]
		if i == 0 || s.series == nil {
			if usual, err = Usual(ctx, *cmp.Or(s.series, &r.Job), o); err != nil {
				return fmt.Errorf("%w, or check fewer terms with --sizes", err)
			}
		}
		r.Order, r.OrderDigest, r.Halved = usual.Order, usual.OrderDigest, usual.Halved
	}
	return nil
}
