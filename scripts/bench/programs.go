package main

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/hamsweep/hamsweep/lattice"
	"github.com/hamsweep/hamsweep/scripts/internal/tool"
	"github.com/hamsweep/hamsweep/sweep"
)

// A program is a command line.
type program []string

func count(args string) program {
	return program{hamsweep, "count", "--quiet", "--json", "--threads", fmt.Sprint(*threads)}.with(args)
}

func (p program) with(args string) program { return slices.Concat(p, strings.Fields(args)) }

// forecast returns what plan says of a count.
func (p program) forecast() (f sweep.Forecast) {
	tool.Check(json.Unmarshal(tool.Must(exec.Command(hamsweep, append([]string{"plan"}, p[3:]...)...).Output()), &f))
	return f
}

func circuits(spec lattice.Spec) program { return on(spec, "--circuits") }

func graphArgs(spec lattice.Spec) []string {
	return tool.GraphArgs(spec, tool.Must(filepath.Abs(*work)))
}

// gg counts circuits on a square. GGCount's size is in cells.
func gg(size int, more ...string) program {
	return append(program{tool.Must(filepath.Abs(tool.Must(exec.LookPath(*ggcount)))), "-c", "-h", fmt.Sprint(size - 1)}, more...)
}

// plannedOrder returns the labels in the order in which hamsweep sweeps.
func plannedOrder(spec lattice.Spec) []string { return circuits(spec).with("--whole").forecast().Sweep }

// tdzdd counts circuits in the given order, or the graph's own. ddpaths takes
// edges as listed, and line i of its file has the later neighbours of vertex i.
func tdzdd(spec lattice.Spec, order []string) program {
	g := tool.Must(spec.Build())
	position := make([]int, g.Len())
	for v := range position {
		position[v] = v
		if order != nil {
			position[v] = slices.Index(order, g.Label(v))
		}
	}
	lines := make([]string, g.Len())
	for v, at := range position {
		var later []int
		for _, w := range g.Neighbours(v) {
			if position[w] > at {
				later = append(later, position[w]+1)
			}
		}
		slices.Sort(later)
		lines[at] = strings.Trim(fmt.Sprint(later), "[]")
	}
	file := tool.Must(filepath.Abs(filepath.Join(*work, spec.String()+".dat")))
	tool.Check(os.WriteFile(file, []byte(strings.Join(lines, "\n")), 0o666))
	return program{tool.Must(filepath.Abs(tool.Must(exec.LookPath(*ddpaths)))), "-t", "cycle", "-hamilton", "-count", "-nored", "-p", file}
}
