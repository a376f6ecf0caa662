package main

import (
	"slices"
	"testing"

	"github.com/hamsweep/hamsweep/result"
)

func TestARowsRuleBecomesItsFlags(t *testing.T) {
	got := ruleArgs(result.Job{Chains: "1", From: "1,1", To: "3,3", Vacancies: "any", Loops: true})
	want := []string{"--chains", "1", "--from", "1,1", "--to", "3,3", "--vacancies", "any", "--loops"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
	if got := ruleArgs(result.Job{}); got != nil {
		t.Errorf("the default rule has the flags %q", got)
	}
}
