package output

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"math/big"
	"strings"

	"github.com/dustin/go-humanize/english"

	"github.com/hamsweep/hamsweep/recurrence"
	"github.com/hamsweep/hamsweep/result"
)

func decimals(numbers []*big.Int) []string {
	texts := make([]string, len(numbers))
	for i, x := range numbers {
		texts[i] = x.String()
	}
	return texts
}

// Recurrence writes one as a table, after a blank line if it follows another.
func Recurrence(w io.Writer, r *recurrence.Recurrence, o recurrence.Options, follows bool) error {
	coefficients := strings.Join(decimals(r.Coefficients), ", ")
	if coefficients == "" {
		coefficients = "none: the counts are 0 from there"
	}
	sure := fmt.Sprintf("not proven: checked on %d further terms, modulo the fresh prime %s; see --prove", r.Checked, r.Prime)
	if r.Proven {
		sure = fmt.Sprintf("proven: checked exactly on %s, as many as the transfer matrix has states", english.Plural(r.Checked, "further term", ""))
	}
	rows := [][]string{
		{"job", r.Job.String()},
		{"order", fmt.Sprint(len(r.Coefficients))},
		{"holds from", fmt.Sprint("n = ", r.Start)},
		{"coefficients", coefficients},
		{fmt.Sprint("terms from n = ", r.First), strings.Join(decimals(r.Terms), ", ")},
		{"generating function", r.GeneratingFunction},
		{"growth per layer", r.Growth},
		{"growth per vertex", r.GrowthPerVertex},
		{"how sure", sure},
	}
	if o.Modulus != nil {
		rows = append(rows, []string{"count", r.Value.String(), " at n = ", o.At.String(), ", modulo ", o.Modulus.String()})
	} else if o.At != nil {
		rows = append(rows, []string{"count", r.Value.String(), " at n = ", o.At.String()})
	}
	out := bufio.NewWriter(w) // a table would copy values of many megabytes
	if follows {
		out.WriteString("\n")
	}
	width := 0
	for _, row := range rows {
		width = max(width, len(row[0]))
	}
	for _, row := range rows {
		fmt.Fprintf(out, "%-*s  ", width, row[0])
		for _, part := range row[1:] {
			out.WriteString(part)
		}
		out.WriteString("\n")
	}
	return out.Flush()
}

// RecurrenceJSON writes the object of docs/format.md.
func RecurrenceJSON(w io.Writer, r *recurrence.Recurrence, o recurrence.Options) error {
	return json.NewEncoder(w).Encode(struct {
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
	}{
		r.Job.Graph.String(), strings.TrimPrefix(r.Job.String(), r.Job.Graph.String()+", "), len(r.Coefficients), r.Start, r.Growth, r.GrowthPerVertex,
		r.Proven, r.Checked, result.NewNumber(r.Prime), result.NewNumber(o.At), result.NewNumber(o.Modulus), result.NewNumber(r.Value),
		decimals(r.Coefficients), r.First, decimals(r.Terms), r.GeneratingFunction,
	})
}
