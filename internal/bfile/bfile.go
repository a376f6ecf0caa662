// Package bfile writes and reads the "n value" lines in which the OEIS takes the terms of a sequence.
package bfile

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"math/big"
	"regexp"
	"strconv"
	"strings"

	"github.com/hamsweep/hamsweep/internal/textfile"
)

// MostDigits is the length above which the OEIS asks that terms be left out.
const MostDigits = 1000

// A Writer notes the first term that is longer.
type Writer struct {
	W    io.Writer
	Note func(string)
	// Modulus is set if the terms are residues.
	Modulus *big.Int

	begun, noted bool
}

// Write writes one term.
func (w *Writer) Write(n int, value *big.Int) error {
	var lines strings.Builder
	if !w.begun && w.Modulus != nil {
		fmt.Fprintf(&lines, "# modulo %s\n", w.Modulus)
	}
	w.begun = true
	digits := value.String()
	if len(digits) > MostDigits && !w.noted {
		w.noted = true
		w.Note(fmt.Sprintf("the term at n = %d has over 1,000 digits, and the OEIS asks that a b-file end before such a term", n))
	}
	fmt.Fprintln(&lines, n, digits)
	_, err := io.WriteString(w.W, lines.String())
	return err
}

// A File is what one holds.
type File struct {
	// Indexes rise.
	Indexes []int
	Terms   map[int]*big.Int
	Modulus *big.Int
}

var (
	termLine    = regexp.MustCompile(`^(\d{1,9})\s+(\d+)\s*(?:#.*)?$`)
	modulusLine = regexp.MustCompile(`^#\s*modulo (\d{1,20})$`)
)

// Read reads a b-file of up to `most` bytes. It may have comments and blank lines.
func Read(r io.Reader, most int) (File, error) {
	text, err := textfile.Read(r, most)
	if err != nil {
		return File{}, err
	}
	f, number := File{Terms: map[int]*big.Int{}}, 0
	for line := range strings.Lines(text) {
		number++
		if err := f.add(strings.TrimSpace(line)); err != nil {
			return File{}, fmt.Errorf("line %d %w", number, err)
		}
	}
	if f.Indexes == nil {
		return File{}, errNoTerm
	}
	return f, nil
}

var errNoTerm = errors.New("it holds no term: a b-file has n and a value on each line")

// Vet refuses the opening of a file unless its first line that is no comment is a term.
func Vet(opening io.Reader) error {
	f, lines := File{Terms: map[int]*big.Int{}}, bufio.NewReader(opening)
	for number := 1; f.Indexes == nil; number++ {
		line, end := lines.ReadString('\n')
		for part := range strings.SplitSeq(line, "\r") { // which may be its only line end
			if f.Indexes != nil {
				break
			} else if err := f.add(strings.TrimSpace(part)); err != nil {
				return fmt.Errorf("line %d %w", number, err)
			}
		}
		if end != nil && f.Indexes == nil {
			return errNoTerm
		}
	}
	return nil
}

func (f *File) add(line string) error {
	if parts := modulusLine.FindStringSubmatch(line); parts != nil {
		if f.Modulus != nil || f.Indexes != nil {
			return errors.New("gives a modulus, which must come once and before the terms")
		}
		if f.Modulus, _ = new(big.Int).SetString(parts[1], 10); f.Modulus.BitLen() < 2 {
			return fmt.Errorf("gives %s, which is not a modulus", f.Modulus)
		}
	}
	if line == "" || line[0] == '#' {
		return nil
	}
	parts := termLine.FindStringSubmatch(line)
	if parts == nil {
		return fmt.Errorf("is not of a b-file, which has n and a count on each: %.40q", line)
	}
	n, _ := strconv.Atoi(parts[1])
	if last := len(f.Indexes) - 1; last >= 0 && n <= f.Indexes[last] {
		return fmt.Errorf("has n = %d after %d, but n must rise", n, f.Indexes[last])
	}
	f.Indexes = append(f.Indexes, n)
	f.Terms[n], _ = new(big.Int).SetString(parts[2], 10)
	return nil
}
