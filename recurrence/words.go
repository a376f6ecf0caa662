package recurrence

import (
	"fmt"
	"regexp"
	"strconv"

	"github.com/hamsweep/hamsweep/internal/family"
	"github.com/hamsweep/hamsweep/lattice"
	"github.com/hamsweep/hamsweep/result"
)

// In format 5, the JSON of a recurrence has its job only in words. This file reads those words, so its patterns must not change.

var (
	graphWords = regexp.MustCompile(`^(\S+)(?: ([a-z]+))??(?: periodic (\S+))?$`)
	kindWords  = regexp.MustCompile(`^(directed )?(circuits|walks|dimers|chains|loops)(?: (\d+(?:-\d+)?))?( and loops)?`)
	termWords  = regexp.MustCompile(` with (\S+) vacanc(?:y|ies)| of at most (\d+) edges?| (from|to|joining|with|without) ([^:a-z]*[\dN])(?::([^:a-z]*[\dN]))?`)
)

// jobOfFormat5 returns an error, beside an empty job, unless it has read every word.
func jobOfFormat5(graph, counted string) (*result.Job, error) {
	unknown := fmt.Errorf("%.60q, %.80q is not a strip and what is counted on it", graph, counted)
	box, kind := graphWords.FindStringSubmatch(graph), kindWords.FindStringSubmatch(counted)
	if box == nil || kind == nil || termWords.ReplaceAllString(counted[len(kind[0]):], "") != "" {
		return new(result.Job), unknown
	}
	across, _, _ := family.Strip(box[1])
	shape, err := lattice.ParseShape(across + "1")
	if err != nil {
		return new(result.Job), unknown
	}
	job := &result.Job{Graph: lattice.Spec{Name: box[1], Shape: shape, Lattice: box[2]}, Directed: kind[1] != "", Loops: kind[2] == "loops" || kind[4] != ""}
	job.Graph.Periodic, _ = lattice.ParseShape(box[3])
	job.Chains = map[string]string{"circuits": "0", "walks": "1", "dimers": "dimers", "chains": kind[3]}[kind[2]]
	readTerms(job, counted[len(kind[0]):])
	return job, nil
}

func readTerms(job *result.Job, text string) {
	for _, term := range termWords.FindAllStringSubmatch(text, -1) {
		ends := [2]string{term[4], term[5]}
		switch term[3] {
		case "from":
			job.From = ends[0]
		case "to":
			job.To = ends[0]
		case "joining":
			job.Pairs = append(job.Pairs, ends)
		case "with":
			job.Require = append(job.Require, ends)
		case "without":
			job.Forbid = append(job.Forbid, ends)
		default:
			job.Vacancies += term[1]
			job.MaxLength, _ = strconv.Atoi(term[2])
		}
	}
}
