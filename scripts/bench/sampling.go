package main

import "fmt"

// sampling compares drawing configurations with counting them.
func sampling() {
	header("A", "B", "cost of A", "cost of B", "ratio of times")
	row := func(a, argsA, b, argsB string) {
		if wanted.MatchString(a + " " + argsA) {
			x, y := sideBySide(command(a, argsA), command(b, argsB))
			fmt.Printf("| `%s %s` | `%s %s` | %s | %s | %.1f |\n", a, argsA, b, argsB, x, y, x.seconds/y.seconds)
		}
	}
	for _, c := range []struct {
		job     string
		samples int
	}{{"4x4x4 --walks --memory 256MiB", 1000}, {"4x4x4 --walks --memory 256MiB", 100000}, {"18x18 --circuits", 1000}} {
		row("sample", fmt.Sprint(c.job, " --seed 1 -n ", c.samples), "count", c.job+" --whole")
	}
	row("list", "3x3x3", "list", "3x3x3 --limit 248030")
	row("list", "3x3x3 --directed --up-to-symmetry", "list", "3x3x3")
}

// command returns another subcommand with the flags of a count.
func command(name, args string) program {
	p := count(args)
	p[1] = name
	return p
}
