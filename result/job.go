// Package result defines what is asked of hamsweep and what it answers: the
// [Job], and the [Result] with its JSON form. docs/format.md lists the fields.
package result

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/hamsweep/hamsweep/internal/interval"
	"github.com/hamsweep/hamsweep/lattice"
)

// A Job says what to count. C_k is the number of ways to cover every vertex by
// k disjoint paths of at least one edge each, and C_0 the number of
// Hamiltonian circuits. All are sets of edges, with no start, and unless Directed is set no direction.
// The members from Vacancies on change the rule, and combine with all the others.
//
// On an infinite lattice, one path or circuit of bounded length is counted up to translation. Directed walks are those from the origin.
type Job struct {
	Graph lattice.Spec `json:"graph"`
	// Chains selects the orders k: "K", "A-B", "all" or "dimers". If it is
	// empty they are 0-1, or 1 if an end is fixed.
	Chains string `json:"chains,omitempty"`
	// From and To are the labels of vertices at which a walk must end. Either may be a set, as [lattice.Graph.FindSet] reads them.
	From string `json:"from,omitempty"`
	To   string `json:"to,omitempty"`
	// Require and Forbid list edges, by the labels of their ends, that must be
	// used and must not be.
	Require [][2]string `json:"require,omitempty"`
	Forbid  [][2]string `json:"forbid,omitempty"`
	// Visit lists vertices, or sets of them, that may not be left out.
	Visit []string `json:"visit,omitempty"`
	// Series asks for a result for every length of the last axis. The last coordinate of a vertex may then be
	// "N" for that length, or "N-1" and so on.
	Series bool `json:"series,omitempty"`
	// Index, if set, is the job's n in a sequence such as the boxes 2n x 2n. It changes no count.
	Index *Number `json:"index,omitempty"`

	// Vacancies is how many vertices are left out: "N", "A-B" or "any". The counts are summed
	// over them, and the empty set is never counted.
	Vacancies string `json:"vacancies,omitempty"`
	// MaxLength, unless it is 0, is the most edges. Vacancies is then "any" by default.
	MaxLength int `json:"max_length,omitempty"`
	// MinLength is the fewest edges. It needs a MaxLength.
	MinLength int `json:"min_length,omitempty"`
	// Pairs lists the ends, by their labels, of paths that join just those two. From and To are then the
	// ends of one more. The default k is the number of these paths.
	Pairs [][2]string `json:"pairs,omitempty"`
	// Loops allows any number of closed loops beside the k paths. The default k is then 0,
	// unless an end is fixed.
	Loops bool `json:"loops,omitempty"`
	// By names one of [Statistics], by which each count is split. Only keeps just some of its
	// values: "N" or "A-B".
	By   string `json:"by,omitempty"`
	Only string `json:"only,omitempty"`
	// Directed gives each path and loop a direction, which the edges of a directed graph must have too. From, and
	// the first of each pair, is then where a path starts, and Require and Forbid name arcs. A loop has three vertices or more, unless it is one of the graph's TwoCycles.
	Directed bool `json:"directed,omitempty"`
	// UpToSymmetry counts circuits or walks as one if a rotation or reflection of the box or board takes one to the other.
	// Of the other members it combines only with Chains and Directed.
	UpToSymmetry bool `json:"up_to_symmetry,omitempty"`
	// Weigh gives each unit of some [Statistics] a Boltzmann weight, such as "3/7" or "0.5". WeighEdges gives each edge its
	// factor in the graph. Each configuration then counts as the product of its weights.
	Weigh      map[string]string `json:"weigh,omitempty"`
	WeighEdges bool              `json:"weigh_edges,omitempty"`
}

// The statistics by which a count can be split.
const (
	ByLength = "length" // the number of edges
	ByBends  = "bends"  // the number of vertices of a box at which a path changes direction
	ByLoops  = "loops"  // the number of closed loops
	ByWeight = "weight" // the sum of the weights of the edges
	// ByContacts is the number of edges that are not used, between vertices that are.
	ByContacts = "contacts"
)

// Statistics returns the values that [Job.By] may have.
func Statistics() []string { return []string{ByLength, ByBends, ByLoops, ByWeight, ByContacts} }

// Hamiltonian reports whether the job counts every cover of all the vertices by k paths, or by one
// circuit, that has its fixed ends and edges.
func (j Job) Hamiltonian() bool {
	return j.mayLeaveOut().Most == 0 && j.MaxLength == 0 && !j.Loops && j.Only == "" && !j.UpToSymmetry && !j.IsWeighed()
}

// IsWeighed reports whether the job has Boltzmann weights.
func (j Job) IsWeighed() bool { return len(j.Weigh) > 0 || j.WeighEdges }

// Measures reports whether the job splits or weighs by a statistic.
func (j Job) Measures(statistic string) bool { return j.By == statistic || j.Weigh[statistic] != "" }

// mayLeaveOut returns the numbers of vacancies, or none if they cannot be read.
func (j Job) mayLeaveOut() interval.Interval {
	if j.Vacancies == "" && j.MaxLength > 0 {
		return interval.Any
	}
	vacancies, _ := interval.Parse(j.Vacancies)
	return vacancies
}

// Named returns the labels of the vertices that the job names.
func (j Job) Named() (labels []string) {
	for _, two := range slices.Concat([][2]string{{j.From, j.To}}, j.Pairs, j.Require, j.Forbid) {
		labels = append(labels, two[:]...)
	}
	return slices.DeleteFunc(append(labels, j.Visit...), func(label string) bool { return label == "" })
}

// Places returns the labels that the job names in a box, with the two corners of each set in its place.
func (j Job) Places() (labels []string) {
	for _, label := range j.Named() {
		if corners := lattice.Corners(label); corners[0] != label {
			labels = append(labels, corners[:]...)
		} else {
			labels = append(labels, label)
		}
	}
	return labels
}

// Renamed returns the job with another label for each that it names. They come in the order of [Job.Named].
func (j Job) Renamed(rename func(label string) string) Job {
	each := func(list [][2]string) [][2]string {
		list = slices.Clone(list)
		for i := range list {
			for end, label := range list[i] {
				if label != "" {
					list[i][end] = rename(label)
				}
			}
		}
		return list
	}
	ends := each([][2]string{{j.From, j.To}})[0]
	j.From, j.To = ends[0], ends[1]
	j.Pairs, j.Require, j.Forbid = each(j.Pairs), each(j.Require), each(j.Forbid)
	j.Visit = slices.Clone(j.Visit)
	for i, label := range j.Visit {
		j.Visit[i] = rename(label)
	}
	return j
}

const maxOrder = 1 << 20

// Orders returns the least and greatest k that the job asks for on a graph
// with the given number of vertices. An odd number has no dimer covering,
// which is reported as the first order that is too large, (V+1)/2. Dimers
// with vacancies are one count, which is reported under the most that there can be.
func (j Job) Orders(vertices int) (lo, hi int, err error) {
	named := j.namedPaths()
	switch j.Chains {
	case "":
		if named > 0 {
			return named, named, nil
		} else if j.Loops {
			return 0, 0, nil
		}
		return 0, 1, nil
	case "all":
		lo, hi = 0, vertices/2
	case "dimers":
		lo = j.mostDimers(vertices)
		hi = lo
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
	switch {
	case named == 0:
	case len(j.Pairs) == 0 && j.Chains != "1" && j.Chains != "1-1":
		return 0, 0, fmt.Errorf("a fixed end selects walks, not chains %s: leave out the flag that sets k", j.Chains)
	case j.Chains == "all":
		return named, max(named, hi), nil
	case j.Dimers():
		return 0, 0, errors.New("a dimer joins two neighbours: name it with --require, and leave out --pair")
	case lo < named:
		return 0, 0, fmt.Errorf("the pairs and fixed ends make k at least %d, not chains %s: leave out the flag that sets k", named, j.Chains)
	}
	return lo, hi, nil
}

// namedPaths returns how many have a fixed end.
func (j Job) namedPaths() int {
	if j.From != "" || j.To != "" {
		return len(j.Pairs) + 1
	}
	return len(j.Pairs)
}

func (j Job) mostDimers(vertices int) int {
	vacancies := j.mayLeaveOut()
	if vacancies.Most == 0 {
		return vertices - vertices/2
	}
	most := (vertices - vacancies.Least) / 2
	if j.MaxLength > 0 {
		most = min(most, j.MaxLength)
	}
	return max(1, most)
}

// Dimers reports whether the job counts covers by single edges.
func (j Job) Dimers() bool { return j.Chains == "dimers" }
