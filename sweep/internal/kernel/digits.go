package kernel

import (
	"slices"

	"github.com/hamsweep/hamsweep/sweep/internal/cuts"
)

// A digitMap makes each digit of a pattern from one of another, a byte at a time.
type digitMap [8][256]uint64

// send has the digit at one shift give that at another, by the value that each
// degree becomes.
func (m *digitMap) send(from, to uint, becomes [4]uint64) {
	for value := range uint64(256) {
		m[from/8][value] |= becomes[value>>(from%8)&3] << to
	}
}

var sameDegree = [4]uint64{0, 1, 2, 3}

func (m *digitMap) apply(pattern uint64) (result uint64) {
	for i := range m {
		result |= m[i][byte(pattern>>(8*i))]
	}
	return result
}

// storedDigits returns the shifts in a stored pattern.
func storedDigits(c *cuts.Cut) digitsOf {
	digits := digitsOf{}
	for i, w := range c.Digits() {
		digits[w] = uint(2 * i)
	}
	return digits
}

// A rowMap is what a symmetry of the frontier does to the row of open ends.
type rowMap struct {
	// shifts has the shifts of the stored digits in order of place, and image has the position in shifts of each digit's image.
	// They are empty if no end is ever open.
	shifts []uint
	image  []int
}

func newRowMap(c *cuts.Cut, image func(v int) int) (m rowMap) {
	if !c.Problem.Paired() {
		return m
	}
	digits, row := storedDigits(c), c.Row()
	for _, v := range row {
		m.shifts, m.image = append(m.shifts, digits[v]), append(m.image, slices.Index(row, image(v)))
	}
	return m
}

// match appends, for each open end of a pattern's image, the position of the end of
// the pattern that it is the image of.
func (m *rowMap) match(pattern uint64, to []int8) []int8 {
	// Which digits are open cannot be predicted, so it writes each position, and moves on only if its end is open.
	var position, matched [cuts.MaxFrontier + 1]int8
	var isOpen [cuts.MaxFrontier]int8
	ends := int8(0)
	for i, shift := range m.shifts {
		position[i], isOpen[i] = ends, int8(pattern>>(shift&63)&1)
		ends += isOpen[i]
	}
	ends = 0
	for _, image := range m.image {
		matched[ends] = position[image]
		ends += isOpen[image]
	}
	return append(to, matched[:ends]...)
}
