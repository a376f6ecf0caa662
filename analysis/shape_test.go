package analysis

import (
	"errors"
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/hamsweep/hamsweep/lattice"
	"github.com/hamsweep/hamsweep/result"
)

func shapeOf(c result.Configuration, paths ...string) (*Report, error) {
	return Shape(func(yield func(result.Configuration, error) bool) {
		for _, path := range paths {
			c.Paths = [][]string{strings.Fields(path)}
			if !yield(c, nil) {
				return
			}
		}
	})
}

func TestShapesWorkedOutByHand(t *testing.T) {
	const hairpin, meander = "1,1 1,2 1,3 2,3 2,2 2,1", "1,1 2,1 2,2 1,2 1,3 2,3"
	ring := &lattice.Spec{Shape: []int{1, 4}, Periodic: []int{2}}
	for _, c := range []struct {
		c     result.Configuration
		paths []string
		want  string
	}{
		// Their contacts are 5 and 3 apart, and 3 and 3.
		{result.Configuration{Graph: "2x3", Chains: 1}, []string{hairpin, meander}, "[3.000000 1.000000][3.000000 2.000000][0.583333 0.083333][0.500000 0.500000]"},
		{result.Configuration{Graph: "2x3"}, []string{hairpin}, "[4.000000 ][0.500000 ]"},
		{result.Configuration{Graph: "ring", Chains: 1, Box: ring}, []string{"1,3 1,4 1,1 1,2"}, "[0.000000 ][9.000000 ][0.750000 ][1.000000 ]"},
	} {
		r, err := shapeOf(c.c, c.paths...)
		if err == nil {
			err = r.Plot(filepath.Join(t.TempDir(), "p.svg"))
		}
		if err != nil {
			t.Fatal(err)
		}
		got := ""
		for _, row := range r.Table[1:] {
			got += fmt.Sprint(row[4:])
		}
		if got != c.want {
			t.Errorf("%s: got %s", c.paths, got)
		}
	}
}

func TestShapeRefusesWhatIsNoPathOnABox(t *testing.T) {
	for path, graph := range map[string]string{"1,1 2,2": "2x2", "1,1 1,2 1,1": "2x2", "1,1 1,3": "2x2", "1,1": "2x2", "a b": "file"} {
		if _, err := shapeOf(result.Configuration{Graph: graph, Chains: 1}, path); !errors.Is(err, ErrInput) {
			t.Errorf("%s on %s: %v", path, graph, err)
		}
	}
}
