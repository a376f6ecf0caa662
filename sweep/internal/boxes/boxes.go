// Package boxes is the finite-lattice method (de Neef and Enting, J. Phys. A 10, 1977), which counts on an infinite lattice by counting in boxes.
//
// Let g(a) be the number of configurations, up to translation, whose bounding box has the sides a. A box with the sides w holds
// F(w) = sum over a of g(a) prod (w_i - a_i + 1) of them, so g is the second difference of F along every axis. Summed over all the bounding
// boxes that the length allows, those differences cancel but for the boxes near the edge of that range.
package boxes

import (
	"maps"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/stat/combin"

	"github.com/hamsweep/hamsweep/internal/units"
	"github.com/hamsweep/hamsweep/lattice"
	"github.com/hamsweep/hamsweep/result"
)

// Name is the name of the method, as results give it.
const Name = "finite-lattice"

// A Term is a job on a box, of one number of chains. Its counts are multiplied by Times and added to the sum.
type Term struct {
	Job    result.Job
	Chains int
	Times  int64
}

// mostBoxes bounds the bounding boxes that are gone through.
const mostBoxes = 1 << 16

// Terms returns the terms of a job on an infinite lattice, the smallest first, or nil if there are too many. Stored runs depend
// on their order.
func Terms(job result.Job) (terms []Term) {
	lo, hi, _ := job.Orders(0) // the job has been checked
	for chains := lo; chains <= hi; chains++ {
		times := coefficients(job, chains)
		if times == nil {
			return nil
		}
		for _, key := range slices.Sorted(maps.Keys(times)) {
			shape, _ := lattice.ParseShape(key)
			for _, site := range job.Graph.UnitCell() {
				t := Term{job, chains, times[key]}
				t.Job.Chains, t.Job.Graph, t.Job.Index = strconv.Itoa(chains), boxAt(job.Graph, shape, site), nil
				terms = append(terms, t)
			}
		}
	}
	slices.SortStableFunc(terms, func(a, b Term) int { return a.crossSection() - b.crossSection() })
	return terms
}

func (t Term) crossSection() int {
	vertices, _ := t.Job.Graph.Vertices()
	return vertices / slices.Max(t.Job.Graph.Shape)
}

// Over returns the number by which the sum of the terms of some number of chains is divided. Directed walks are only those from the origin.
func Over(job result.Job, chains int) int64 {
	if job.Directed && chains == 1 {
		return int64(len(job.Graph.UnitCell()))
	}
	return 1
}

// coefficients returns how many times each box is added, by its shape.
func coefficients(job result.Job, chains int) map[string]int64 {
	spec, steps := job.Graph, job.MaxLength
	if chains == 0 { // a circuit goes every way twice
		steps /= 2
	}
	longest, axes := float64(steps)*float64(spec.Traits().Reach), spec.Infinite
	if math.Pow(3*(longest+1), float64(axes)) > 27*mostBoxes {
		return nil
	}
	times := map[string]int64{}
	for _, spans := range combin.Cartesian(slices.Repeat([]int{int(longest) + 1}, axes)) {
		sum := 0
		for _, span := range spans {
			sum += span
		}
		if sum <= steps*spec.LongestStep() {
			addDifferences(times, spans, spec.Traits().AxesAlike)
		}
	}
	maps.DeleteFunc(times, func(_ string, n int64) bool { return n == 0 })
	return times
}

// addDifferences adds the boxes whose counts give g for a bounding box that spans spans[i] edges along axis i.
func addDifferences(times map[string]int64, spans []int, axesAlike bool) {
	secondDifference := [3]int64{1, -2, 1}
	for _, less := range combin.Cartesian(slices.Repeat([]int{len(secondDifference)}, len(spans))) {
		shape, coefficient := make([]int, len(spans)), int64(1)
		for axis, span := range spans {
			shape[axis] = span + 1 - less[axis]
			coefficient *= secondDifference[less[axis]]
		}
		if axesAlike {
			slices.Sort(shape)
		}
		if slices.Min(shape) > 0 {
			times[units.Join(shape, "x")] += coefficient
		}
	}
}

// boxAt returns a box of a plane lattice whose first corner is at a site of the unit cell. The cells before that are holes.
func boxAt(infinite lattice.Spec, shape, site []int) lattice.Spec {
	box := lattice.Spec{Lattice: infinite.Lattice, Shape: slices.Clone(shape)}
	if slices.Max(site) == 0 {
		return box
	}
	box.Shape[0] += site[0]
	box.Shape[1] += site[1]
	for cell := range box.Shape[0] * box.Shape[1] {
		if cell%box.Shape[0] < site[0] || cell/box.Shape[0] < site[1] {
			box.Holes = append(box.Holes, cell)
		}
	}
	return box
}
