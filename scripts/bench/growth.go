package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/hamsweep/hamsweep/scripts/internal/tool"
)

// growth times work that must cost no more than its input grows, at a usual size and at ten times that.
func growth() {
	header("job", "usual size", "CPU time", "at ten times the size", "ratio")
	for _, c := range []struct {
		name string
		size int
		at   func(size int) program
	}{
		{"`verify --quick` of a series of circuits, by its lengths", 1000, func(size int) program { return quickVerify("--circuits", size) }},
		{"the same of walks between fixed ends", 1000, func(size int) program { return quickVerify("--from 1,1 --to 4,N", size) }},
		{"`plan` of a wheel, by its vertices", 6000, planWheel},
		{"the same, ten times as large", 60000, planWheel},
	} {
		if wanted.MatchString(c.name) {
			usual, larger := sideBySide(c.at(c.size), c.at(10*c.size))
			fmt.Printf("| %s | %d | %.2f s | %.1f s | %.1f |\n", c.name, c.size, usual.cpu, larger.cpu, larger.cpu/usual.cpu)
		}
	}
}

// quickVerify counts a series of width 4 modulo a prime, so that its terms do not grow, and returns the check of it.
func quickVerify(rule string, lengths int) program {
	series := count(fmt.Sprintf("4x%d --series --modulus 2^61-1 %s", lengths, rule)).measure().output
	file := fmt.Sprintf("series-%d.json", lengths)
	tool.Check(os.WriteFile(filepath.Join(*work, file), []byte(series), 0o666))
	return program{hamsweep, "verify", "--quick", file}
}

func planWheel(spokes int) program {
	var edges strings.Builder
	for v := 1; v <= spokes; v++ {
		fmt.Fprintf(&edges, "0 %d\n%d %d\n", v, v, v%spokes+1)
	}
	file := fmt.Sprint("wheel-", spokes)
	tool.Check(os.WriteFile(filepath.Join(*work, file), []byte(edges.String()), 0o666))
	return program{hamsweep, "plan", "--graph", file}
}
