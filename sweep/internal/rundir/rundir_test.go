package rundir

import (
	"encoding/json"
	"math/big"
	"reflect"
	"testing"

	"github.com/hamsweep/hamsweep/sweep/internal/problem"
)

func TestEveryGoalIsReadFromTheNameThatItIsStoredUnder(t *testing.T) {
	seven, counted := big.NewInt(7), problem.Counted{Digest: "0123"}
	for name, goal := range map[string]problem.Goal{
		"exact": {}, "crt": {Kind: problem.CRT}, "steps kept": {Kind: problem.KeptSteps}, "modulo 7": {Kind: problem.Residue, Modulus: seven},
		"recheck of sweep 0123, modulo 7":              {Kind: problem.Recount, Modulus: seven, Counted: counted},
		"recheck of sweep 0123, modulo a random prime": {Kind: problem.Recount, Counted: counted},
	} {
		if got := goalNamed(name); GoalName(goal) != name || !reflect.DeepEqual(got, goal) {
			t.Errorf("%q is read as %+v, and written as %q", name, got, GoalName(goal))
		}
	}
}

func TestPassesThatFormat5TookForWantOfDiskAreStillAnExactCount(t *testing.T) {
	var m Manifest
	err := json.Unmarshal([]byte(`{"job":{"graph":{"shape":[4,4]}},"method":"crt","asked":"exact","moduli":["251","241"]}`), &m)
	if err != nil || m.Goal.Kind != problem.Exact || m.Passes() != 2 || m.Product() != nil {
		t.Errorf("got %+v, %v", m, err)
	}
}
