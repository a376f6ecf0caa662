package planted

import "testing"

func TestAnOrdinaryBuildHasNoBugWhateverItsEnvironment(t *testing.T) {
	t.Setenv("HAMSWEEP_PLANTED", string(LostInsert))
	if Has(LostInsert) {
		t.Error("it has one")
	}
}
