package main

import (
	"fmt"
	"log"
	"maps"
	"slices"

	"github.com/hamsweep/hamsweep/internal/units"
)

// caps runs varied jobs at their floors, and compares them with the forecasts.
func caps() {
	header("job", "uncapped", "CPU time at the floor, over uncapped", "memory, of the floor", "disk", "disk over forecast", "time over forecast")
	jobs := map[string]program{}
	for _, job := range []string{
		"4x4x4 --walks", "16x16 --walks", "19x20 --circuits", "13x13 --chains 0-3", "5x5x6 --dimers",
		"11x11 --chains all", "3x4x4 --chains all", "7x70 --chains all", "3x3x14 --chains all",
		"13x13 --lattice triangular --circuits", "11x11 --lattice king --circuits",
	} {
		jobs["`"+job+"`"] = count(job)
	}
	for _, name := range slices.Sorted(maps.Keys(jobs)) {
		if !wanted.MatchString(name) {
			continue
		}
		floor := jobs[name].forecast().LeastMemory
		capped := jobs[name].with(fmt.Sprintf("--memory %dMiB", floor>>20))
		f := capped.forecast()
		a, b := sameCount(jobs[name], capped)
		fmt.Printf("| %s | %.1f s | %.1f | %d of %d MiB | %s | %.2f | %.2f |\n", name, a.seconds, b.cpu/a.cpu, b.memory>>20, floor>>20,
			units.Bytes(float64(b.cost.PeakDisk)), float64(b.cost.PeakDisk)/f.Disk, b.seconds/f.SecondsHere)
	}
}

// diskCaps runs each job with no cap on the disk, and then under caps a little above and a little below what it took.
func diskCaps() {
	header("job", "CPU time with no cap", "disk", "ratio under 1.25 times that disk", "under 0.8 times")
	for _, job := range []string{
		"19x20 --circuits --memory 64MiB", "17x17 --walks --memory 128MiB", "4x4x5 --walks --memory 128MiB", "4x4x6 --circuits --memory 128MiB",
		"8x8 --lattice knight --circuits --memory 64MiB", "8x8 --periodic all --walks --memory 64MiB",
		"13x13 --pair 1,1:13,13 --pair 3,11:11,3 --pair 5,5:9,8 --vacancies any --memory 64MiB",
	} {
		if !wanted.MatchString(job) {
			continue
		}
		free := count(job).measure()
		fmt.Printf("| `%s` | %.1f s | %s |", job, free.cpu, units.Bytes(float64(free.cost.PeakDisk)))
		for _, share := range []float64{1.25, 0.8} {
			limit := int64(share * float64(free.cost.PeakDisk))
			capped := count(fmt.Sprint(job, " --disk ", limit)).measure()
			if capped.count != free.count || capped.cost.PeakDisk > limit {
				log.Fatalf("%s under %d bytes counted %s in %d, and %s with no cap", job, limit, capped.count, capped.cost.PeakDisk, free.count)
			}
			fmt.Printf(" %.2f |", capped.cpu/free.cpu)
		}
		fmt.Println()
	}
}

// manyThreads runs jobs on two threads and on a workstation's number.
func manyThreads() {
	header("job", "threads", "CPU time", "over that of 2 threads", "parallelism")
	for _, c := range []struct {
		job     string
		threads int
	}{{"3x6x6 --circuits --memory 16GiB --whole", 64}, {"22x22 --circuits --memory 4GiB", 32}, {"4x4x5 --walks --memory 2GiB", 32}} {
		if wanted.MatchString(c.job) {
			a, b := sameCount(count(c.job+" --threads 2"), count(fmt.Sprint(c.job, " --threads ", c.threads)))
			fmt.Printf("| `%s` | %d | %.0f s | %.2f | %.0f |\n", c.job, c.threads, b.cpu, b.cpu/a.cpu, b.parallelism)
		}
	}
}

func sameCount(first, second program) (a, b measurement) {
	if a, b = sideBySide(first, second); a.count != b.count {
		log.Fatalf("%v counted %s, and %v counted %s", first, a.count, second, b.count)
	}
	return a, b
}
