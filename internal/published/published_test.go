package published

import (
	"cmp"
	"math/big"
	"testing"

	"github.com/hamsweep/hamsweep/internal/instance"
)

func TestEveryRowIsASoundJobWithASourceAndOneCount(t *testing.T) {
	counts := map[string]*big.Int{}
	for _, row := range Rows() {
		if _, err := instance.New(row.Job); err != nil || row.Source == "" || cmp.Or(counts[row.Name], row.Count).Cmp(row.Count) != 0 {
			t.Errorf("%s: %v", row.Name, err)
		}
		counts[row.Name] = row.Count
	}
}
