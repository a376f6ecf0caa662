package verify

import (
	"fmt"
	"slices"
	"strings"

	"github.com/hamsweep/hamsweep/internal/affine"
	"github.com/hamsweep/hamsweep/internal/instance"
	"github.com/hamsweep/hamsweep/lattice"
	"github.com/hamsweep/hamsweep/result"
)

// A task is the results for one graph that are to be counted again, each with its recount.
type task struct {
	originals []result.Result
	recounts  []*recount
	// series names the series to which the graph belongs, if it does.
	series string
	// effort is shared by the members of that series.
	effort *effort
}

// A member is one original of a task.
type member struct {
	*task
	at int
}

func (m member) original() result.Result { return m.originals[m.at] }

// tasksOf returns a task for each group. The members of a series share their recount.
func tasksOf(groups [][]result.Result) []*task {
	var tasks []*task
	var series [][]member
	growing := map[string]int{} // the last of each kind
	for i, group := range groups {
		t := &task{originals: pool(group).recounts(), effort: new(effort)}
		tasks = append(tasks, t)
		for j, original := range t.originals {
			t.recounts = append(t.recounts, &recount{job: original.Job, longest: original})
			if len(groups)*len(t.originals) > 1 {
				t.recounts[j].folder = fmt.Sprintf("run-%d-%d", i+1, j+1)
			}
			if original.Length == 0 || original.StoredAs != "" || original.Job.Series || original.Check() != nil {
				continue
			}
			kind := kindOf(original)
			at, begun := growing[kind]
			if !begun || series[at][len(series[at])-1].original().Length >= original.Length {
				at, series = len(series), append(series, nil)
			}
			growing[kind], series[at] = at, append(series[at], member{t, j})
		}
	}
	for i, members := range series {
		share(members, fmt.Sprintf("run-series-%d", i+1))
	}
	return tasks
}

// kindOf is the same for the members of a series.
func kindOf(r result.Result) string {
	job := r.Job.Renamed(func(label string) string { return label[:strings.LastIndex(label, ",")+1] + "." })
	job.Graph.Shape = job.Graph.Shape[:len(job.Graph.Shape)-1]
	return fmt.Sprint(job, r.Modulus.Big())
}

// share gives some members one recount, if they are several and of one series.
func share(members []member, folder string) {
	if len(members) < 2 {
		return
	}
	shortest, longest := members[0].original(), members[len(members)-1].original()
	job := seriesOf(shortest, longest)
	if _, err := instance.New(job); err != nil || instance.FirstLength(job) > shortest.Length {
		return
	}
	for _, m := range members {
		if !slices.Equal(instance.Member(job, m.original().Length).Named(), m.original().Job.Named()) {
			return
		}
	}
	shared := &recount{job: job, longest: longest, folder: folder}
	name := lattice.Spec{Shape: shortest.Job.Graph.Shape}.String() + " to " + job.Name()
	for _, m := range members {
		m.recounts[m.at], m.series, m.effort = shared, name, members[0].effort
	}
}

// seriesOf takes a vertex that has moved between two members for one at the far side.
func seriesOf(shortest, longest result.Result) result.Job {
	earlier := shortest.Job.Named()
	job := longest.Job.Renamed(func(label string) string {
		moved := label != earlier[0]
		earlier = earlier[1:]
		if !moved {
			return label
		}
		_, layer := affine.Last(label)
		return label[:strings.LastIndex(label, ",")+1] + affine.Form{Slope: 1, Offset: layer - longest.Length}.Text(affine.N)
	})
	job.Series, job.Index = true, nil
	return job
}

// Summary puts the reports on the members of a series together. A count is confirmed if it is at every length.
func Summary(reports []Report) Report {
	all := Report{Graph: reports[0].Series, Confirmed: []int{}, Unconfirmed: []int{}}
	var names []string
	for _, r := range reports {
		all.Confirmed, all.Unconfirmed = append(all.Confirmed, r.Confirmed...), append(all.Unconfirmed, r.Unconfirmed...)
		all.Residues = all.Residues || r.Residues
		for _, c := range r.Checks {
			if !slices.Contains(names, c.Name) {
				names = append(names, c.Name)
			}
		}
	}
	for _, name := range names {
		all.Checks = append(all.Checks, summarize(reports, name))
	}
	all.Unconfirmed = slices.Compact(slices.Sorted(slices.Values(all.Unconfirmed)))
	all.Confirmed = slices.DeleteFunc(slices.Compact(slices.Sorted(slices.Values(all.Confirmed))), func(k int) bool { return slices.Contains(all.Unconfirmed, k) })
	return all
}

// summarize shows the first failure of a check, or else the last length at which it passed.
func summarize(reports []Report, name string) Check {
	shown, where, times := map[Outcome]Check{}, map[Outcome]string{}, map[Outcome]int{}
	for _, r := range reports {
		for _, c := range r.Checks {
			if c.Name == name && where[c.Outcome] != r.Graph {
				times[c.Outcome]++
				if c.Outcome != Failed || times[Failed] == 1 {
					shown[c.Outcome], where[c.Outcome] = c, r.Graph
				}
			}
		}
	}
	for _, outcome := range []Outcome{Failed, Passed} {
		if c, found := shown[outcome]; found {
			c.Detail = fmt.Sprintf("at %d of %d lengths; on %s: %s", times[outcome], len(reports), where[outcome], c.Detail)
			return c
		}
	}
	return shown[NotApplicable]
}
