package instance

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/dustin/go-humanize/english"

	"github.com/hamsweep/hamsweep/internal/interval"
	"github.com/hamsweep/hamsweep/result"
)

// Terms are the ranges of a job, as numbers.
type Terms struct {
	// Vacancies are the vertices that a configuration may leave out, Length its edges, and Only
	// the values of the job's statistic.
	Vacancies, Length, Only interval.Interval
}

// TermsOf reads the terms of a job, and refuses a combination that has no meaning.
func TermsOf(job result.Job) (t Terms, err error) {
	t = Terms{Length: interval.Any, Only: interval.Any}
	if job.MaxLength != 0 {
		t.Vacancies, t.Length = interval.Any, interval.Interval{Least: job.MinLength, Most: min(job.MaxLength, interval.Unbounded)}
	}
	if job.Vacancies != "" {
		if t.Vacancies, err = interval.Parse(job.Vacancies); err != nil {
			return t, fmt.Errorf("vacancies %w", err)
		}
	}
	if job.Only != "" {
		if t.Only, err = interval.Parse(job.Only); err != nil {
			return t, fmt.Errorf("only %w", err)
		}
	}
	return t, cmp.Or(checkMeaning(job), checkClasses(job), checkInfinite(job))
}

func checkMeaning(job result.Job) error {
	statistics := english.WordSeries(result.Statistics(), "or")
	switch {
	case job.MaxLength < 0:
		return fmt.Errorf("a length of at most %d leaves nothing: give 1 or more", job.MaxLength)
	case job.MinLength < 0 || job.MinLength > job.MaxLength:
		return fmt.Errorf("no length is from %d to %d", job.MinLength, job.MaxLength)
	case job.By != "" && !slices.Contains(result.Statistics(), job.By):
		return fmt.Errorf("cannot split by %.40q: use %s", job.By, statistics)
	case job.By == "" && job.Only != "":
		return fmt.Errorf("--only keeps some values of a statistic: give --by %s", statistics)
	case job.Loops && job.Dimers():
		return errors.New("dimers have no vertex of degree 2, and so no loops: leave out --loops, or give --chains")
	case job.Measures(result.ByBends) && !job.Graph.IsLattice():
		return fmt.Errorf("%s has no directions, and so no bends: give a shape or a map", job.Graph)
	case job.Measures(result.ByWeight) && (job.Graph.IsLattice() || len(job.Graph.Weights) < len(job.Graph.Edges)):
		return fmt.Errorf("%s has no weights: give a graph file that has", job.Graph)
	case job.WeighEdges && (job.Graph.IsLattice() || len(job.Graph.Factors) < len(job.Graph.Edges)):
		return fmt.Errorf("%s has no weights: give a graph file that has, or weigh every edge alike with length=VALUE", job.Graph)
	case job.Weigh[result.ByBends] != "" && job.Dimers():
		return errors.New("dimers have no bends to weigh: leave that weight out")
	case job.Measures(result.ByLoops) && !job.Loops:
		return errors.New("without --loops their number is fixed: give --loops too, or neither split nor weigh by loops")
	case job.Measures(result.ByContacts) && (!IsOnePiece(job) || job.Series):
		return errors.New("contacts are counted for one path or circuit on one graph: give --walks or --circuits, and no --loops or --series")
	}
	return nil
}

// CheckBends refuses to count or weigh bends where they have no meaning. It is not one of the checks of [TermsOf], so that stored counts of them still open.
func CheckBends(job result.Job) error {
	if job.Measures(result.ByBends) && job.Graph.HasDoubledSteps() {
		return fmt.Errorf("on %s two steps of the lattice give the same edge, round a short periodic axis, so that edge has no direction and a bend no meaning: wrap a longer axis", job.Graph)
	}
	return nil
}

// IsOnePiece reports whether each configuration of a job is a single path or a single circuit.
func IsOnePiece(job result.Job) bool {
	_, hi, _ := job.Orders(math.MaxInt32)
	return hi <= 1 && !job.Loops && !job.Dimers()
}

// checkInfinite refuses a job that has no finite count on an infinite lattice, or that names places on one.
func checkInfinite(job result.Job) error {
	var advice string
	switch {
	case job.Graph.Infinite == 0:
		return nil
	case !IsOnePiece(job):
		advice = "only one path or circuit is counted on it: give --walks or --circuits, and no --loops"
	case job.MaxLength == 0:
		advice = "the length needs a bound: give --max-length or --length"
	case Constrained(job):
		advice = "it is counted up to translation, and no vertex can be named: --directed walks are those from the origin"
	case job.Vacancies != "" && job.Vacancies != "any" || job.Series:
		advice = "it has no size: leave out --vacancies and --series"
	default:
		return nil
	}
	return fmt.Errorf("%s is infinite, so %s", job.Graph, advice)
}

// checkClasses refuses a job up to symmetry whose group, or whose fixed configurations, are not known.
func checkClasses(job result.Job) error {
	if !job.UpToSymmetry {
		return nil
	}
	spec, plain := job.Graph, job
	plain.UpToSymmetry = false
	wraps := false
	for axis := range spec.Shape {
		wraps = wraps || spec.Wraps(axis)
	}
	_, hi, err := job.Orders(math.MaxInt32)
	var reason string
	switch {
	case err != nil:
		return err
	case spec.Infinite > 0:
		reason = "an infinite lattice, which is counted up to translation"
	case spec.Shape == nil:
		reason = "a graph file, which has no rotations: give a shape or a map"
	case !spec.Traits().Mirrored || !spec.Traits().AxesAlike:
		reason = "the " + spec.Lattice + " lattice: use the square, cubic, king or knight"
	case wraps:
		reason = "periodic axes, whose group has shifts too"
	case job.Series:
		reason = "a series, whose group changes with its length: give a range such as 6x2..20"
	case Constrained(job):
		reason = "fixed ends, pairs or edges"
	case !plain.Hamiltonian() || job.By != "":
		reason = "vacancies, a greatest length, loops, a statistic or weights"
	case hi > 1:
		reason = "dimers or several chains: give --circuits or --walks"
	default:
		return nil
	}
	return errors.New("--up-to-symmetry does not support " + reason)
}

// ForOneOrder makes a job that says nothing of k a job of walks. It reports whether the job then has just one k.
func ForOneOrder(job result.Job) (_ result.Job, one bool, _ error) {
	if job.Chains == "" && len(job.Pairs) == 0 && !job.Loops {
		job.Chains = "1"
	}
	lo, hi, err := job.Orders(math.MaxInt32)
	return job, lo == hi, err
}
