package output

import (
	"bufio"
	"cmp"
	"encoding/csv"
	"fmt"
	"io"
	"math/big"
	"strconv"
	"strings"

	"github.com/dustin/go-humanize/english"

	"github.com/hamsweep/hamsweep/internal/bfile"
	"github.com/hamsweep/hamsweep/recurrence"
)

func decimals(numbers []*big.Int) []string {
	texts := make([]string, len(numbers))
	for i, x := range numbers {
		texts[i] = x.String()
	}
	return texts
}

// A RecurrencePrinter writes recurrences as they come. CSV and b-files have their terms.
type RecurrencePrinter struct {
	W    io.Writer
	Form Form
	// Terms is the number of terms to write. If it is 0, they are the terms that the OEIS would take, up to usualTerms.
	Terms int
	Note  func(string)

	follows bool
}

const usualTerms = 1000

// Print writes a recurrence.
func (p *RecurrencePrinter) Print(r *recurrence.Recurrence) error {
	defer func() { p.follows = true }()
	switch p.Form {
	case JSON:
		return r.Write(p.W)
	case BFile:
		return p.eachTerm(r, (&bfile.Writer{W: p.W, Note: p.Note}).Write)
	case CSV:
		rows := csv.NewWriter(p.W)
		if !p.follows {
			_ = rows.Write([]string{"job", "n", "count"}) // the writer keeps its error
		}
		return p.eachTerm(r, func(n int, term *big.Int) error {
			return rows.WriteAll([][]string{{r.Job.String(), strconv.Itoa(n), term.String()}})
		})
	}
	return describeRecurrence(p.W, r, p.follows)
}

func (p *RecurrencePrinter) eachTerm(r *recurrence.Recurrence, write func(n int, term *big.Int) error) error {
	if !r.Proven {
		p.Note("the recurrence from which these terms follow is checked, but not proven: see --prove")
	}
	tooLong := new(big.Int).Exp(big.NewInt(10), big.NewInt(bfile.MostDigits), nil)
	for n, term := range r.All() {
		if n-r.First == cmp.Or(p.Terms, usualTerms) {
			break
		} else if p.Terms == 0 && term.CmpAbs(tooLong) >= 0 {
			p.Note(fmt.Sprintf("the term at n = %d has over 1,000 digits, so they end before it, as the OEIS asks; --terms gives more", n))
			break
		}
		if err := write(n, term); err != nil {
			return err
		}
	}
	return nil
}

// describeRecurrence writes a table, after a blank line if it follows another.
func describeRecurrence(w io.Writer, r *recurrence.Recurrence, follows bool) error {
	coefficients := strings.Join(decimals(r.Coefficients), ", ")
	if coefficients == "" {
		coefficients = "none: the counts are 0 from there"
	}
	sure := fmt.Sprintf("not proven: checked on %d further terms, modulo the fresh prime %s; see --prove", r.Checked, r.Prime)
	if r.Proven {
		sure = fmt.Sprintf("proven: checked exactly on %s, as many as the transfer matrix has states", english.Plural(r.Checked, "further term", ""))
	}
	growthPer := "growth per layer"
	if r.Stride > 1 {
		growthPer = fmt.Sprintf("growth per %d layers", r.Stride)
	}
	rows := [][]string{
		{"job", r.Job.String()},
		{"order", fmt.Sprint(len(r.Coefficients))},
		{"holds from", fmt.Sprint("n = ", r.Start)},
		{"coefficients", coefficients},
		{fmt.Sprint("terms from n = ", r.First), strings.Join(decimals(r.Terms), ", ")},
		{"generating function", r.GeneratingFunction},
		{growthPer, r.Growth},
		{"growth per vertex", r.GrowthPerVertex},
		{"how sure", sure},
	}
	if r.Modulus != nil {
		rows = append(rows, []string{"count", r.Value.String(), " at n = ", r.At.String(), ", modulo ", r.Modulus.String()})
	} else if r.At != nil {
		rows = append(rows, []string{"count", r.Value.String(), " at n = ", r.At.String()})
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
