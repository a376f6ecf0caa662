package interval

import "testing"

func TestRangesAreReadAndMet(t *testing.T) {
	for text, want := range map[string]Interval{"3": {3, 3}, "0-7": {0, 7}, "any": Any} {
		if got, err := Parse(text); err != nil || got != want {
			t.Errorf("%q: got %v, %v", text, got, err)
		}
	}
	for _, text := range []string{"", "-1", "4-2", "1-", "x"} {
		if _, err := Parse(text); err == nil {
			t.Errorf("%q was read", text)
		}
	}
	if got := (Interval{2, 9}).Meet(Interval{5, 20}); got != (Interval{5, 9}) || got.Has(4) || !got.Has(9) {
		t.Errorf("got %v", got)
	}
}
