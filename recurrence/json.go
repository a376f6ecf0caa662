package recurrence

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math/big"
	"strings"

	"github.com/hamsweep/hamsweep/internal/family"
	"github.com/hamsweep/hamsweep/internal/seal"
	"github.com/hamsweep/hamsweep/result"
)

// stored is the object of docs/format.md.
type stored struct {
	Graph              string         `json:"graph"`
	Counted            string         `json:"counted"`
	Order              int            `json:"order"`
	Start              int            `json:"start"`
	Growth             string         `json:"growth"`
	GrowthPerVertex    string         `json:"growth_per_vertex"`
	Proven             bool           `json:"proven"`
	Checked            int            `json:"checked_terms"`
	Prime              *result.Number `json:"prime,omitempty"`
	At                 *result.Number `json:"at,omitempty"`
	Modulus            *result.Number `json:"modulus,omitempty"`
	Value              *result.Number `json:"value,omitempty"`
	Coefficients       []string       `json:"coefficients"`
	First              int            `json:"first"`
	Terms              []string       `json:"terms"`
	GeneratingFunction string         `json:"generating_function"`
	Job                *result.Job    `json:"job"`
}

// Wrthe recurrencee writes it as one line of JSON.
func (r *Recurrence) Write(w io.Writer) error {
	graph := r.Job.Graph.String()
	return json.NewEncoder(w).Encode(stored{
		graph, strings.TrimPrefix(r.Job.String(), graph+", "), len(r.Coefficients), r.Start, r.Growth, r.GrowthPerVertex,
		r.Proven, r.Checked, result.NewNumber(r.Prime), result.NewNumber(r.At), result.NewNumber(r.Modulus), result.NewNumber(r.Value),
		decimals(r.Coefficients), r.First, decimals(r.Terms), r.GeneratingFunction, &r.Job,
	})
}

// Parse reads an object that [Recurrence.Write] wrote. It checks its form, and a [Checker] whether it is true.
func Parse(object []byte) (*Recurrence, error) {
	var s stored
	if err := json.Unmarshal(object, &s); err != nil {
		return nil, seal.Explain(err)
	}
	r := &Recurrence{
		First: s.First, Start: s.Start, GeneratingFunction: s.GeneratingFunction, Growth: s.Growth, GrowthPerVertex: s.GrowthPerVertex,
		Checked: s.Checked, Prime: s.Prime.Big(), Proven: s.Proven, At: s.At.Big(), Modulus: s.Modulus.Big(), Value: s.Value.Big(),
	}
	var errs [3]error
	r.Coefficients, errs[0] = numbers(s.Coefficients)
	r.Terms, errs[1] = numbers(s.Terms)
	// People read the words, so if those plainly name another job, that is the one to check.
	if worded, err := jobOfFormat5(s.Graph, s.Counted); s.Job == nil || err == nil && worded.String() != s.Job.String() {
		s.Job, errs[2] = worded, err
	}
	_, length, isStrip := family.Strip(s.Job.Graph.Name)
	r.Job, r.Stride, r.Offset = *s.Job, length.Slope, length.Offset
	switch err := cmp.Or(errs[:]...); {
	case err != nil:
		return nil, err
	case !isStrip:
		return nil, fmt.Errorf("its job is on %s, which is no strip", r.Job.Graph)
	case s.Order != len(r.Coefficients):
		return nil, fmt.Errorf("its order is %d, but it has %d coefficients", s.Order, len(r.Coefficients))
	case r.First < 0 || r.Start < r.First+s.Order || r.Start-r.First > len(r.Terms):
		return nil, errors.New(`its "terms" do not reach from "first" to a "start" at which the recurrence could begin`)
	case (r.At == nil) != (r.Value == nil):
		return nil, errors.New(`it has just one of "at" and "value"`)
	}
	return r, nil
}

func decimals(numbers []*big.Int) []string {
	texts := make([]string, len(numbers))
	for i, x := range numbers {
		texts[i] = x.String()
	}
	return texts
}

func numbers(texts []string) (numbers []*big.Int, _ error) {
	for _, text := range texts {
		x, ok := new(big.Int).SetString(text, 10)
		if !ok {
			return nil, fmt.Errorf("%.40q is not a whole number", text)
		}
		numbers = append(numbers, x)
	}
	return numbers, nil
}
