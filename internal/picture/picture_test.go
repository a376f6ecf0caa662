package picture

import (
	"strings"
	"testing"

	"github.com/hamsweep/hamsweep/lattice"
	"github.com/hamsweep/hamsweep/result"
)

func TestACircuitIsDrawnWithItsCornersAndListedWithItsAtoms(t *testing.T) {
	board, err := NewBoard(lattice.Spec{Shape: []int{2, 2}})
	if err != nil {
		t.Fatal(err)
	}
	circuit := result.Configuration{Paths: [][]string{{"1,1", "1,2", "2,2", "2,1"}}}
	if text := board.Text(circuit, 80); strings.Count(text, "│")+strings.Count(text, "─") == 0 || !strings.Contains(text, "┌") || !strings.Contains(text, "┘") {
		t.Errorf("got\n%s", text)
	}
	var xyz strings.Builder
	if err := board.WriteXYZ(&xyz, circuit); err != nil || !strings.HasPrefix(xyz.String(), "4\n") || strings.Count(xyz.String(), "\n") != 6 {
		t.Errorf("got %q, %v", &xyz, err)
	}
}
