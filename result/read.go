package result

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"
	"strings"

	"github.com/hamsweep/hamsweep/internal/seal"
	"github.com/hamsweep/hamsweep/internal/textfile"
	"github.com/hamsweep/hamsweep/lattice"
)

const (
	maxDigits = 1 << 21
	maxInput  = 1 << 30
)

// Read reads results: JSON objects one after another, or an array of them.
// An object needs only "graph" and "counts" if its graph is a plain shape.
func Read(r io.Reader) (results []Result, _ error) {
	text, err := textfile.Read(r, maxInput)
	if err != nil {
		return nil, err
	}
	for r, err := range All(strings.NewReader(text)) {
		if err != nil {
			return nil, err
		}
		results = append(results, r)
	}
	return results, nil
}

// All is [Read] for UTF-8 of any length. It holds one object at a time, and an error is the last thing that it yields.
func All(r io.Reader) iter.Seq2[Result, error] {
	const advice = "give the output of count --json or a run directory"
	return func(yield func(Result, error) bool) {
		decoder := json.NewDecoder(textfile.Decode(r))
		read := 0
		for {
			objects, err := nextObjects(decoder)
			if err == io.EOF {
				break
			} else if err != nil {
				yield(Result{}, fmt.Errorf("result %d is not JSON (%w): %s", read+1, err, advice))
				return
			}
			for _, object := range objects {
				read++
				var next Result
				if err := next.parse(object); err != nil {
					yield(Result{}, fmt.Errorf("result %d: %w", read, err))
					return
				}
				if !yield(next, nil) {
					return
				}
			}
		}
		if read == 0 {
			yield(Result{}, errors.New("it holds no result: "+advice))
		}
	}
}

// nextObjects returns the next value, or its elements if it is an array.
func nextObjects(decoder *json.Decoder) (list []json.RawMessage, _ error) {
	var value json.RawMessage
	if err := decoder.Decode(&value); err != nil {
		return nil, err
	}
	if !bytes.HasPrefix(value, []byte("[")) || json.Unmarshal(value, &list) != nil {
		list = []json.RawMessage{value}
	}
	return list, nil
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
	if !r.Job.Graph.IsLattice() && r.Job.Graph.Labels == nil {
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
