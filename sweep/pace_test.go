package sweep

import (
	"math"
	"testing"
)

func TestTimeLeftFollowsThePaceSoFar(t *testing.T) {
	const second, memory = 1e9, 25e9
	p := newPace(4 * memory)
	if got := p.of(7 * second); got != 7*second {
		t.Errorf("before any work, 7 s became %g ns", got)
	}
	for _, slower := range []float64{3, 0.5} {
		for range 150 {
			p.add(second, slower*second, memory)
		}
		if got := p.of(second) / second; math.Abs(got/slower-1) > 0.05 {
			t.Errorf("work that took %g times its forecast is expected to take %g", slower, got)
		}
	}
}

func TestAMinuteInOneGroupHardlyChangesTheTimeLeftOfANight(t *testing.T) {
	const minute, night = 60e9, 600 * 60e9
	p := newPace(night)
	p.add(0, minute, night/4)
	if p.of(night) <= night || p.of(night) > 1.1*night {
		t.Errorf("a night became %g nights", p.of(night)/night)
	}
}
