package output

import "testing"

func TestOnlyLabelsThatWouldNotStayTextAreMarked(t *testing.T) {
	for _, label := range []string{"=1+1", "+a", "-a", "@a", " =a", "12", "1e5", "3-4", "1:2", "TRUE", "MARCH1", "1-sep", "5 pm"} {
		if asText(label) != "'"+label {
			t.Errorf("%q is left bare", label)
		}
	}
	for _, label := range []string{"4x4", "6x6 knight", "cubic.g6:2", "a=b", "map.txt", ""} {
		if asText(label) != label {
			t.Errorf("%q is changed", label)
		}
	}
}
