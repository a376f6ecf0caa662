// Package result defines what is asked of hamsweep and what it answers: the
// [Job], and the [Result] with its JSON form. docs/format.md lists the fields.
package result

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/hamsweep/hamsweep/lattice"
)

// A Job says what to count. C_k is the number of ways to cover every vertex by
// k disjoint paths of at least one edge each, and C_0 the number of
// Hamiltonian circuits. All are sets of edges, with no direction or start.
type Job struct {
	Graph lattice.Spec `json:"graph"`
	// Chains selects the orders k: "K", "A-B", "all" or "dimers". If it is
	// empty they are 0-1, or 1 if an end is fixed.
	Chains string `json:"chains,omitempty"`
	// From and To are the labels of vertices at which a walk must end.
	From string `json:"from,omitempty"`
	To   string `json:"to,omitempty"`
	// Require and Forbid list edges, by the labels of their ends, that must be
	// used and must not be.
	Require [][2]string `json:"require,omitempty"`
	Forbid  [][2]string `json:"forbid,omitempty"`
	// Series asks for a result for every length of the last axis.
	Series bool `json:"series,omitempty"`
}

const maxOrder = 1 << 20

// Orders returns the least and greatest k that the job asks for on a graph
// with the given number of vertices. An odd number has no dimer covering,
// which is reported as the first order that is too large, (V+1)/2.
func (j Job) Orders(vertices int) (lo, hi int, err error) {
	fixed := j.From != "" || j.To != ""
	switch j.Chains {
	case "":
		if fixed {
			return 1, 1, nil
		}
		return 0, 1, nil
	case "all":
		lo, hi = 0, vertices/2
	case "dimers":
		lo, hi = vertices-vertices/2, vertices-vertices/2
	default:
		first, last, isRange := strings.Cut(j.Chains, "-")
		if !isRange {
			last = first
		}
		a, errA := strconv.ParseUint(first, 10, 31)
		b, errB := strconv.ParseUint(last, 10, 31)
		if errA != nil || errB != nil || b > maxOrder {
			return 0, 0, fmt.Errorf("chains %q is not an order: give K, A-B or all, with numbers from 0 to %d", j.Chains, maxOrder)
		}
		if a > b {
			return 0, 0, fmt.Errorf("chains %s runs backwards: write %d-%d", j.Chains, b, a)
		}
		lo, hi = int(a), int(b)
	}
	if fixed && j.Chains != "1" && j.Chains != "1-1" {
		return 0, 0, fmt.Errorf("a fixed end selects walks, not chains %s: leave out the orders", j.Chains)
	}
	return lo, hi, nil
}

// String describes the job, as in "4x4x4, walks".
func (j Job) String() string {
	what, named := map[string]string{
		"": "circuits and walks", "0-1": "circuits and walks", "0": "circuits", "1": "walks", "all": "all orders", "dimers": "dimers",
	}[j.Chains]
	if !named {
		what = "chains " + j.Chains
	}
	if j.From != "" || j.To != "" {
		what = "walks"
	}
	what += j.constraints()
	if j.Series {
		what += ", series"
	}
	return j.Graph.String() + ", " + what
}

// Name names the graph with all that changes its counts, as in "4x4 without
// 1,1:1,2". Only a whole box is named by a shape.
func (j Job) Name() string {
	g := j.Graph
	name := g.String()
	first, _, _ := strings.Cut(strings.TrimSpace(g.Name), " ")
	if _, err := lattice.ParseShape(first); err == nil {
		name = "file " + name
	} else if g.Name == "" && len(g.Holes) > 0 {
		name += fmt.Sprint(" less cells ", g.Holes)
	}
	return name + j.constraints()
}

// Counted says what C_k of the job counts, as in "walks from 1,1".
func (j Job) Counted(k int) string {
	vertices, _ := j.Graph.Vertices()
	switch {
	case j.Chains == "dimers" || k > 1 && 2*k == vertices:
		return "dimers" + j.constraints()
	case k == 0:
		return "circuits" + j.constraints()
	case k == 1:
		return "walks" + j.constraints()
	}
	return "chains" + j.constraints()
}

func (j Job) constraints() (text string) {
	if j.From != "" {
		text += " from " + j.From
	}
	if j.To != "" {
		text += " to " + j.To
	}
	for _, edge := range j.Require {
		text += " with " + edge[0] + ":" + edge[1]
	}
	for _, edge := range j.Forbid {
		text += " without " + edge[0] + ":" + edge[1]
	}
	return text
}
