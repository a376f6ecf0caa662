// Package interval has ranges of whole numbers, as flags and jobs spell them.
package interval

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// Unbounded is the upper end of an interval that has none. A few of them add up within an int.
const Unbounded = math.MaxInt / 8

// An Interval is the numbers from Least to Most.
type Interval struct{ Least, Most int }

// Any holds every number from 0.
var Any = Interval{0, Unbounded}

// Parse reads "N", "A-B" or "any".
func Parse(text string) (Interval, error) {
	if text == "any" {
		return Any, nil
	}
	first, last, isRange := strings.Cut(text, "-")
	if !isRange {
		last = first
	}
	a, errA := strconv.ParseUint(first, 10, 64)
	b, errB := strconv.ParseUint(last, 10, 64)
	switch {
	case errA != nil || errB != nil || max(a, b) >= Unbounded:
		return Interval{}, fmt.Errorf("%.40q is not a range: give N, A-B or any, with whole numbers from 0", text)
	case a > b:
		return Interval{}, fmt.Errorf("%s runs backwards: write %d-%d", text, b, a)
	}
	return Interval{int(a), int(b)}, nil
}

// Has reports whether a number is in the interval.
func (i Interval) Has(n int) bool { return i.Least <= n && n <= i.Most }

// Meet returns the numbers that are in both. If there are none, its Least is above its Most.
func (i Interval) Meet(other Interval) Interval {
	return Interval{max(i.Least, other.Least), min(i.Most, other.Most)}
}
