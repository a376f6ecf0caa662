package instance

import (
	"errors"
	"fmt"
	"iter"
	"slices"
	"strconv"

	"github.com/hamsweep/hamsweep/internal/affine"
	"github.com/hamsweep/hamsweep/lattice"
	"github.com/hamsweep/hamsweep/result"
)

var errWrapsLast = errors.New("a series grows along the last axis, which cannot be periodic: put another axis last, or list the shapes")

// Length returns the length of the last axis of a job on a box.
func Length(job result.Job) int { return job.Graph.Shape[len(job.Graph.Shape)-1] }

// Member returns the job of a series at one length.
func Member(job result.Job, length int) result.Job {
	last := len(job.Graph.Shape) - 1
	job.Series, job.Graph.Shape = false, slices.Clone(job.Graph.Shape)
	job.Graph.Shape[last] = length
	return job.Renamed(func(label string) string {
		return affine.Rewrite(label, affine.N, func(axis int, f affine.Form) string {
			if axis != last || f.Slope != 1 { // which then names no vertex
				return f.Text(affine.N)
			}
			return strconv.Itoa(f.At(length))
		})
	})
}

// Depths returns within how many layers of each side of a series the vertices lie that it names.
func Depths(job result.Job) (near, far int) {
	for _, label := range job.Places() {
		form, layer := affine.Last(label)
		near = max(near, layer)
		if form.Slope > 0 {
			far = max(far, 1, 1-form.Offset)
		}
	}
	return near, far
}

// FirstLength returns the least from which a series can be asked at every length up to its own. Shorter ones lack a
// vertex that it names, or have two of its names for one.
func FirstLength(job result.Job) int {
	near, far := Depths(job)
	first := min(max(1, near+far), Length(job))
	for first > 1 {
		if _, err := New(Member(job, first-1)); err != nil {
			break
		}
		first--
	}
	return first
}

// Members yields the jobs that a job's results answer: itself, or the members of a series from its first length.
func Members(job result.Job) iter.Seq[result.Job] {
	return func(yield func(result.Job) bool) {
		if !job.Series {
			yield(job)
			return
		}
		for length := FirstLength(job); length <= Length(job); length++ {
			if !yield(Member(job, length)) {
				return
			}
		}
	}
}

// A FarSide is what a series asks of the last layers of each of its members. The instance is then their trunk: a
// member so long that those layers lie beyond all the others.
type FarSide struct {
	// First and Last are the lengths of the series, and Depth the layers that the trunk has beyond.
	First, Last, Depth int
	// Barred are the directions of edges in those layers that the job rules out.
	Barred [][2]int
}

func newTrunk(job result.Job) (*Instance, error) {
	if slices.Contains(job.Graph.Periodic, len(job.Graph.Shape)) {
		return nil, errWrapsLast
	}
	for _, edge := range slices.Concat(job.Require, job.Forbid) {
		a, _ := affine.Last(edge[0])
		b, _ := affine.Last(edge[1])
		if a.Slope != b.Slope {
			return nil, fmt.Errorf("%s:%s is not an edge at every length: count both its ends from the same side", edge[0], edge[1])
		}
	}
	for _, label := range job.Named() {
		corners := lattice.Corners(label)
		first, _ := affine.Last(corners[0])
		if last, _ := affine.Last(corners[1]); first.Slope != last.Slope {
			return nil, fmt.Errorf("%s grows with the series: count both ends of its range from the same side, or give a range of shapes such as 6x2..20", label)
		}
	}
	if _, err := New(Member(job, Length(job))); err != nil {
		return nil, err
	}
	far := &FarSide{First: FirstLength(job), Last: Length(job)}
	_, far.Depth = Depths(job)
	var in *Instance
	for beyond := job.Graph.Traits().Period - 1; beyond >= 0; beyond-- { // the edges repeat after a period
		var err error
		if in, err = New(Member(job, far.Last+far.Depth+beyond)); err != nil {
			return nil, fmt.Errorf("a series must name a far side that it has at every length, but %w", err)
		}
	}
	firstFar := len(in.Adj) / (far.Last + far.Depth) * far.Last
	for arc := range in.barred {
		if arc[0] >= firstFar {
			far.Barred = append(far.Barred, arc)
		}
	}
	in.Job, in.Far = job, far
	return in, nil
}

// Shape returns the shape of the graph that is swept, if it is a box.
func (in *Instance) Shape() []int {
	if in.Far == nil {
		return in.Job.Graph.Shape
	}
	return Member(in.Job, in.Far.Last+in.Far.Depth).Graph.Shape
}
