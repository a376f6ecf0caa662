package reduce

import (
	"fmt"
	"strings"
	"testing"

	"github.com/hamsweep/hamsweep/internal/instance"
	"github.com/hamsweep/hamsweep/lattice"
	"github.com/hamsweep/hamsweep/result"
)

// graph has the vertices a to z, and edges such as "ab bc".
func graph(edges string, arcs bool) lattice.Spec {
	s := lattice.Spec{Labels: strings.Split("abcdefghijklmnopqrstuvwxyz", ""), Arcs: arcs}
	for _, e := range strings.Fields(edges) {
		s.Edges = append(s.Edges, [2]int{int(e[0] - 'a'), int(e[1] - 'a')})
	}
	return s
}

func TestWhatNoConfigurationCanUseIsDropped(t *testing.T) {
	const bowTie = "ab bc ca cd de ef fd fg" // two triangles, a bridge and a leaf
	for name, c := range map[string]struct {
		job  result.Job
		want string
	}{
		"trees and bridges":    {result.Job{Graph: graph(bowTie, false), Chains: "0"}, "ab ac bc de df ef"},
		"blocks off the way":   {result.Job{Graph: graph(bowTie, false), From: "a", To: "d"}, "ab ac bc cd"},
		"but not beside loops": {result.Job{Graph: graph(bowTie, false), From: "a", To: "c", Loops: true}, "ab ac bc de df ef"},
		"beyond the length":    {result.Job{Graph: graph(bowTie, false), From: "a", MaxLength: 2}, "ab ac bc cd"},
		"far from an edge":     {result.Job{Graph: graph(bowTie, false), Chains: "0", Require: [][2]string{{"e", "f"}}}, "de df ef"},
		"nothing, if free":     {result.Job{Graph: graph(bowTie, false), Chains: "1"}, "ab ac bc cd de df ef fg"},
		"between components":   {result.Job{Graph: graph("ab bc ca cd bd de ef fd", true), Chains: "0", Directed: true}, "ab ac bc de df ef"},
	} {
		c.job.Vacancies = "any"
		in, err := instance.New(c.job)
		if err != nil {
			t.Fatal(err)
		}
		var kept []string
		for u, neighbours := range Usable(in) {
			for _, v := range neighbours {
				if u < v {
					kept = append(kept, fmt.Sprintf("%c%c", 'a'+u, 'a'+v))
				}
			}
		}
		if got := strings.Join(kept, " "); got != c.want {
			t.Errorf("%s: kept %s", name, got)
		}
	}
}
