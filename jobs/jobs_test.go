package jobs

import (
	"cmp"
	"strings"
	"testing"

	"github.com/hamsweep/hamsweep/result"
)

func TestShapesAndFilesShareWhatTheMakerHas(t *testing.T) {
	var made []string
	add := func(job result.Job) error {
		made = append(made, job.String())
		return nil
	}
	family := Maker{Base: result.Job{From: "1,1", To: "L,N"}, Sizes: []int{2, 3}, Lattice: "King"}
	file := Maker{Base: result.Job{Chains: "0"}, Forbid: []string{"a:b"}}
	err := cmp.Or(family.Shapes("Lx2L", add), file.Graphs("f", strings.NewReader("from,to\na,b\n"), add))
	if want := "2x4 king, walks from 1,1 to 2,4; 3x6 king, walks from 1,1 to 3,6; f, circuits without a:b"; err != nil || strings.Join(made, "; ") != want {
		t.Errorf("got %q, %v", made, err)
	}
	if strips, err := (Maker{}).Strips("3..4x(2N+1)"); err != nil || len(strips) != 2 || strips[1].Stride != 2 || strips[1].Offset != 1 {
		t.Errorf("got %+v, %v", strips, err)
	}
}
