package cluster

import (
	"cmp"
	"slices"

	"github.com/hamsweep/hamsweep/sweep/internal/runs"
)

// deal gives each part to the task that has the least work so far. Those of one large group
// go first, for the others to even out. The rest go in order of key, since costly groups
// lie together.
func (s *sharedStep) deal(parts []runs.Part) {
	var total uint64
	order := make([]int, len(parts))
	for i, part := range parts {
		s.Ranges, order[i], total = append(s.Ranges, part.Range), i, total+part.Work
	}
	usual := 2 * total / uint64(len(parts))
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(max(usual, parts[b].Work), max(usual, parts[a].Work)) })
	loads := make([]uint64, s.Array.Tasks)
	s.Owners = make([]int, len(parts))
	for _, i := range order {
		s.Owners[i] = slices.Index(loads, slices.Min(loads))
		loads[s.Owners[i]] += max(1, parts[i].Work)
	}
}

// rangesOf returns the ranges of patterns of a task.
func (s *sharedStep) rangesOf(task int) (ranges []runs.Range) {
	for i, within := range s.Ranges {
		if s.Owners == nil && i%s.Array.Tasks == task || s.Owners != nil && s.Owners[i] == task {
			ranges = append(ranges, within)
		}
	}
	return ranges
}
