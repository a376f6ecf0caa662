// Package units writes sizes and times for people, and reads times back.
package units

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/dustin/go-humanize"
)

// Bytes writes a size in binary units.
func Bytes(bytes float64) string {
	if bytes >= 1<<62 {
		return fmt.Sprintf("%.2g bytes", bytes)
	}
	return humanize.IBytes(uint64(max(0, bytes)))
}

// Enough writes a size that is at least the given bytes, in a whole number of MiB or GiB, as a flag takes it.
func Enough(bytes float64) string {
	if bytes > 100<<30 {
		return fmt.Sprintf("%.0fGiB", math.Ceil(bytes/(1<<30)))
	}
	return fmt.Sprintf("%.0fMiB", math.Ceil(bytes/(1<<20)))
}

// Time writes a time in the largest unit of which there are two or more.
func Time(seconds float64) string {
	for _, unit := range []struct {
		name    string
		seconds float64
	}{{"years", 365.25 * 86400}, {"days", 86400}, {"h", 3600}, {"min", 60}, {"s", 1}} {
		if n := seconds / unit.seconds; n >= 10 && n < 1e5 {
			return fmt.Sprintf("%.0f %s", n, unit.name)
		} else if n >= 2 {
			return fmt.Sprintf("%.2g %s", n, unit.name)
		}
	}
	return fmt.Sprintf("%.2f s", seconds)
}

var (
	timePart = regexp.MustCompile(`^(\d+\.?\d*|\.\d+) *([a-z]+) *`)
	// secondsIn has the names of units, without the s of a plural.
	secondsIn = map[string]float64{
		"s": 1, "sec": 1, "second": 1, "m": 60, "min": 60, "minute": 60, "h": 3600, "hr": 3600, "hour": 3600, "d": 86400, "day": 86400, "year": 365.25 * 86400,
	}
)

// ParseTime reads a time that is not negative, as [Time] or Go writes it: "10min", "2.5 days", "1h30m".
func ParseTime(text string) (time.Duration, error) {
	if d, err := time.ParseDuration(text); err == nil && d >= 0 {
		return d, nil
	}
	nanos := 0.0
	for rest := strings.ToLower(strings.TrimSpace(text)); ; {
		part := timePart.FindStringSubmatch(rest)
		if part == nil {
			break
		}
		unit := secondsIn[part[2]]
		if len(part[2]) > 2 && unit == 0 {
			unit = secondsIn[strings.TrimSuffix(part[2], "s")]
		}
		n, _ := strconv.ParseFloat(part[1], 64) // it has matched
		nanos += n * unit * 1e9
		if unit == 0 || nanos >= math.MaxInt64 {
			break
		}
		if rest = rest[len(part[0]):]; rest == "" {
			return time.Duration(math.Round(nanos)), nil
		}
	}
	return 0, fmt.Errorf("%q is not a time", text)
}

// Join writes numbers with a separator between them, as in a shape or a vertex's coordinates.
func Join(numbers []int, separator string) string {
	parts := make([]string, len(numbers))
	for i, n := range numbers {
		parts[i] = strconv.Itoa(n)
	}
	return strings.Join(parts, separator)
}
