package main

import (
	"fmt"
	"slices"

	"github.com/hamsweep/hamsweep/lattice"
)

// files compares boxes as shuffled lists of edges with their shapes.
func files() {
	header("job", "CPU time as a shape", "as a shuffled list of edges")
	for _, c := range []struct {
		box  lattice.Spec
		what string
	}{
		{lattice.Spec{Shape: []int{20, 20}}, "--circuits"}, {lattice.Spec{Shape: []int{17, 17}}, "--walks"},
		{lattice.Spec{Shape: []int{4, 4, 5}}, "--walks"}, {lattice.Spec{Shape: []int{18, 18}, Periodic: []int{1}}, "--circuits"},
	} {
		if name := c.box.String() + ", " + c.what[2:]; wanted.MatchString(name) {
			a, b := sameCount(on(c.box, c.what), on(shuffled(c.box), c.what))
			fmt.Printf("| %s | %.1f s | %.1f s |\n", name, a.cpu, b.cpu)
		}
	}
}

func on(graph lattice.Spec, what string) program { return append(count(what), graphArgs(graph)...) }

// A namedJob is a row of a table.
type namedJob struct {
	name string
	program
}

func namedJobs(lines []string, graphs ...lattice.Spec) (jobs []namedJob) {
	for _, line := range lines {
		jobs = append(jobs, namedJob{"`" + line + "`", count(line)})
	}
	for _, graph := range graphs {
		jobs = append(jobs, namedJob{graph.String() + ", circuits", circuits(graph)})
	}
	return slices.DeleteFunc(jobs, func(job namedJob) bool { return !wanted.MatchString(job.name) })
}

// forecasts runs jobs that are not plane boxes in little memory, and compares them with their plans.
func forecasts() {
	header("job", "forecast", "time", "states over forecast", "disk over forecast", "time over forecast")
	for _, job := range namedJobs([]string{
		"8x8 --lattice knight --circuits", "7x8 --lattice knight --walks", "8x9 --lattice knight --circuits",
		"8x8 --periodic all --walks", "9x9 --periodic all --circuits", "9x10 --periodic all --circuits",
	}, regular(3, 130), regular(3, 136), regular(4, 66), withDiagonals(14), triangulation(220), shuffled(lattice.Spec{Shape: []int{19, 20}})) {
		capped := job.with(fmt.Sprintf("--memory %dMiB", 16+job.forecast().LeastMemory>>20))
		f, m := capped.forecast(), capped.measure()
		basis := "formula"
		if f.Measured {
			basis = "measured"
		}
		fmt.Printf("| %s | %s | %.1f s | %.2f | %.2f | %.2f |\n", job.name, basis, m.seconds,
			float64(m.cost.States)/f.TotalStates, float64(m.cost.PeakDisk)/f.Disk, m.seconds/f.SecondsHere)
	}
}
