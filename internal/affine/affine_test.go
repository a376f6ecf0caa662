package affine

import "testing"

func TestEverySpellingOfAFormIsRead(t *testing.T) {
	for text, want := range map[string]Form{
		"L": {1, 0}, "l": {1, 0}, "2L": {2, 0}, "2*L-1": {2, -1}, "(L+1)": {1, 1}, " L + 1": {1, 1}, "1+L": {1, 1}, "(1+2L)": {2, 1}, "2(L+1)": {2, 2}, "3*(2L-1)+1": {6, -2},
	} {
		got, ok := Parse(text, L)
		again, _ := Parse(got.Axis(L), L)
		if n, solved := got.Solve(got.At(7)); !ok || got != want || again != want || n != 7 || !solved {
			t.Errorf("%q is %v, %v, and then %v", text, got, ok, again)
		}
	}
	for _, text := range []string{"", "4", "N", "S", "LL", "L*L", "L^2", "L/2", "0L", "-L", "5-L", "(L+1", "L+1)", "L+", "2L3", "SL"} {
		if got, ok := Parse(text, L); ok {
			t.Errorf("%q is %v", text, got)
		}
	}
}
