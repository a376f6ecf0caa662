package result

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/dustin/go-humanize/english"

	"github.com/hamsweep/hamsweep/lattice"
)

// String describes the job, as in "4x4x4, walks".
func (j Job) String() string {
	what, named := map[string]string{
		"": "circuits and walks", "0-1": "circuits and walks", "0": "circuits", "1": "walks", "all": "all orders", "dimers": "dimers",
	}[j.Chains]
	if !named {
		what = "chains " + j.Chains
	}
	if named := j.namedPaths(); named > 1 && j.Chains == "" {
		what = "chains"
	} else if named == 1 && (j.Chains == "" || len(j.Pairs) == 0) {
		what = "walks"
	} else if j.Loops && (j.Chains == "" || j.Chains == "0") {
		what = ""
	}
	what = j.direction() + j.withLoops(what) + j.constraints()
	if j.By != "" {
		what += ", by " + j.By
	}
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
	if j.Directed {
		name += " directed"
	}
	if j.Loops {
		name += " with loops"
	}
	name += j.constraints()
	if j.By != "" {
		name += " by " + j.By
	}
	return name
}

// Counted says what C_k of the job counts, as in "walks from 1,1".
func (j Job) Counted(k int) string { return j.direction() + j.kind(k) + j.constraints() }

func (j Job) kind(k int) string {
	vertices, _ := j.Graph.Vertices()
	switch {
	case j.Dimers() || k > 1 && 2*k == vertices:
		return "dimers"
	case k == 0 && j.Loops:
		return j.withLoops("")
	case k == 0:
		return "circuits"
	case k == 1:
		return j.withLoops("walks")
	}
	return j.withLoops("chains")
}

func (j Job) direction() string {
	if j.Directed {
		return "directed "
	}
	return ""
}

func (j Job) withLoops(paths string) string {
	switch {
	case !j.Loops:
		return paths
	case paths == "":
		return "loops"
	}
	return paths + " and loops"
}

func (j Job) constraints() (text string) {
	if j.From != "" {
		text += " from " + j.From
	}
	if j.To != "" {
		text += " to " + j.To
	}
	for _, pair := range j.Pairs {
		text += " joining " + pair[0] + ":" + pair[1]
	}
	for _, edge := range j.Require {
		text += " with " + edge[0] + ":" + edge[1]
	}
	for _, edge := range j.Forbid {
		text += " without " + edge[0] + ":" + edge[1]
	}
	for _, label := range j.Visit {
		text += " through " + label
	}
	switch j.Vacancies {
	case "":
	case "1":
		text += " with 1 vacancy"
	default:
		text += " with " + j.Vacancies + " vacancies"
	}
	text += j.lengths()
	if j.Only != "" {
		text += " with " + j.By + " " + j.Only
	}
	if j.UpToSymmetry {
		text += " up to symmetry"
	}
	return text + j.weights()
}

func (j Job) weights() string {
	var weights []string
	for _, name := range slices.Sorted(maps.Keys(j.Weigh)) {
		weights = append(weights, name+"="+j.Weigh[name])
	}
	if j.WeighEdges {
		weights = append(weights, "edges")
	}
	if weights == nil {
		return ""
	}
	return " weighed by " + strings.Join(weights, " and ")
}

func (j Job) lengths() string {
	most := english.Plural(j.MaxLength, "edge", "")
	switch {
	case j.MaxLength == 0:
		return ""
	case j.MinLength == j.MaxLength:
		return " of " + most
	case j.MinLength > 0:
		return fmt.Sprintf(" of %d to %s", j.MinLength, most)
	}
	return " of at most " + most
}
