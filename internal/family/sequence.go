package family

import (
	"errors"
	"fmt"
	"iter"
	"math"
	"slices"
	"strconv"
	"strings"

	"al.essio.dev/pkg/shellescape"

	"github.com/hamsweep/hamsweep/internal/affine"
	"github.com/hamsweep/hamsweep/result"
)

// A Sequence gives each of some jobs its n, as a b-file does. That is the job's index if it has one, or else the length
// of an axis that grows.
type Sequence struct {
	axis int
	// Gap is set if n somewhere rises by more than one. Renumbered may then be a family in which it would not.
	Gap        bool
	Renumbered string
}

// Index returns the n of one of its jobs, or of a member of its series.
func (s Sequence) Index(job result.Job) int {
	if job.Index != nil {
		return int(job.Index.Int64())
	}
	return job.Graph.Shape[s.axis]
}

var errNoSequence = errors.New("a b-file is one sequence: give one shape and --series, or boxes that grow, as in 2Lx2L --sizes 1..4 or 4x2..8")

// SequenceOf returns that of one series, or of boxes that grow from each to the next. Those have indexes, or differ only
// in some axes, which are of one length. A lone box must be of a family or series.
func SequenceOf(jobs iter.Seq[result.Job]) (s Sequence, _ error) {
	var first result.Job
	var growing []int
	count, before, step := 0, 0, 0
	for job := range jobs {
		count++
		if job.Graph.Shape == nil || job.Graph.Name != "" || count > 1 && (job.Series || first.Series) {
			return s, errNoSequence
		} else if count == 1 {
			first, s.axis = job, len(job.Graph.Shape)-1
			continue
		}
		if count == 2 {
			growing = differing(first.Graph.Shape, job.Graph.Shape)
			if growing == nil {
				return s, errNoSequence
			}
			s.axis = growing[0]
			before = s.Index(first)
			step = s.Index(job) - before
		}
		if !follows(first, job, growing) || s.Index(job) <= before {
			return s, errNoSequence
		}
		s.Gap = s.Gap || s.Index(job) > before+1
		if s.Index(job) != before+step {
			step = 0
		}
		before = s.Index(job)
	}
	if count == 0 || count == 1 && !first.Series && first.Index == nil {
		return s, errNoSequence
	}
	if step > 1 && first.Index == nil {
		s.Renumbered = renumber(first.Graph.Shape, growing, step, count)
	}
	return s, nil
}

func differing(a, b []int) (axes []int) {
	for i := range a {
		if len(a) == len(b) && a[i] != b[i] {
			axes = append(axes, i)
		}
	}
	return axes
}

// follows reports whether a job can be a later one of the same sequence.
func follows(first, job result.Job, growing []int) bool {
	shape := job.Graph.Shape
	if len(shape) != len(first.Graph.Shape) || (job.Index == nil) != (first.Index == nil) || kindOf(first) != kindOf(job) {
		return false
	} else if job.Index != nil {
		return true
	}
	for _, box := range [][]int{first.Graph.Shape, shape} {
		if slices.ContainsFunc(growing, func(axis int) bool { return box[axis] != box[growing[0]] }) {
			return false
		}
	}
	return slices.Equal(differing(first.Graph.Shape, shape), growing)
}

// kindOf describes a job but for its size, and the places of the vertices that it names.
func kindOf(job result.Job) string {
	job = job.Renamed(func(string) string { return "." })
	job.Graph.Shape = nil
	return job.String()
}

// renumber returns the words for so many boxes whose growing axes rise in steps, as in "2Lx2L --sizes 1..6".
func renumber(first, growing []int, step, count int) string {
	start := first[growing[0]]
	f := affine.Form{Slope: step, Offset: start % step}
	var axes []string
	for axis, length := range first {
		axes = append(axes, strconv.Itoa(length))
		if slices.Contains(growing, axis) {
			axes[axis] = f.Axis(affine.L)
		}
	}
	return shellescape.Quote(strings.Join(axes, "x")) + fmt.Sprintf(" --sizes %d..%d", start/step, start/step+count-1)
}

// OneValue refuses a job whose result is not one number.
func OneValue(job result.Job) error {
	if lo, hi, _ := job.Orders(math.MaxInt32); lo != hi {
		return errors.New("a b-file has one value a line: choose one order k, such as --circuits or --walks")
	}
	if job.By != "" && job.Only == "" {
		return errors.New("a b-file has one value a line: leave out --by, or give --only for the sum over some of its values")
	}
	return nil
}
