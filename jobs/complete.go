package jobs

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/dustin/go-humanize/english"

	"github.com/hamsweep/hamsweep/internal/affine"
	"github.com/hamsweep/hamsweep/lattice"
	"github.com/hamsweep/hamsweep/result"
)

// complete calls add with the job for what a shape or a file gives.
func (m Maker) complete(given result.Job, add func(result.Job) error) error {
	job, err := m.weighed()
	if err != nil {
		return err
	}
	spec := given.Graph
	if given.From != "" && job.From != "" || given.To != "" && job.To != "" {
		return fmt.Errorf("%s marks that end of the walk already: leave out --from and --to", spec.Name)
	}
	if given.MaxLength != 0 && job.MaxLength != 0 {
		return fmt.Errorf("%s bounds the length already: leave out --max-length and --length", spec.Name)
	}
	job.MaxLength = cmp.Or(given.MaxLength, job.MaxLength)
	job.Vacancies = cmp.Or(job.Vacancies, given.Vacancies)
	if len(m.Pairs) == 0 {
		job.Chains = cmp.Or(job.Chains, given.Chains)
	}
	job.Graph, job.From, job.To = spec, cmp.Or(given.From, job.From), cmp.Or(given.To, job.To)
	var errs [4]error
	var edges []string
	for _, text := range m.Require {
		if !strings.Contains(text, ":") || slices.Contains(spec.Labels, text) {
			job.Visit = append(slices.Clip(job.Visit), text)
		} else {
			edges = append(edges, text)
		}
	}
	job.Require, errs[0] = splitEdges(edges, spec)
	job.Require = append(job.Require, given.Require...)
	job.Forbid, errs[1] = splitEdges(m.Forbid, spec)
	job.Pairs, errs[2] = splitEdges(m.Pairs, spec)
	if spec.IsLattice() {
		errs[3] = m.applyLattice(&job.Graph)
		job = m.place(job)
	}
	if !job.Series && !m.strips {
		job.Index = given.Index
	}
	job.Directed = job.Directed || job.Graph.Directed()
	if err := cmp.Or(errs[:]...); err != nil {
		return err
	}
	return add(job)
}

// weighed returns the base with its weights, each as a fraction in its lowest terms.
func (m Maker) weighed() (result.Job, error) {
	job := m.Base
	job.Weigh = maps.Clone(job.Weigh)
	for _, text := range m.Weigh {
		name, value, hasValue := strings.Cut(strings.ToLower(text), "=")
		if name = strings.TrimSpace(name); name == "edges" && !hasValue {
			job.WeighEdges = true
			continue
		} else if !hasValue || !slices.Contains(result.Statistics(), name) {
			return job, fmt.Errorf("cannot weigh by %.40q: give edges, or NAME=VALUE with the name %s", text, english.WordSeries(result.Statistics(), "or"))
		}
		weight, err := lattice.ParseFactor(value)
		if err != nil {
			return job, err
		} else if earlier := job.Weigh[name]; earlier != "" && earlier != weight.RatString() {
			return job, fmt.Errorf("%s is weighed twice, by %s and %s: give one weight", name, earlier, weight.RatString())
		} else if job.Weigh == nil {
			job.Weigh = map[string]string{}
		}
		job.Weigh[name] = weight.RatString()
	}
	return job, nil
}

func (m Maker) applyLattice(spec *lattice.Spec) error {
	if name := strings.ToLower(m.Lattice); name != "square" && name != "cubic" && name != "hypercubic" {
		spec.Lattice = name
	}
	if strings.EqualFold(m.Periodic, "all") {
		for axis := range len(spec.Shape) + spec.Infinite {
			spec.Periodic = append(spec.Periodic, axis+1)
		}
	} else if m.Periodic != "" {
		for part := range strings.SplitSeq(m.Periodic, ",") {
			axis, err := strconv.Atoi(strings.TrimSpace(part))
			if err != nil {
				return fmt.Errorf("--periodic %q is not a list of axes: give numbers from 1, as in 1,2, or all", m.Periodic)
			}
			spec.Periodic = append(spec.Periodic, axis)
		}
	}
	spec.Periodic = slices.Compact(slices.Sorted(slices.Values(spec.Periodic)))
	if _, err := spec.Vertices(); err != nil {
		return err
	}
	for _, axis := range spec.Periodic {
		if !spec.Wraps(axis-1) && m.Note != nil {
			m.Note(fmt.Sprintf("%s: axis %d has length %d, so wrapping it adds no edge: loops and repeats are dropped", spec, axis, spec.Shape[axis-1]))
		}
	}
	return nil
}

// place works out the coordinates that are written in L or N. N is the length of its own axis, and stays as it is along a series.
func (m Maker) place(job result.Job) result.Job {
	shape := job.Graph.Shape
	return job.Renamed(func(label string) string {
		if m.size != nil {
			label = affine.Rewrite(label, affine.L, func(_ int, f affine.Form) string { return strconv.Itoa(f.At(*m.size)) })
		}
		return affine.Rewrite(label, affine.N, func(axis int, f affine.Form) string {
			if axis >= len(shape) || axis == len(shape)-1 && (job.Series || m.strips) {
				return f.Text(affine.N)
			}
			return strconv.Itoa(f.At(shape[axis]))
		})
	})
}

// splitEdges cuts each A:B at its colon. If labels have colons of their own,
// it is the one with a label on both sides.
func splitEdges(texts []string, spec lattice.Spec) (edges [][2]string, err error) {
	for _, text := range texts {
		var cuts [][2]string
		for i, r := range text {
			if a, b := text[:i], text[i+1:]; r == ':' &&
				(strings.Count(text, ":") == 1 || slices.Contains(spec.Labels, a) && slices.Contains(spec.Labels, b)) {
				cuts = append(cuts, [2]string{a, b})
			}
		}
		if len(cuts) != 1 {
			return nil, fmt.Errorf("%q does not name one edge or pair: give its two ends with a colon between, as in 1,1:1,2", text)
		}
		edges = append(edges, cuts[0])
	}
	return edges, nil
}
