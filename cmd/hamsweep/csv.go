package main

import (
	"encoding/csv"
	"io"
	"regexp"

	"github.com/hamsweep/hamsweep/result"
)

// A csvTable is the table of counts as CSV. Residues have their modulus beside them.
type csvTable struct {
	w     io.Writer
	begun bool
}

func (t *csvTable) print(results []result.Result) error {
	var rows [][]string
	if !t.begun {
		rows, t.begun = append(rows, append(countHeadings(), "modulus")), true
	}
	for _, r := range results {
		for _, k := range r.Counts.Orders() {
			row := append(countRow(r, k), "")
			row[0] = asText(row[0])
			if r.Modulus != nil {
				row[5] = r.Modulus.String()
			}
			rows = append(rows, row)
		}
	}
	return csv.NewWriter(t.w).WriteAll(rows)
}

// notText matches what a spreadsheet would take for a formula, a number, a time, a truth
// value or a date.
var notText = regexp.MustCompile(`(?i)^\s*([=+@-]|\PL*(e\PL*|[ap]m)?$|(true|false)$|\PL*(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)\pL*\PL*$)`)

// asText puts an apostrophe before a label that would not stay text without one.
func asText(label string) string {
	if label != "" && notText.MatchString(label) {
		return "'" + label
	}
	return label
}
