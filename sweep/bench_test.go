package sweep

import (
	"math/big"
	"testing"

	"github.com/hamsweep/hamsweep/lattice"
	"github.com/hamsweep/hamsweep/result"
)

// BenchmarkCount is for profiling: go test ./sweep -run - -bench Count/4x4x4 -cpuprofile cpu.prof
func BenchmarkCount(b *testing.B) {
	for _, c := range []struct {
		name string
		job  result.Job
		o    Options
	}{
		{"4x4x4-circuits", box("0", 4, 4, 4), Options{}},
		{"4x4x4-walks", box("1", 4, 4, 4), Options{}},
		{"4x4x5-walks", box("1", 4, 4, 5), Options{}},
		{"4x4x4-capped", box("1", 4, 4, 4), Options{Memory: 128 << 20}},
		{"18x18-exact", box("0", 18, 18), Options{}},
		{"18x18-modular", box("0", 18, 18), Options{Modulus: big.NewInt(1<<63 - 25)}},
		{"16x16-walks", box("1", 16, 16), Options{}},
		{"11x11-all", box("all", 11, 11), Options{}},
		{"3x4x4-all", box("all", 3, 4, 4), Options{}},
		{"7x8-knight", result.Job{Graph: lattice.Spec{Shape: []int{7, 8}, Lattice: "knight"}, Chains: "0"}, Options{}},
		{"8x8-knight", result.Job{Graph: lattice.Spec{Shape: []int{8, 8}, Lattice: "knight"}, Chains: "0"}, Options{}},
		{"19x19-cycles", result.Job{Graph: square(19), Chains: "0", Vacancies: "any"}, Options{}},
		{"19x19-paths", result.Job{Graph: square(19), From: "1,1", To: "19,19", Vacancies: "any"}, Options{Memory: 350 << 20, OwnProcess: true}},
	} {
		b.Run(c.name, func(b *testing.B) {
			var states uint64
			for b.Loop() {
				c.o.Dir = b.TempDir()
				results, err := Count(b.Context(), c.job, c.o)
				if err != nil {
					b.Fatal(err)
				}
				states += results[0].States
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(states), "ns/state")
		})
	}
}
