package main

import (
	"fmt"
	"path/filepath"
	"slices"

	"github.com/hamsweep/hamsweep/scripts/internal/tool"
)

// sinceRelease compares hamsweep with an earlier release of itself.
func sinceRelease() {
	header("job", "the release", "this checkout", "times as fast")
	jobs := namedJobs([]string{
		"20x20 --circuits", "4x4x5 --walks --memory 256MiB", "11x11 --chains all",
		"8x8 --lattice knight --circuits", "7x8 --lattice knight --walks", "8x9 --lattice knight --circuits",
		"9x9 --periodic all --circuits", "9x10 --periodic all --circuits", "8x8 --periodic all --walks",
	}, regular(3, 130), withDiagonals(15), triangulation(200), triangulation(220))
	if name := "a file of 10,000 graphs of 12 vertices"; wanted.MatchString(name) {
		jobs = append(jobs, namedJob{name, append(count("--graph"), smallGraphs(10000))})
	}
	for _, job := range jobs {
		if *release == "" {
			fmt.Printf("| %s | skipped: the release is absent | | |\n", job.name)
			continue
		}
		earlier := slices.Clone(job.program)
		earlier[0] = tool.Must(filepath.Abs(*release))
		a, b := sameCount(earlier, job.program)
		fmt.Printf("| %s | %.1f s | %.1f s | %.2f |\n", job.name, a.seconds, b.seconds, a.seconds/b.seconds)
	}
}
