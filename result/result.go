package result

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"

	"github.com/hamsweep/hamsweep/internal/seal"
)

// A Result is the answer to a job, with how it was got.
type Result struct {
	Graph string `json:"graph"`
	// Vertices is 0 for an infinite lattice.
	Vertices int `json:"vertices"`
	// Length is the length of the last axis, in a result of a series.
	Length int    `json:"length,omitempty"`
	Counts Counts `json:"counts"`
	// Denominator is set if the job is weighed. Each count, and each of its parts, is then a numerator over it. It depends on the job alone.
	Denominator *Number `json:"denominator,omitempty"`
	// By is the job's statistic, if it has one. Split then has the parts of each count.
	By    string `json:"by,omitempty"`
	Split Split  `json:"split,omitempty"`
	// Symmetries is the order of the group, if the job is up to symmetry.
	Symmetries int `json:"symmetries,omitempty"`
	// Modulus is set if the counts are only residues.
	Modulus *Number `json:"modulus,omitempty"`
	// Moduli are the moduli from whose residues exact counts were put together.
	Moduli []*Number `json:"moduli,omitempty"`
	// BoundBits is a proven bound: every count is below 2^BoundBits.
	BoundBits int `json:"bound_bits,omitempty"`
	// Job is the job of this graph alone, even in a series.
	Job Job `json:"job"`
	// Order names the sweep, or another method, and OrderDigest identifies it. Both are empty if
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
	case r.Job.IsWeighed() != (r.Denominator != nil) || r.Denominator != nil && r.Denominator.Sign() == 0:
		return errors.New(`it must have a "denominator" above 0 if its job is weighed, and else none`)
	case r.By == "" && r.Split != nil:
		return errors.New(`it has a "split", but no statistic`)
	case r.By != "" && !slices.Equal(slices.Sorted(maps.Keys(r.Split)), r.Counts.Orders()):
		return errors.New(`its "split" does not have the values of k of its "counts"`)
	}
	return nil
}

// A Cost is what a run took, over all its resumes.
type Cost struct {
	Seconds float64 `json:"seconds"`
	// States is summed over the cuts, and PeakStates is the number in the largest stored step, which has PeakBytes of records
	// before compression.
	States     uint64 `json:"states,omitempty"`
	PeakStates uint64 `json:"peak_states,omitempty"`
	PeakBytes  uint64 `json:"peak_bytes,omitempty"`
	PeakMemory int64  `json:"peak_memory_bytes,omitempty"`
	PeakDisk   int64  `json:"peak_disk_bytes,omitempty"`
}

// Write writes each result as one line of JSON with a checksum.
func Write(w io.Writer, results ...Result) error {
	for _, r := range results {
		line, err := seal.Marshal(r)
		if err == nil {
			_, err = w.Write(append(line, '\n'))
		}
		if err != nil {
			return err
		}
	}
	return nil
}
