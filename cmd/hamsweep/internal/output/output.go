// Package output writes what hamsweep has found, in each of its forms: tables, JSON, CSV, b-files and pictures.
// It reads no flags and counts nothing.
package output

import (
	"io"
	"iter"

	"github.com/hamsweep/hamsweep/internal/family"
	"github.com/hamsweep/hamsweep/internal/instance"
	"github.com/hamsweep/hamsweep/result"
)

// A Form is one way to write results.
type Form int

const (
	Table Form = iota
	JSON
	CSV
	BFile
)

// A Printer writes results as they come.
type Printer interface {
	Print(r result.Result) error
}

// NewPrinter checks, before any work is done, that the results of the terms can be written in a form.
func NewPrinter(w io.Writer, form Form, terms iter.Seq[family.Term], note func(string)) (Printer, error) {
	table := &countTable{w: w}
	for term := range terms {
		job := term.Job
		if _, _, err := job.Orders(0); err != nil {
			return nil, err
		}
		if _, err := instance.TermsOf(job); err != nil {
			return nil, err
		}
		table.makeRoom(job)
	}
	switch form {
	case JSON:
		return jsonLines{w}, nil
	case CSV:
		return &csvTable{w: w}, nil
	case BFile:
		return newBFile(w, terms, note)
	}
	return table, nil
}

type jsonLines struct{ w io.Writer }

func (j jsonLines) Print(r result.Result) error { return result.Write(j.w, r) }
