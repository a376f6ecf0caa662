// Package family reads the shapes that stand for several boxes: ranges such as 4x2..8, families such as 2Lx(L+1), and
// strips such as 6x2N.
package family

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/hamsweep/hamsweep/internal/affine"
	"github.com/hamsweep/hamsweep/lattice"
	"github.com/hamsweep/hamsweep/result"
)

// maxShapes keeps a slip of the finger from filling the memory.
const maxShapes = 100000

var (
	sizeRange  = regexp.MustCompile(`^(\d{1,9})(?:\.\.(\d{1,9})(?::(\d{1,9}))?)?$`)
	axisBreak  = regexp.MustCompile(`\s*[xX×,]\s*`)
	errTooMany = fmt.Errorf("that is more than the limit of %d shapes", maxShapes)
)

// ParseSizes reads a list of sizes and ranges, such as "2..16:2" or "3,5..7".
func ParseSizes(text string) (sizes []int, err error) {
	for part := range strings.SplitSeq(text, ",") {
		numbers := sizeRange.FindStringSubmatch(strings.TrimSpace(part))
		if numbers == nil {
			return nil, fmt.Errorf("%q is not a range of sizes: give one such as 2..16, or 2..16:2 for every second", part)
		}
		number := func(i, otherwise int) int {
			if n, err := strconv.Atoi(numbers[i]); err == nil {
				return n
			}
			return otherwise
		}
		first := number(1, 0)
		last, step := number(2, first), number(3, 1)
		switch {
		case step == 0:
			return nil, fmt.Errorf("%s has a step of 0: give 1 or more", part)
		case last < first:
			return nil, fmt.Errorf("%s runs backwards: write %d..%d", part, last, first)
		case len(sizes)+(last-first)/step >= maxShapes:
			return nil, errTooMany
		}
		for n := first; n <= last; n += step {
			sizes = append(sizes, n)
		}
	}
	return sizes, nil
}

// HasL reports whether a shape has L in it, and so names a family.
func HasL(shape string) bool {
	return slices.ContainsFunc(axisBreak.Split(shape, -1), func(axis string) bool {
		_, ok := affine.Parse(axis, affine.L)
		return ok
	})
}

// IsPlain reports whether every axis of a family that grows is just L.
func IsPlain(shape string) bool {
	return !slices.ContainsFunc(axisBreak.Split(shape, -1), func(axis string) bool {
		f, ok := affine.Parse(axis, affine.L)
		return ok && f != affine.Identity
	})
}

// Strip returns the axes before the last of a shape, with the x after them, and that last axis if it is in N.
func Strip(shape string) (across string, length affine.Form, ok bool) {
	axes := axisBreak.Split(shape, -1)
	length, ok = affine.Parse(axes[len(axes)-1], affine.N)
	axes[len(axes)-1] = ""
	return strings.Join(axes, "x"), length, ok
}

// A Box is one of the boxes that a shape stands for.
type Box struct {
	Shape []int
	// L is its size, if it is of a family.
	L int
}

// Expand returns the boxes that a text stands for. An axis may be a range, or in L,
// which takes each of the sizes. The last axis changes fastest.
func Expand(text string, sizes []int) (boxes []Box, err error) {
	if !HasL(text) && !strings.Contains(text, "..") {
		shape, err := lattice.ParseShape(text)
		return []Box{{Shape: shape}}, err
	} else if !HasL(text) {
		sizes = []int{0}
	} else if sizes == nil {
		return nil, errors.New(text + " is a family: give its values of L, as in --sizes 2..8")
	}
	for _, size := range sizes {
		written, err := write(text, size, maxShapes-len(boxes))
		if err != nil {
			return nil, err
		}
		for _, one := range written {
			shape, err := lattice.ParseShape(one[1:])
			if err != nil {
				return nil, err
			}
			boxes = append(boxes, Box{shape, size})
		}
	}
	return boxes, nil
}

// write returns up to `most` shapes for one size, each with an x before every axis.
func write(text string, size, most int) ([]string, error) {
	written := []string{""}
	for _, axis := range axisBreak.Split(text, -1) {
		lengths, err := lengthsOf(axis, size)
		if err != nil {
			return nil, fmt.Errorf("%q is not a shape: %w", text, err)
		} else if len(written)*len(lengths) > most {
			return nil, fmt.Errorf("%s: %w", text, errTooMany)
		}
		var longer []string
		for _, start := range written {
			for _, length := range lengths {
				longer = append(longer, start+"x"+length)
			}
		}
		written = longer
	}
	return written, nil
}

func lengthsOf(axis string, size int) (lengths []string, err error) {
	var numbers []int
	if f, ok := affine.Parse(axis, affine.L); ok {
		numbers = []int{f.At(size)}
	} else if !strings.Contains(axis, "..") {
		return []string{axis}, nil
	} else if numbers, err = ParseSizes(axis); err != nil {
		return nil, err
	}
	for _, n := range numbers {
		if n < 1 {
			return nil, fmt.Errorf("%s gives a length of %d, and every axis needs at least 1 vertex", axis, n)
		}
		lengths = append(lengths, strconv.Itoa(n))
	}
	return lengths, nil
}

// IndexOf returns the L or N at which a family or strip has a shape, if there is one.
func IndexOf(text string, shape []int) (index int, ok bool) {
	axes := axisBreak.Split(text, -1)
	if len(axes) != len(shape) {
		return 0, false
	}
	for i, axis := range axes {
		f, grows := affine.Parse(strings.ReplaceAll(strings.ToUpper(axis), affine.N, affine.L), affine.L)
		if !grows && axis != strconv.Itoa(shape[i]) {
			return 0, false
		} else if !grows {
			continue
		}
		n, solved := f.Solve(shape[i])
		if !solved || ok && n != index {
			return 0, false
		}
		index, ok = n, true
	}
	return index, ok
}

// FromFarSide returns a job on a strip as a series takes it: with N for the length, where it has N for n.
func FromFarSide(job result.Job, length affine.Form) (_ result.Job, err error) {
	last := len(job.Graph.Shape) - 1
	job = job.Renamed(func(label string) string {
		return affine.Rewrite(label, affine.N, func(axis int, f affine.Form) string {
			if axis != last || f.Slope != length.Slope || f.Offset > length.Offset {
				err = fmt.Errorf("%s is not counted back from the far side of the strip, which is at %s", label, length.Text(affine.N))
			}
			return affine.Form{Slope: 1, Offset: f.Offset - length.Offset}.Text(affine.N)
		})
	})
	return job, err
}
