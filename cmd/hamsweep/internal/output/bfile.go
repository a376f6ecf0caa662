package output

import (
	"errors"
	"fmt"
	"io"
	"iter"
	"math"
	"slices"
	"strings"

	"github.com/hamsweep/hamsweep/result"
)

// A bFile is the "n value" lines that the OEIS takes. n is the length of an axis.
type bFile struct {
	w     io.Writer
	axis  int
	begun bool
}

func newBFile(w io.Writer, all iter.Seq[result.Job]) (Printer, error) {
	jobs := firstTwo(all)
	axis, ok := growingAxis(all)
	if !ok {
		return nil, errors.New("--bfile writes one sequence: give one shape and --series, or boxes that grow, as in LxL --sizes 2..8 or 4x2..8")
	}
	if lo, hi, _ := jobs[0].Orders(math.MaxInt32); lo != hi {
		return nil, errors.New("a b-file has one value a line: choose one order k, such as --circuits or --walks")
	}
	if jobs[0].By != "" && jobs[0].Only == "" {
		return nil, errors.New("a b-file has one value a line: leave out --by, or give --only for the sum over some of its values")
	}
	return &bFile{w: w, axis: axis}, nil
}

// growingAxis returns the last axis of a series, or one of a family: of boxes that differ only
// in some axes, which are of one length and grow from each box to the next.
func growingAxis(all iter.Seq[result.Job]) (axis int, ok bool) {
	jobs := firstTwo(all)
	if len(jobs) == 1 {
		return len(jobs[0].Graph.Shape) - 1, jobs[0].Series
	}
	first, second := jobs[0].Graph.Shape, jobs[1].Graph.Shape
	var growing []int
	for i := range min(len(first), len(second)) {
		if first[i] != second[i] {
			growing = append(growing, i)
		}
	}
	before := 0
	for job := range all {
		if growing == nil || job.Series || job.Graph.Name != "" || len(job.Graph.Shape) != len(first) {
			return 0, false
		}
		n, member := job.Graph.Shape[growing[0]], slices.Clone(first)
		for _, i := range growing {
			member[i] = n
		}
		if n <= before || !slices.Equal(member, job.Graph.Shape) {
			return 0, false
		}
		before = n
	}
	return growing[0], true
}

func (b *bFile) Print(r result.Result) error {
	var lines strings.Builder
	if !b.begun && r.Modulus != nil {
		fmt.Fprintf(&lines, "# modulo %s\n", r.Modulus)
	}
	b.begun = true
	fmt.Fprintln(&lines, r.Job.Graph.Shape[b.axis], r.Counts[r.Counts.Orders()[0]])
	_, err := io.WriteString(b.w, lines.String())
	return err
}

// firstTwo returns so many of some jobs, if there are.
func firstTwo(jobs iter.Seq[result.Job]) (first []result.Job) {
	for job := range jobs {
		first = append(first, job)
		if len(first) == 2 {
			break
		}
	}
	return first
}
