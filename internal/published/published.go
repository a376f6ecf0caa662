// Package published holds counts from the literature, each with its source.
// Checks and tests read them; counting never does.
//
// All are undirected: where a source counts directed walks or circuits, its
// number is halved here.
package published

import (
	_ "embed"
	"fmt"
	"math/big"
	"strconv"
	"strings"
	"sync"

	"github.com/hamsweep/hamsweep/lattice"
	"github.com/hamsweep/hamsweep/result"
)

//go:embed counts.tsv
var table string

// A Row is one published count.
type Row struct {
	// Name identifies the row, as in "knight 8x8 circuits".
	Name   string
	Job    result.Job
	Order  int
	Count  *big.Int
	Source string
}

// Rows returns every row. The caller must not change them.
var Rows = sync.OnceValue(func() (rows []Row) {
	for _, line := range strings.Split(strings.TrimSpace(table), "\n")[1:] {
		row, err := parse(strings.Split(line, "\t"))
		if err != nil {
			panic(fmt.Sprintf("counts.tsv: %q: %v", line, err))
		}
		rows = append(rows, row)
	}
	return rows
})

func parse(fields []string) (r Row, err error) {
	graph, size, periodic, quantity := fields[0], fields[1], fields[2], fields[3]
	r.Name, r.Source = strings.ReplaceAll(strings.Join([]string{graph, size, "periodic " + periodic, quantity}, " "), " periodic -", ""), fields[5]
	r.Name = strings.ReplaceAll(r.Name, " - ", " ")
	r.Count, _ = new(big.Int).SetString(fields[4], 10)
	if build := named[graph]; build != nil {
		n, _ := strconv.Atoi(size)
		r.Job.Graph = build(n)
		r.Job.Graph.Name = graph
	} else if r.Job.Graph, err = box(graph, size, periodic); err != nil {
		return r, err
	}
	quantity, r.Job.UpToSymmetry = strings.CutSuffix(quantity, "-up-to-symmetry")
	switch shape := r.Job.Graph.Shape; quantity {
	case "circuits":
		r.Job.Chains = "0"
	case "walks":
		r.Job.Chains = "1"
	case "from-corner":
		r.Job.From = "1,1"
	case "corner-to-corner": // of one side
		r.Job.From, r.Job.To = "1,1", fmt.Sprintf("%d,1", shape[0])
	case "opposite-corners":
		r.Job.From, r.Job.To = "1,1", fmt.Sprintf("%d,%d", shape[0], shape[1])
	case "paths-between-opposite-corners":
		r.Job.From, r.Job.To, r.Job.Vacancies = "1,1", fmt.Sprintf("%d,%d", shape[0], shape[1]), "any"
	case "cycles":
		r.Job.Chains, r.Job.Vacancies = "0", "any"
	case "covers-by-loops":
		r.Job.Loops = true
	default:
		r.Job.Chains = strings.TrimPrefix(quantity, "C_")
	}
	vertices, err := r.Job.Graph.Vertices()
	if err == nil {
		r.Order, _, err = r.Job.Orders(vertices)
	}
	return r, err
}

func box(kind, size, periodic string) (s lattice.Spec, err error) {
	if kind != "square" {
		s.Lattice = kind
	}
	if periodic != "-" {
		if s.Periodic, err = lattice.ParseShape(periodic); err != nil {
			return s, err
		}
	}
	s.Shape, err = lattice.ParseShape(size)
	return s, err
}
