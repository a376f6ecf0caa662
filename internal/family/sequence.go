package family

import (
	"errors"
	"fmt"
	"iter"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/hamsweep/hamsweep/internal/affine"
	"github.com/hamsweep/hamsweep/internal/instance"
	"github.com/hamsweep/hamsweep/internal/plain"
	"github.com/hamsweep/hamsweep/internal/weighing"
	"github.com/hamsweep/hamsweep/lattice"
	"github.com/hamsweep/hamsweep/result"
)

// A Term is a count that may belong to a sequence. Modulus is nil if the count is exact.
type Term struct {
	Job     result.Job
	Modulus *big.Int
}

// TermsOf yields the term of each result.
func TermsOf(results []result.Result) iter.Seq[Term] {
	return func(yield func(Term) bool) {
		for _, r := range results {
			if !yield(Term{r.Job, r.Modulus.Big()}) {
				return
			}
		}
	}
}

// TermsModulo yields a term for each job, all with one modulus.
func TermsModulo(jobs iter.Seq[result.Job], modulus *big.Int) iter.Seq[Term] {
	return func(yield func(Term) bool) {
		for job := range jobs {
			if !yield(Term{job, modulus}) {
				return
			}
		}
	}
}

func (t Term) String() string {
	if t.Modulus == nil {
		return t.Job.String()
	}
	return fmt.Sprintf("%s, modulo %s", t.Job, t.Modulus)
}

// A Sequence numbers its terms, as a b-file does. The n of a box is its job's index if it has one, or else the
// length of an axis that grows.
type Sequence struct {
	axis int
	// IsOfFiles is set if the terms are boards or graph files. They have no n but their place in the list.
	IsOfFiles bool
	// Gap is set if n somewhere rises by more than one. Renumbered may then be a family in which it would not.
	Gap        bool
	Renumbered string
	// IsStrip is set if only the last axis grows.
	IsStrip bool
}

// Index returns the n of one of the sequence's boxes, or of a member of its series.
func (s Sequence) Index(job result.Job) int {
	if job.Index != nil {
		return int(job.Index.Int64())
	}
	return job.Graph.Shape[s.axis]
}

// errNoSequence is the error of terms that have no n.
var errNoSequence = errors.New("that is not one sequence: give one shape and --series, or boxes that grow, as in 2Lx2L --sizes 1..4 or 4x2..8, or only boards or only graph files, or one k and --by length")

// IsOfFile reports whether a job's graph is a board or a graph file, and not a box or the infinite lattice.
func IsOfFile(job result.Job) bool {
	return job.Graph.Name != "" || job.Graph.Shape == nil && job.Graph.Infinite == 0
}

// SequenceOf decides whether counts may be joined. Terms are one sequence if they are a single series, or if
// n rises from each to the next, they have one lattice, rule and modulus, and the axes of their boxes and
// the coordinates of the vertices that they name are linear in n. A lone box must be of a family or series.
// Boards, or graph files, are one sequence if they have one lattice, rule and modulus.
func SequenceOf(terms iter.Seq[Term]) (Sequence, error) {
	var t trend
	for term := range terms {
		if err := t.add(term); err != nil {
			return Sequence{}, err
		}
	}
	return t.finish()
}

// A trend is what the terms so far say of their sequence.
type trend struct {
	Sequence
	first, last Term
	terms       int
	// start has the lengths and coordinates of the first term, and slopes what each gains as n rises by one.
	start, slopes []int
	// stride is the rise of n from each term to the next, or 0 if that varies.
	stride int
}

func (t *trend) add(term Term) error {
	job := term.Job
	t.terms++
	if IsOfFile(job) {
		return t.addFile(term)
	}
	if t.IsOfFiles || job.Graph.Shape == nil || t.terms > 1 && (job.Series || t.first.Job.Series) {
		return errNoSequence
	}
	if t.terms == 1 {
		t.first, t.last = term, term
		t.axis = len(job.Graph.Shape) - 1
		t.start = placesOf(job)
		return nil
	}
	if why := mismatch(t.first, term); why != "" {
		return t.refuse(term, why)
	}
	if t.terms == 2 && !t.findAxis(job) {
		return errNoSequence
	}
	rise := t.Index(job) - t.Index(t.last.Job)
	if rise <= 0 {
		return t.refuse(term, "n does not rise")
	}
	if t.terms == 2 {
		t.stride = rise
		for i, place := range placesOf(job) {
			t.slopes = append(t.slopes, (place-t.start[i])/rise)
		}
	}
	if why := t.offLine(job); why != "" {
		return t.refuse(term, why)
	}
	t.Gap = t.Gap || rise > 1
	if rise != t.stride {
		t.stride = 0
	}
	t.last = term
	return nil
}

// addFile adds the term of a board or graph file.
func (t *trend) addFile(term Term) error {
	if t.terms == 1 {
		t.first, t.IsOfFiles = term, true
	}
	if !t.IsOfFiles || term.Job.Series || (term.Job.Graph.Shape == nil) != (t.first.Job.Graph.Shape == nil) {
		return errNoSequence
	}
	if why := mismatch(t.first.withoutFile(), term.withoutFile()); why != "" {
		return t.refuse(term, why)
	}
	t.last = term
	return nil
}

// withoutFile returns the term less what its file says of the graph.
func (t Term) withoutFile() Term {
	t.Job.Graph = lattice.Spec{Lattice: t.Job.Graph.Lattice, Periodic: t.Job.Graph.Periodic}
	t.Job.Index = nil
	return t
}

func (t *trend) refuse(term Term, why string) error {
	return fmt.Errorf("(%s) and (%s) are not of one sequence: %s", t.last, term, why)
}

// findAxis takes n from the axes that grow from the first job to the second. Unless the jobs have
// indexes, those axes must be of one length.
func (t *trend) findAxis(second result.Job) (found bool) {
	from, to := t.first.Job.Graph.Shape, second.Graph.Shape
	for axis := range from {
		if from[axis] == to[axis] {
			continue
		}
		if !found {
			t.axis, found = axis, true
		}
		if second.Index == nil && (from[axis] != from[t.axis] || to[axis] != to[t.axis]) {
			return false
		}
	}
	return found
}

const (
	otherBoxes    = "their boxes are of different families"
	otherVertices = "the vertices that they name do not move with the box in one way"
)

// offLine says which of a job's lengths and coordinates is not where the slopes put it, or returns "".
func (t *trend) offLine(job result.Job) string {
	rise := t.Index(job) - t.Index(t.first.Job)
	for i, place := range placesOf(job) {
		if t.slopes[i] >= 0 && place == t.start[i]+rise*t.slopes[i] {
			continue
		} else if i < len(job.Graph.Shape) {
			return otherBoxes
		}
		return otherVertices
	}
	return ""
}

// outrunsBox reports whether a named vertex moves faster than the box grows along the same axis.
func (t *trend) outrunsBox() bool {
	axes := len(t.first.Job.Graph.Shape)
	for i, slope := range t.slopes {
		if slope > t.slopes[i%axes] {
			return true
		}
	}
	return false
}

func (t *trend) finish() (Sequence, error) {
	first := t.first.Job
	if t.IsOfFiles {
		return t.Sequence, nil
	}
	if t.terms == 0 || t.terms == 1 && !first.Series && first.Index == nil {
		return Sequence{}, errNoSequence
	}
	if t.terms == 2 && t.outrunsBox() { // any two places lie on a line, so it takes a third to show that one is meant
		second := t.last
		t.last = t.first
		return Sequence{}, t.refuse(second, otherVertices)
	}
	t.IsStrip = t.axis == len(first.Graph.Shape)-1
	if t.stride > 1 && first.Index == nil {
		t.Renumbered = t.renumber()
	}
	return t.Sequence, nil
}

// placesOf returns the lengths of a job's box, and then the coordinates of each vertex that it names.
func placesOf(job result.Job) []int {
	places := slices.Clone(job.Graph.Shape)
	for _, label := range job.Places() {
		coordinates := make([]int, len(job.Graph.Shape))
		for axis, text := range strings.SplitN(label, ",", len(coordinates)) {
			coordinates[axis], _ = strconv.Atoi(strings.TrimSpace(text)) // a label that is no vertex is refused with its job
		}
		places = append(places, coordinates...)
	}
	return places
}

// mismatch says how two terms differ in more than their lengths and coordinates, or returns "".
func mismatch(a, b Term) string {
	switch {
	case (a.Modulus == nil) != (b.Modulus == nil):
		return "one is exact and the other only a residue"
	case a.Modulus != nil && a.Modulus.Cmp(b.Modulus) != 0:
		return "they are residues to different moduli"
	case len(a.Job.Graph.Shape) != len(b.Job.Graph.Shape) || (a.Job.Index == nil) != (b.Job.Index == nil):
		return otherBoxes
	case kindOf(a.Job) != kindOf(b.Job):
		return "they count different things"
	}
	return ""
}

// kindOf is the same for jobs that differ only in their size, the places of their named vertices, and their spelling.
func kindOf(job result.Job) string {
	lo, hi, _ := job.Orders(math.MaxInt32)
	terms, _ := instance.TermsOf(job)
	job = job.Renamed(func(label string) string { return fmt.Sprint(strings.Contains(label, lattice.RangeMark)) })
	job.Chains, job.Vacancies, job.Only = "", "", ""
	job.Graph.Shape = nil
	return fmt.Sprint(job, lo, hi, terms)
}

// renumber returns the family in which n rises by one, as in "2Lx2L --sizes 1..6".
func (t *trend) renumber() string {
	start := t.Index(t.first.Job)
	form := affine.Form{Slope: t.stride, Offset: start % t.stride}
	var axes []string
	for axis, length := range t.first.Job.Graph.Shape {
		axes = append(axes, strconv.Itoa(length))
		if t.slopes[axis] > 0 {
			axes[axis] = form.Axis(affine.L)
		}
	}
	firstSize := start / t.stride
	return fmt.Sprintf("%s --sizes %d..%d", plain.Command(strings.Join(axes, "x")), firstSize, firstSize+t.terms-1)
}

// OneValue refuses a job whose result is not one number.
func OneValue(job result.Job) error {
	if lo, hi, _ := job.Orders(math.MaxInt32); lo != hi {
		return errors.New("a b-file has one value a line: choose one order k, such as --circuits or --walks")
	}
	if err := Whole(job); err != nil {
		return err
	}
	if job.By != "" && job.Only == "" {
		return errors.New("a b-file has one value a line: leave out --by, or give --only for the sum over some of its values")
	}
	return nil
}

// Whole refuses a job whose counts may be fractions.
func Whole(job result.Job) error {
	w, err := weighing.Of(job)
	if w != nil && (w.VertexDen().BitLen() > 1 || w.Contact.Den.BitLen() > 1) {
		return errors.New("a b-file has whole numbers: give whole weights, or take --json or --csv")
	}
	return err
}

// IsByLength reports whether some terms are just one count that is split by length, whose parts are then a sequence.
func IsByLength(terms iter.Seq[Term]) bool {
	seen := 0
	for term := range terms {
		lo, hi, _ := term.Job.Orders(math.MaxInt32)
		isOfFamily := term.Job.Series || term.Job.Index != nil && term.Job.Only != ""
		if seen++; seen > 1 || lo != hi || term.Job.By != result.ByLength || isOfFamily || Whole(term.Job) != nil {
			return false
		}
	}
	return seen == 1
}
