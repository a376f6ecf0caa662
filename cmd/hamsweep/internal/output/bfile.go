package output

import (
	"cmp"
	"fmt"
	"io"
	"iter"
	"math/big"
	"slices"

	"github.com/hamsweep/hamsweep/internal/bfile"
	"github.com/hamsweep/hamsweep/internal/family"
	"github.com/hamsweep/hamsweep/internal/instance"
	"github.com/hamsweep/hamsweep/lattice"
	"github.com/hamsweep/hamsweep/result"
)

// A bFile writes the results of one sequence.
type bFile struct {
	bfile.Writer
	family.Sequence
	written int
}

func newBFile(w io.Writer, terms iter.Seq[family.Term], note func(string)) (Printer, error) {
	if family.IsByLength(terms) {
		return &lengthFile{bfile.Writer{W: w, Note: note}}, nil
	}
	sequence, err := family.SequenceOf(terms)
	if err != nil {
		return nil, fmt.Errorf("cannot write a b-file: %w", err)
	}
	for term := range terms {
		if err := family.OneValue(term.Job); err != nil {
			return nil, err
		}
	}
	if sequence.Gap {
		note("warning: the OEIS takes a b-file only if its n rises by one: " + advice(sequence))
	}
	return &bFile{Writer: bfile.Writer{W: w, Note: note}, Sequence: sequence}, nil
}

func advice(s family.Sequence) string {
	if s.Renumbered == "" {
		return "count the sizes between, or give a family such as 2Lx2L"
	}
	return "these boxes are also " + s.Renumbered
}

func (b *bFile) Print(r result.Result) error {
	b.Modulus = r.Modulus.Big()
	b.written++
	n := b.written
	if !b.IsOfFiles {
		n = b.Index(r.Job)
	}
	return b.Write(n, r.Counts[r.Counts.Orders()[0]])
}

// A lengthFile writes the parts of one count that is split by length, with the length for n.
type lengthFile struct{ bfile.Writer }

func (b *lengthFile) Print(r result.Result) error {
	b.Modulus = r.Modulus.Big()
	parts := r.Split[r.Counts.Orders()[0]]
	terms, _ := instance.TermsOf(r.Job) // the job has been counted
	lengths := terms.Length.Meet(terms.Only)
	if lengths.Most > lattice.MaxVertices { // so the graph bounds the length
		lengths.Most = slices.Max(append(parts.Orders(), 0))
	}
	for n := max(1, lengths.Least); n <= lengths.Most; n++ {
		if err := b.Write(n, cmp.Or(parts[n], new(big.Int))); err != nil {
			return err
		}
	}
	return nil
}
