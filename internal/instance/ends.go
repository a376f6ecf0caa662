package instance

import (
	"fmt"
	"slices"

	"github.com/hamsweep/hamsweep/internal/textfile"
)

// findEnds resolves the fixed ends and the pairs.
func (in *Instance) findEnds() error {
	for _, pair := range in.Job.Pairs {
		if pair[0] == "" || pair[1] == "" {
			return fmt.Errorf("the pair %s:%s lacks an end: name two vertices", pair[0], pair[1])
		}
	}
	for _, labels := range append([][2]string{{in.Job.From, in.Job.To}}, in.Job.Pairs...) {
		if labels == [2]string{} {
			continue
		}
		if err := in.addRoute(labels); err != nil {
			return err
		}
	}
	slices.Sort(in.Ends)
	slices.SortFunc(in.Pairs, func(a, b [2]int) int { return a[0] - b[0] })
	return nil
}

// addRoute resolves the start and the finish of one path, of which one may be empty.
func (in *Instance) addRoute(labels [2]string) (err error) {
	var route [2][]int
	var fixed []int
	for side, list := range []*[]int{&in.Starts, &in.Finishes} {
		if labels[side] == "" {
			continue
		} else if route[side], err = in.findSet(labels[side]); err != nil {
			return err
		}
		switch v := route[side][0]; {
		case len(route[side]) > 1 && len(in.Job.Pairs) > 0:
			return fmt.Errorf("%s is a set of vertices, which may be an end of a lone path: name one vertex, or leave out --pair", labels[side])
		case len(route[side]) > 1:
		case slices.Contains(fixed, v):
			return fmt.Errorf("a walk cannot have both ends at %s: count circuits, or name two vertices", labels[side])
		case slices.Contains(in.Ends, v):
			return fmt.Errorf("two paths cannot both end at %s, since they are disjoint: name each vertex once", labels[side])
		default:
			fixed, *list = append(fixed, v), append(*list, v)
		}
	}
	in.routes, in.Ends = append(in.routes, route), append(in.Ends, fixed...)
	if len(fixed) == 2 {
		in.Pairs = append(in.Pairs, [2]int{slices.Min(fixed), slices.Max(fixed)})
	} else if max(len(route[0]), len(route[1])) > 1 {
		in.Sides = route
	}
	return nil
}

func (in *Instance) findVisits() error {
	for _, label := range in.Job.Visit {
		set, err := in.findSet(label)
		if err != nil {
			return err
		}
		in.Visits = append(in.Visits, set...)
	}
	slices.Sort(in.Visits)
	in.Visits = slices.Compact(in.Visits)
	return nil
}

// Routes returns, for each path that the job names, the vertices at which it may start and those at which it may finish. A free end has nil.
func (in *Instance) Routes() [][2][]int { return in.routes }

// HasSides reports whether From or To is a set.
func (in *Instance) HasSides() bool { return in.Sides[0] != nil || in.Sides[1] != nil }

// Joins reports whether a path may start at one vertex and finish at another, as far as the Sides say.
func (in *Instance) Joins(start, finish int) bool {
	return (in.Sides[0] == nil || slices.Contains(in.Sides[0], start)) && (in.Sides[1] == nil || slices.Contains(in.Sides[1], finish))
}

// MustVisit returns the Visits and the ends of the required edges.
func (in *Instance) MustVisit() []int {
	vertices := slices.Clone(in.Visits)
	for _, e := range in.Required {
		vertices = append(vertices, e[:]...)
	}
	return vertices
}

func (in *Instance) find(label string) (int, error) { return in.Graph.Find(textfile.Compose(label)) }

func (in *Instance) findSet(text string) ([]int, error) {
	return in.Graph.FindSet(textfile.Compose(text))
}
