package result

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/hamsweep/hamsweep/internal/seal"
	"github.com/hamsweep/hamsweep/internal/textfile"
	"github.com/hamsweep/hamsweep/lattice"
)

// A Result is the answer to a job, with how it was got.
type Result struct {
	Graph    string `json:"graph"`
	Vertices int    `json:"vertices"`
	// Length is the length of the last axis, in a result of a series.
	Length int    `json:"length,omitempty"`
	Counts Counts `json:"counts"`
	// By is the job's statistic, if it has one. Split then has the parts of each count.
	By    string `json:"by,omitempty"`
	Split Split  `json:"split,omitempty"`
	// Modulus is set if the counts are only residues.
	Modulus *Number `json:"modulus,omitempty"`
	// Moduli are those from whose residues exact counts were put together.
	Moduli []*Number `json:"moduli,omitempty"`
	// BoundBits is a proven bound: every count is below 2^BoundBits.
	BoundBits int `json:"bound_bits,omitempty"`
	// Job is the job of this graph alone, even in a series.
	Job Job `json:"job"`
	// Order names the sweep and OrderDigest identifies it. Both are empty if
	// the counts are zero for a simple cause.
	Order       string `json:"order,omitempty"`
	OrderDigest string `json:"order_digest,omitempty"`
	// Halved is set if the sweep stopped in the middle, and was glued to its own image.
	Halved  bool   `json:"halved,omitempty"`
	Version string `json:"version,omitempty"`
	// StoredAs, if set, is the name that the counts were stored under when axes of
	// length 1 or 2 were not wrapped. Graph and Job are what was really counted.
	StoredAs string `json:"stored_as,omitempty"`
	Cost

	// Altered is set by Read if the content does not match its checksum.
	Altered bool `json:"-"`
}

// Check returns an error if the result says in one place that it is of another
// graph than in another.
func (r Result) Check() error {
	g := r.Job.Graph
	vertices, err := g.Vertices()
	switch {
	case err != nil:
		return err
	case r.Graph != g.String():
		return fmt.Errorf("it is named %.60q, but its job is on %s", r.Graph, g)
	case r.Vertices != vertices:
		return fmt.Errorf("it says %d vertices, but its graph has %d", r.Vertices, vertices)
	case r.Job.Series:
		return errors.New(`its job is a "series", but a result is of one graph`)
	case r.Length != 0 && (g.Shape == nil || r.Length != g.Shape[len(g.Shape)-1]):
		return fmt.Errorf("it says length %d, but its job is on %s", r.Length, g)
	case r.By != r.Job.By:
		return fmt.Errorf("it says that it is split by %.30q, but its job by %.30q", r.By, r.Job.By)
	case r.By == "" && r.Split != nil:
		return errors.New(`it has a "split", but no statistic`)
	case r.By != "" && !slices.Equal(slices.Sorted(maps.Keys(r.Split)), r.Counts.Orders()):
		return errors.New(`its "split" does not have the orders of its "counts"`)
	}
	return nil
}

// A Cost is what a run took, over all its resumes.
type Cost struct {
	Seconds float64 `json:"seconds"`
	// States is summed over the cuts, and PeakStates is that of the largest
	// stored step, which has PeakBytes of records before compression.
	States     uint64 `json:"states,omitempty"`
	PeakStates uint64 `json:"peak_states,omitempty"`
	PeakBytes  uint64 `json:"peak_bytes,omitempty"`
	PeakMemory int64  `json:"peak_memory_bytes,omitempty"`
	PeakDisk   int64  `json:"peak_disk_bytes,omitempty"`
}

// Write writes each result as one line of JSON with a checksum.
func Write(w io.Writer, results ...Result) error {
	for _, r := range results {
		line, err := seal.MarshalAs(r.Job.Format(), r)
		if err == nil {
			_, err = w.Write(append(line, '\n'))
		}
		if err != nil {
			return err
		}
	}
	return nil
}

const (
	maxDigits = 1 << 21
	maxInput  = 1 << 30
)

// Read reads results: JSON objects one after another, or an array of them.
// An object needs only "graph" and "counts" if its graph is a plain shape.
func Read(r io.Reader) ([]Result, error) {
	text, _, err := textfile.Read(r, maxInput)
	if err != nil {
		return nil, err
	}
	var objects []json.RawMessage
	for decoder := json.NewDecoder(strings.NewReader(text)); ; {
		var object json.RawMessage
		if err := decoder.Decode(&object); err == io.EOF {
			break
		} else if err != nil {
			return nil, fmt.Errorf("result %d is not JSON (%w): give the output of count --json or a run directory", len(objects)+1, err)
		}
		var list []json.RawMessage
		if !bytes.HasPrefix(object, []byte("[")) || json.Unmarshal(object, &list) != nil {
			list = []json.RawMessage{object}
		}
		objects = append(objects, list...)
	}
	if len(objects) == 0 {
		return nil, errors.New("it holds no result: give the output of count --json or a run directory")
	}
	results := make([]Result, len(objects))
	for i, object := range objects {
		if err := results[i].parse(object); err != nil {
			return nil, fmt.Errorf("result %d: %w", i+1, err)
		}
	}
	return results, nil
}

func (r *Result) parse(data []byte) error {
	err := seal.Unmarshal(data, r)
	// What names the program that wrote it was written with a checksum.
	r.Altered = errors.Is(err, seal.ErrBroken) || errors.Is(err, seal.ErrUnsealed) && r.Version != ""
	if err != nil && !errors.Is(err, seal.ErrBroken) && !errors.Is(err, seal.ErrUnsealed) {
		return err
	}
	orders := r.Counts.Orders()
	if len(orders) == 0 {
		return errors.New(`it has no "counts"`)
	}
	if r.Job.Graph.Shape == nil && r.Job.Graph.Labels == nil {
		if r.Job.Graph.Shape, err = lattice.ParseShape(r.Graph); err != nil {
			return fmt.Errorf(`it has no "job", and its "graph" %.40q is not a plain shape`, r.Graph)
		}
		r.Job.Chains = cmp.Or(r.Job.Chains, fmt.Sprintf("%d-%d", orders[0], orders[len(orders)-1]))
	}
	vertices, err := r.Job.Graph.Vertices()
	if err != nil {
		return err
	}
	if shape, err := lattice.ParseShape(r.Graph); r.Graph == "" || err == nil && (lattice.Spec{Shape: shape}).String() == r.Job.Graph.String() {
		r.Graph = r.Job.Graph.String()
	}
	r.Vertices = cmp.Or(r.Vertices, vertices)
	if err := r.Check(); err != nil && (!r.Altered || r.Vertices != vertices) {
		return err
	}
	for _, m := range append([]*Number{r.Modulus}, r.Moduli...) {
		if m != nil && m.BitLen() < 2 {
			return fmt.Errorf("%s is not a modulus", m)
		}
	}
	if slices.Contains(r.Moduli, nil) {
		return errors.New(`its "moduli" are not all numbers`)
	}
	if _, _, err = r.Job.Orders(vertices); err != nil {
		return err
	}
	var stored struct{ Format int }
	if counted, differs := r.Job.Graph.WithoutShortWraps(); differs && json.Unmarshal(data, &stored) == nil && stored.Format == 1 {
		r.StoredAs, r.Graph, r.Job.Graph = r.Graph, counted.String(), counted
	}
	return nil
}
