package instance

import (
	"testing"

	"github.com/hamsweep/hamsweep/lattice"
	"github.com/hamsweep/hamsweep/result"
)

func TestOnlyWhatTheJobCountsPassesAsPaths(t *testing.T) {
	// 0 1
	// 2 3
	// 4 5
	ladder := lattice.Spec{Shape: []int{2, 3}}
	walk := [][2]int{{0, 1}, {1, 3}, {2, 3}, {2, 4}, {4, 5}}
	for name, c := range map[string]struct {
		job   result.Job
		edges [][2]int
	}{
		"":                   {result.Job{Chains: "1"}, walk},
		"an open circuit":    {result.Job{Chains: "0"}, walk},
		"too few chains":     {result.Job{Chains: "2"}, walk},
		"a branch":           {result.Job{Chains: "1"}, [][2]int{{0, 1}, {1, 3}, {2, 3}, {3, 5}, {4, 5}}},
		"a loop beside":      {result.Job{Chains: "1"}, [][2]int{{0, 1}, {1, 3}, {2, 3}, {0, 2}, {4, 5}}},
		"a lone vertex":      {result.Job{Chains: "2"}, walk[:4]},
		"no such edge":       {result.Job{Chains: "1"}, [][2]int{{0, 1}, {1, 2}, {2, 3}, {3, 5}, {4, 5}}},
		"an edge twice":      {result.Job{Chains: "2"}, [][2]int{{0, 1}, {0, 1}, {2, 3}, {4, 5}}},
		"a forbidden edge":   {result.Job{Chains: "1", Forbid: [][2]string{{"1,1", "2,1"}}}, walk},
		"no required edge":   {result.Job{Chains: "1", Require: [][2]string{{"1,1", "1,2"}}}, walk},
		"too few vacancies":  {result.Job{Chains: "1", Vacancies: "1-2"}, walk},
		"too long":           {result.Job{Chains: "1", MaxLength: 4}, walk},
		"the empty set":      {result.Job{Loops: true, Vacancies: "any"}, nil},
		"another value":      {result.Job{Chains: "1", By: "length", Only: "4"}, walk},
		"not at a fixed end": {result.Job{From: "2,1"}, walk},
	} {
		c.job.Graph = ladder
		in, err := New(c.job)
		if err != nil {
			t.Fatal(err)
		}
		if paths, err := in.Configuration(c.edges); (err == nil) != (name == "") {
			t.Errorf("%q: %v, %v", name, paths, err)
		}
	}
}
