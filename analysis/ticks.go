package analysis

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"gonum.org/v1/plot"
)

// The ticks of the two axes. Labels that stand side by side must together fit the given number of characters.
var across, up = linearTicks{steps: 8, characters: 42}, linearTicks{steps: 11, characters: math.MaxInt}

// widen leaves a margin round the data, and gives the axis its scale and ticks.
func widen(axis *plot.Axis, logarithmic bool, ticks linearTicks) {
	if logarithmic {
		axis.Min, axis.Max = axis.Min/1.5, axis.Max*1.5
		axis.Scale, axis.Tick.Marker = plot.LogScale{}, plot.TickerFunc(logTicks)
		return
	}
	margin := cmp.Or(axis.Max-axis.Min, 1e-3) / 25
	axis.Min, axis.Max = axis.Min-margin, axis.Max+margin
	axis.Tick.Marker = ticks
}

// linearTicks label the multiples of a round step, all with the same decimals. There are at most `steps` steps, and at least
// half as many unless their labels would touch.
type linearTicks struct {
	steps      float64
	characters int
	// whole is set if the labels are whole numbers.
	whole bool
}

func (t linearTicks) ofWholes() linearTicks {
	t.whole = true
	return t
}

func (t linearTicks) Ticks(least, most float64) (ticks []plot.Tick) {
	const gap = 2
	for ; ; t.steps-- {
		ticks = t.round(least, most)
		labels := slices.DeleteFunc(slices.Clone(ticks), plot.Tick.IsMinor)
		if len(labels) < 4 || len(labels)*(gap+utf8.RuneCountInString(labels[0].Label)) <= t.characters {
			return ticks
		}
	}
}

func (t linearTicks) round(least, most float64) (ticks []plot.Tick) {
	wanted := (most - least) / t.steps
	if t.whole {
		wanted = max(1, wanted)
	}
	power := int(math.Floor(math.Log10(wanted)))
	var step float64
	var parts, decimals int
	for _, round := range []struct {
		step            float64
		parts, decimals int
	}{{1, 5, 0}, {2, 4, 0}, {2.5, 5, 1}, {5, 5, 0}, {10, 5, -1}} {
		step, parts, decimals = round.step*math.Pow10(power), round.parts, max(0, round.decimals-power)
		if step >= wanted && (!t.whole || decimals == 0) {
			break
		}
	}
	minor := step / float64(parts)
	for i := int64(math.Ceil(least / minor)); float64(i)*minor <= most; i++ {
		tick := plot.Tick{Value: float64(i) * minor}
		if i%int64(parts) == 0 {
			tick.Label = strings.Replace(strconv.FormatFloat(tick.Value, 'f', decimals, 64), "-", "−", 1)
		}
		ticks = append(ticks, tick)
	}
	return ticks
}

// logTicks labels the powers of ten, and on a short axis 2 and 5 times them, or every multiple.
func logTicks(least, most float64) (ticks []plot.Tick) {
	for power := int(math.Floor(math.Log10(least))); math.Pow10(power) <= most; power++ {
		for digit := 1; digit < 10; digit++ {
			tick := plot.Tick{Value: float64(digit) * math.Pow10(power)}
			if digit == 1 || most < 1000*least && (digit == 2 || digit == 5) || most < 10*least {
				tick.Label = strconv.FormatFloat(tick.Value, 'f', max(0, -power), 64)
			}
			if least <= tick.Value && tick.Value <= most {
				ticks = append(ticks, tick)
			}
		}
	}
	return ticks
}
