package output

import (
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/hamsweep/hamsweep/analysis"
)

// Analysis writes a report. CSV has no place for its summary, which becomes notes.
func Analysis(w io.Writer, form Form, report *analysis.Report, note func(string)) (err error) {
	for _, sentence := range report.LeftOut {
		note("left out: " + sentence)
	}
	switch form {
	case JSON:
		for _, value := range report.JSON {
			err = errors.Join(err, json.NewEncoder(w).Encode(value))
		}
	case CSV:
		for _, sentence := range report.Summary {
			note(sentence)
		}
		if column := slices.Index(report.Table[0], "graph"); column >= 0 {
			for _, row := range report.Table {
				row[column] = asText(row[column])
			}
		}
		err = csv.NewWriter(w).WriteAll(report.Table)
	default:
		if err = Columns(w, report.Table); err == nil && report.Summary != nil {
			_, err = fmt.Fprintf(w, "\n%s\n", strings.Join(escaped(report.Summary), "\n"))
		}
	}
	return err
}
