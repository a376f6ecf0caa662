package output

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"
	"unicode/utf8"

	"github.com/hamsweep/hamsweep/internal/plain"
	"github.com/hamsweep/hamsweep/result"
)

// countHeadings returns those of the columns of countRows. The count comes last.
func countHeadings(by string) []string {
	if by == "" {
		return []string{"graph", "vertices", "k", "counted", "count"}
	}
	return []string{"graph", "vertices", "k", "counted", by, "count"}
}

// countRows returns a row for each k of a result. If the counts are split, each has a row for every value
// of the statistic, or one of 0 if there is none, and then with totals set a row for all values.
func countRows(r result.Result, totals bool) (rows [][]string) {
	for _, k := range r.Counts.Orders() {
		add := func(cells ...string) {
			rows = append(rows, append([]string{r.Graph, Vertices(r.Vertices), fmt.Sprint(k), r.Job.Counted(k)}, cells...))
		}
		if r.By == "" {
			add(r.Counts[k].String())
			continue
		}
		for _, value := range r.Split[k].Orders() {
			add(fmt.Sprint(value), r.Split[k][value].String())
		}
		if totals || len(r.Split[k]) == 0 {
			add("all", r.Counts[k].String())
		}
	}
	return rows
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
	widths   [5]int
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
	headings := countHeadings(r.By)
	if r.Modulus != nil {
		headings[len(headings)-1] += " modulo " + r.Modulus.String()
	}
	if !slices.Equal(headings, t.headings) {
		rows, t.headings = append(rows, headings), headings
	}
	rows = append(rows, countRows(r, true)...)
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
