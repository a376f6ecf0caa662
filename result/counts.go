package result

import (
	"encoding/json"
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strconv"
	"strings"
)

// A Number is a natural number of any size, a decimal string in JSON.
type Number struct{ big.Int }

// NewNumber copies x, and returns nil for nil.
func NewNumber(x *big.Int) *Number {
	if x == nil {
		return nil
	}
	n := new(Number)
	n.Set(x)
	return n
}

// Big returns the number, or nil for nil.
func (n *Number) Big() *big.Int {
	if n == nil {
		return nil
	}
	return &n.Int
}

// MarshalJSON implements [json.Marshaler].
func (n *Number) MarshalJSON() ([]byte, error) { return []byte(`"` + n.String() + `"`), nil }

// UnmarshalJSON implements [json.Unmarshaler]. It refuses a JSON number, which
// another program may have rounded.
func (n *Number) UnmarshalJSON(data []byte) error {
	var text string
	if json.Unmarshal(data, &text) != nil || text == "" || len(text) > maxDigits || strings.Trim(text, "0123456789") != "" {
		return fmt.Errorf("%.40s is not a string of decimal digits", data)
	}
	n.SetString(text, 10)
	return nil
}

// Counts maps each order k to C_k or, in a [Split], each value of a statistic to its part.
type Counts map[int]*big.Int

// Orders returns the orders, increasing.
func (c Counts) Orders() []int { return slices.Sorted(maps.Keys(c)) }

// MarshalJSON implements [json.Marshaler], in order of k.
func (c Counts) MarshalJSON() ([]byte, error) {
	var members []string
	for _, k := range c.Orders() {
		members = append(members, fmt.Sprintf(`"%d":"%s"`, k, c[k]))
	}
	return []byte("{" + strings.Join(members, ",") + "}"), nil
}

// UnmarshalJSON implements [json.Unmarshaler].
func (c *Counts) UnmarshalJSON(data []byte) error {
	var members map[string]*Number
	if err := json.Unmarshal(data, &members); err != nil {
		return err
	}
	*c = Counts{}
	for key, value := range members {
		k, err := strconv.Atoi(key)
		if err != nil || k < 0 || strconv.Itoa(k) != key || value == nil {
			return fmt.Errorf("counts has no order and count at %.40q", key)
		}
		(*c)[k] = value.Big()
	}
	return nil
}

// A Split maps each order k to the parts of C_k, by the value of a statistic. A part that is 0 is
// left out.
type Split map[int]Counts

// MarshalJSON implements [json.Marshaler], in order of k.
func (s Split) MarshalJSON() ([]byte, error) {
	var members []string
	for _, k := range slices.Sorted(maps.Keys(s)) {
		parts, err := s[k].MarshalJSON()
		if err != nil {
			return nil, err
		}
		members = append(members, fmt.Sprintf(`"%d":%s`, k, parts))
	}
	return []byte("{" + strings.Join(members, ",") + "}"), nil
}

// NewNumbers returns a [Number] for each integer.
func NewNumbers(integers []*big.Int) (numbers []*Number) {
	for _, x := range integers {
		numbers = append(numbers, NewNumber(x))
	}
	return numbers
}

// Bigs is the inverse of [NewNumbers].
func Bigs(numbers []*Number) (integers []*big.Int) {
	for _, n := range numbers {
		integers = append(integers, n.Big())
	}
	return integers
}
