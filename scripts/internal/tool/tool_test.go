package tool

import (
	"os"
	"strings"
	"testing"

	"github.com/hamsweep/hamsweep/lattice"
)

func TestABoxIsNamedByFlagsAndABoardByItsDrawing(t *testing.T) {
	dir := t.TempDir()
	if got := GraphArgs(lattice.Spec{Shape: []int{4, 6}, Lattice: "king", Periodic: []int{1, 2}}, dir); strings.Join(got, " ") != "4x6 --lattice king --periodic 1,2" {
		t.Errorf("got %q", got)
	}
	args := GraphArgs(lattice.Spec{Name: "b", Shape: []int{2, 3}, Holes: []int{3}}, dir)
	if drawn, _ := os.ReadFile(args[1]); string(drawn) != "...\n.#.\n" {
		t.Errorf("got %q", drawn)
	}
}
