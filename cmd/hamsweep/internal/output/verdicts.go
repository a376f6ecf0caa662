package output

import (
	"encoding/json"
	"fmt"
	"io"

	"github.com/hamsweep/hamsweep/internal/plain"
	"github.com/hamsweep/hamsweep/verify"
)

// Verdicts write the reports of verify. As a table, those of a series wait to be written as one.
type Verdicts struct {
	W    io.Writer
	Form Form
	// Pause is called before each is written.
	Pause func()

	series []verify.Report
}

// PrintTerm writes the report on a term of a b-file as one line.
func (v *Verdicts) PrintTerm(r verify.Report) error {
	v.Pause()
	verdict, grounds := r.Brief()
	_, err := fmt.Fprintf(v.W, "n = %-3d  %-9s  %s: %s\n", *r.N, verdict, plain.Text(r.Graph), plain.Text(grounds))
	return err
}

// Print writes a report, or holds it back if it is of a series.
func (v *Verdicts) Print(r verify.Report) error {
	if len(v.series) > 0 && v.series[0].Series != r.Series {
		if err := v.Flush(); err != nil {
			return err
		}
	}
	if r.Series != "" && v.Form != JSON {
		v.series = append(v.series, r)
		return nil
	}
	return v.PrintAs(r, r.Verdict())
}

// Flush writes the reports that were held back.
func (v *Verdicts) Flush() error {
	if len(v.series) == 0 {
		return nil
	}
	all := verify.Summary(v.series)
	v.series = nil
	return v.PrintAs(all, all.Verdict())
}

// PrintAs writes a report at once, with a verdict of the caller's.
func (v *Verdicts) PrintAs(r verify.Report, verdict string) error {
	v.Pause()
	if v.Form == JSON {
		return json.NewEncoder(v.W).Encode(r)
	}
	var rows [][]string
	for _, check := range r.Checks {
		rows = append(rows, []string{r.Graph, check.Name, string(check.Outcome), check.Detail})
	}
	if err := Columns(v.W, rows); err != nil {
		return err
	}
	_, err := fmt.Fprintf(v.W, "%s: %s\n", plain.Text(r.Graph), verdict)
	return err
}
