package result

import "github.com/hamsweep/hamsweep/lattice"

// A Configuration is one of the things that a job counts.
type Configuration struct {
	Graph string `json:"graph"`
	// Chains is k, which is 0 for a circuit.
	Chains int `json:"chains"`
	// Counted says what it is one of, as [Job.Counted] does.
	Counted string `json:"counted,omitempty"`
	// Paths has the labels of each path's vertices, in order. Those after the first k are closed:
	// a circuit, or loops. They do not repeat their first vertex.
	Paths [][]string `json:"paths"`
	// Directed is set if the paths have directions, in which they are then listed.
	Directed bool `json:"directed,omitempty"`
	// By is the job's statistic, if it has one, and Value what that is for this configuration.
	By    string `json:"by,omitempty"`
	Value *int   `json:"value,omitempty"`
	// Number is its place among all, from 0. It depends on the order of the sweep. A weighed sample has none.
	Number *Number `json:"number,omitempty"`
	// Seed is set in a sample, and Draw is then its place among the samples of that seed, from 1.
	Seed *uint64 `json:"seed,omitempty,string"`
	Draw int     `json:"draw,omitempty"`
	// Contacts, if they are asked for, are the pairs of neighbours that it does not join, by their places in
	// Paths. Those count from 1, and on from each path to the next.
	Contacts [][2]int `json:"contacts,omitzero"`
	// Completes is set in the last of a list: it is the length of the whole list.
	Completes *Number `json:"completes,omitempty"`
	// Box is the lattice of a box or a board, without its holes. The labels are then coordinates.
	Box *lattice.Spec `json:"box,omitempty"`
}
