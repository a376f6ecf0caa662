package main

import (
	"fmt"
	"log"
	"os/exec"
	"regexp"

	"github.com/hamsweep/hamsweep/internal/published"
	"github.com/hamsweep/hamsweep/lattice"
)

var cube = lattice.Spec{Shape: []int{4, 4, 4}}

// peers compares hamsweep with other programs.
func peers() {
	header("job", "peer", "its cost", "hamsweep's", "times as fast")
	row := func(job, peer, path string, pair func() (theirs, ours program)) {
		if !wanted.MatchString(job + " " + peer) {
			return
		}
		if _, err := exec.LookPath(path); err != nil {
			fmt.Printf("| %s | %s | skipped: the peer is absent | | |\n", job, peer)
			return
		}
		a, b := sideBySide(pair())
		if !regexp.MustCompile(`\b` + b.count + `\b`).MatchString(a.output) {
			log.Fatalf("%s: hamsweep counted %s, and %s printed %s", job, b.count, peer, a.output)
		}
		fmt.Printf("| %s | %s | %s | %s | %.1f |\n", job, peer, a, b, a.seconds/b.seconds)
	}
	for _, graph := range []lattice.Spec{
		cube, {Shape: []int{8, 8}, Periodic: []int{1, 2}}, {Shape: []int{6, 8}, Lattice: "knight"}, regular(3, 100), regular(3, 110), regular(3, 120),
	} {
		row(graph.String()+" circuits", "ddpaths, same whole sweep", *ddpaths, func() (a, b program) { return tdzdd(graph, plannedOrder(graph)), circuits(graph).with("--whole") })
	}
	row("14x14 circuits, from a shuffled edge list", "ddpaths, row order", *ddpaths, func() (a, b program) {
		square := lattice.Spec{Shape: []int{14, 14}}
		return tdzdd(square, nil), circuits(shuffled(square))
	})
	for _, size := range []int{18, 20} {
		name, job := fmt.Sprintf("%dx%[1]d circuits", size), fmt.Sprintf("%dx%[1]d --circuits", size)
		row(name, "GGCount", *ggcount, func() (a, b program) { return gg(size), count(job) })
		row(name+" modulo 2^63-25", "GGCount", *ggcount, func() (a, b program) {
			return gg(size, fmt.Sprint("%", 1<<63-25)), count(job + " --modulus 2^63-25")
		})
	}
}

// scaling compares hamsweep with itself on another job or machine.
func scaling() {
	header("A / B", "A", "B", "ratio of times")
	row := func(name string, first, second program) {
		if wanted.MatchString(name) {
			a, b := sideBySide(first, second)
			fmt.Printf("| %s | %s | %s | %.2f |\n", name, a, b, a.seconds/b.seconds)
		}
	}
	row("4x4x4 walks: 1 thread / 2", count("4x4x4 --walks --threads 1"), count("4x4x4 --walks --threads 2"))
	for _, job := range []string{"20x20 --circuits", "17x17 --walks", "11x11 --chains all", "4x4x5 --walks"} {
		row("`"+job+"`: `--whole` / with symmetry", count(job+" --whole"), count(job))
	}
	row("4x4x5 walks: 128 MiB / uncapped", count("4x4x5 --walks --memory 128MiB"), count("4x4x5 --walks"))
	row("20x20 circuits: 128 MiB / uncapped", count("20x20 --circuits --memory 128MiB"), count("20x20 --circuits"))
	for _, job := range []string{"18x18 --circuits", "4x4x4 --walks"} {
		row("`"+job+"`: `--up-to-symmetry` / plain", count(job+" --up-to-symmetry"), count(job))
	}
	row("8x200 walks from 1,1, as a series: to the far side / to a near corner", count("8x200 --series --from 1,1 --to 8,N"), count("8x200 --series --from 1,1 --to 8,1"))
	row("6x2000 / 6x200", count("6x2000"), count("6x200"))
	row("circuits of width 10: the recurrence / 700 exact terms", command("recurrence", "10xN --circuits"), count("10x700 --circuits --series"))
	sums := published.SquareSum(75)
	sums.Name = "square-sum-75"
	row("square-sum graph on 1 to 75: walks / circuits", append(count("--walks"), graphArgs(sums)...), circuits(sums))
	if *large {
		row("circuits: 4x5x5 / 4x4x4", count("4x5x5 --circuits --memory 4GiB"), count("4x4x4 --circuits"))
	}
}
