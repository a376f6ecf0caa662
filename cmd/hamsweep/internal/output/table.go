package output

import (
	"fmt"
	"io"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"
	"unicode/utf8"

	"github.com/hamsweep/hamsweep/internal/plain"
	"github.com/hamsweep/hamsweep/result"
)

// keyHeadings returns the headings of the cells of a row that say what it counts.
func keyHeadings(r result.Result) []string {
	headings := []string{"graph", "vertices", "k", "counted"}
	if r.By != "" {
		headings = append(headings, r.By)
	}
	return headings
}

// countRows returns a row for each k of a result: its key, and then the cells that the count has. If the counts are split, each has a
// row for every value of the statistic, or one of 0 if there is none, and then with totals set a row for all values.
func countRows(r result.Result, totals bool, cells func(count *big.Int) []string) (rows [][]string) {
	for _, k := range r.Counts.Orders() {
		key := []string{r.Graph, Vertices(r.Vertices), fmt.Sprint(k), r.Job.Counted(k)}
		if r.By == "" {
			rows = append(rows, slices.Concat(key, cells(r.Counts[k])))
			continue
		}
		for _, value := range r.Split[k].Orders() {
			rows = append(rows, slices.Concat(key, []string{fmt.Sprint(value)}, cells(r.Split[k][value])))
		}
		if totals || len(r.Split[k]) == 0 {
			rows = append(rows, slices.Concat(key, []string{"all"}, cells(r.Counts[k])))
		}
	}
	return rows
}

// decimal writes a numerator of a weighed result to 15 digits. A residue has none.
func decimal(r result.Result, numerator *big.Int) string {
	if r.Modulus != nil {
		return ""
	}
	quotient := new(big.Float).SetPrec(128).Quo(new(big.Float).SetInt(numerator), new(big.Float).SetInt(r.Denominator.Big()))
	return quotient.Text('g', 15)
}

// tableCells returns the headings of a result's counts in a table, and what writes each. A weighed count is a decimal, and then a fraction in its lowest terms.
func tableCells(r result.Result) (headings []string, cells func(*big.Int) []string) {
	heading := "count"
	if r.Modulus != nil {
		heading += " modulo " + r.Modulus.String()
	}
	switch {
	case r.Denominator == nil:
		return []string{heading}, func(x *big.Int) []string { return []string{x.String()} }
	case r.Modulus != nil:
		return []string{heading}, func(x *big.Int) []string { return []string{x.String() + "/" + r.Denominator.String()} }
	}
	return []string{"decimal", heading}, func(x *big.Int) []string {
		return []string{decimal(r, x), new(big.Rat).SetFrac(x, r.Denominator.Big()).RatString()}
	}
}

// Vertices writes the number of a graph's vertices, which is given as 0 for an infinite lattice.
func Vertices(number int) string {
	if number == 0 {
		return "infinite"
	}
	return strconv.Itoa(number)
}

// A countTable is one table of the counts of many jobs. It is written as they finish, so
// its columns are made wide enough beforehand. The last needs no width.
type countTable struct {
	w        io.Writer
	widths   [6]int
	headings []string // as last written
}

// makeRoom widens the columns for the results of a job.
func (t *countTable) makeRoom(job result.Job) {
	vertices, _ := job.Graph.Vertices()
	lo, hi, _ := job.Orders(vertices)
	for _, k := range []int{lo, hi} {
		t.fit(escaped([]string{job.Graph.String(), Vertices(vertices), fmt.Sprint(k), job.Counted(k), ""}))
	}
}

func (t *countTable) fit(row []string) {
	for i, cell := range row[:len(row)-1] {
		t.widths[i] = max(t.widths[i], utf8.RuneCountInString(cell))
	}
}

func (t *countTable) Print(r result.Result) error {
	var rows [][]string
	countHeadings, cells := tableCells(r)
	headings := append(keyHeadings(r), countHeadings...)
	if !slices.Equal(headings, t.headings) {
		rows, t.headings = append(rows, headings), headings
	}
	rows = append(rows, countRows(r, true, cells)...)
	for i, row := range rows {
		rows[i] = escaped(row)
		t.fit(rows[i])
	}
	var lines strings.Builder
	for _, row := range rows {
		for i, cell := range row[:len(row)-1] {
			fmt.Fprintf(&lines, "%-*s  ", t.widths[i], cell)
		}
		fmt.Fprintln(&lines, row[len(row)-1])
	}
	_, err := io.WriteString(t.w, lines.String())
	return err
}

// escaped returns the cells of a row with no control character, so that they stay in their row and column.
func escaped(row []string) []string {
	cells := make([]string, len(row))
	for i, cell := range row {
		cells[i] = plain.Text(cell)
	}
	return cells
}

// Columns writes rows with their cells lined up.
func Columns(w io.Writer, rows [][]string) error {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	for _, row := range rows {
		fmt.Fprintln(table, strings.Join(escaped(row), "\t"))
	}
	return table.Flush()
}
