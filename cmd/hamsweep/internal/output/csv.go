package output

import (
	"encoding/csv"
	"io"
	"math/big"
	"regexp"
	"slices"

	"github.com/hamsweep/hamsweep/result"
)

// A csvTable is the table of counts as CSV. Residues have their modulus beside them. Counts that are split
// have no row for their total, so that a column can be summed.
type csvTable struct {
	w        io.Writer
	headings []string // as last written
}

func (t *csvTable) Print(r result.Result) error {
	var rows [][]string
	headings, modulus := append(keyHeadings(r), "count", "modulus"), ""
	if r.Modulus != nil {
		modulus = r.Modulus.String()
	}
	if r.Denominator != nil {
		headings = append(headings, "denominator", "decimal")
	}
	if !slices.Equal(headings, t.headings) {
		rows, t.headings = append(rows, headings), headings
	}
	cells := func(count *big.Int) []string {
		if r.Denominator == nil {
			return []string{count.String(), modulus}
		}
		return []string{count.String(), modulus, r.Denominator.String(), decimal(r, count)}
	}
	for _, row := range countRows(r, false, cells) {
		row[0] = asText(row[0])
		rows = append(rows, row)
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
