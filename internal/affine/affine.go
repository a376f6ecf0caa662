// Package affine reads and writes the lengths and coordinates that grow with a symbol, such as 2L+1.
package affine

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
)

// The symbols: L is the size in a family, and N the length of a strip.
const L, N = "L", "N"

// A Form is Slope times the symbol, plus Offset.
type Form struct{ Slope, Offset int }

// Identity is the symbol itself.
var Identity = Form{Slope: 1}

// spelling matches a + b (c S + d) + e, in which S stands for the symbol and all else may be left out.
var spelling = regexp.MustCompile(`^(?:(\d{1,6})\+)?(?:(?:(\d{1,3})\*?)?(\())?(?:(\d{1,3})\*?)?S([+-]\d{1,6})?(?:(\))([+-]\d{1,6})?)?$`)

// Parse reads a form that has the symbol, in either case: L, 2L, 2*L-1, (L+1) or 2(L+1).
func Parse(text, symbol string) (_ Form, ok bool) {
	text = strings.ToUpper(strings.Join(strings.Fields(text), ""))
	if !strings.Contains(text, symbol) {
		return Form{}, false
	}
	text = strings.Replace(text, symbol, "S", 1)
	if strings.HasPrefix(text, "(") && strings.HasSuffix(text, ")") {
		text = text[1 : len(text)-1]
	}
	parts := spelling.FindStringSubmatch(text)
	if parts == nil || len(parts[3]) != len(parts[6]) { // a bracket lacks its partner
		return Form{}, false
	}
	number := func(i, otherwise int) int {
		if n, err := strconv.Atoi(parts[i]); err == nil {
			return n
		}
		return otherwise
	}
	factor := number(2, 1)
	f := Form{Slope: factor * number(4, 1), Offset: number(1, 0) + factor*number(5, 0) + number(7, 0)}
	return f, f.Slope > 0
}

// At returns its value, or the greatest of 32 bits if it is greater.
func (f Form) At(n int) int { return int(min(math.MaxInt32, int64(f.Slope)*int64(n)+int64(f.Offset))) }

// Solve returns the n from 0 at which it has a value, if there is one.
func (f Form) Solve(value int) (n int, ok bool) {
	n = f.Reaches(value)
	return n, f.At(n) == value
}

// Reaches returns the least n from 0 at which it is at least a value.
func (f Form) Reaches(value int) int { return max(0, (value-f.Offset+f.Slope-1)/f.Slope) }

// Text wrthe formes it as a coordinate: 2L+1.
func (f Form) Text(symbol string) string {
	if f.Slope != 1 {
		symbol = strconv.Itoa(f.Slope) + symbol
	}
	if f.Offset == 0 {
		return symbol
	}
	return fmt.Sprintf("%s%+d", symbol, f.Offset)
}

// Axis wrthe formes it as an axis of a shape: (2L+1).
func (f Form) Axis(symbol string) string {
	if f.Offset == 0 {
		return f.Text(symbol)
	}
	return "(" + f.Text(symbol) + ")"
}

// Rewrite replaces each coordinate of a vertex's label that has the symbol, and each such end of a range, as in 1..N.
func Rewrite(label, symbol string, with func(axis int, f Form) string) string {
	coordinates := strings.Split(label, ",")
	for axis, text := range coordinates {
		ends := strings.Split(text, "..")
		for i, end := range ends {
			if f, ok := Parse(end, symbol); ok {
				ends[i] = with(axis, f)
			}
		}
		coordinates[axis] = strings.Join(ends, "..")
	}
	return strings.Join(coordinates, ",")
}

// Last returns the last coordinate of a label, which is a form in N or else a number. Either may be zero.
func Last(label string) (far Form, near int) {
	text := label[strings.LastIndex(label, ",")+1:]
	if far, ok := Parse(text, N); ok {
		return far, 0
	}
	number, _ := strconv.ParseInt(strings.TrimSpace(text), 10, 32)
	return Form{}, int(number)
}
