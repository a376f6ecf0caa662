package main

import (
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// plantable builds the program that has the bug which HAMSWEEP_PLANTED names.
func plantable(t *testing.T) string {
	program := filepath.Join(t.TempDir(), "hamsweep")
	if out, err := exec.CommandContext(t.Context(), "go", "build", "-tags", "planted", "-o", program, ".").CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	return program
}

// The faults are the same in a mirror, and leave every check sum intact.
func TestARecountDoesNotRepeatAFaultOfTheProgram(t *testing.T) {
	if testing.Short() {
		t.Skip("it builds the program")
	}
	program := plantable(t)
	for bug, jobs := range map[string][]string{
		"move": {
			"8x11 --circuits", "15x16 --circuits", "15x16 --circuits --whole", "3x4x6 --circuits", "7x12 --circuits --series", "7x9 --lattice triangular --circuits",
		},
		"gluing": {"15x16 --circuits", "13x14 --walks"},
		// Without a modulus, the count itself would stop at a glued sum that 4 does not divide.
		"folding": {"16x18 --circuits --order auto:folded --modulus 1000000007"},
	} {
		t.Setenv("HAMSWEEP_PLANTED", bug)
		for _, job := range jobs {
			count := "count --quiet --json " + job
			out, err := exec.CommandContext(t.Context(), program, strings.Fields(count)...).Output()
			if err != nil {
				t.Fatalf("%s: %v", job, err)
			}
			lines := strings.Split(strings.TrimSpace(string(out)), "\n")
			verify := exec.CommandContext(t.Context(), program, "verify", "-")
			verify.Stdin = strings.NewReader(lines[len(lines)-1])
			report, _ := verify.Output()
			if verify.ProcessState.ExitCode() != 1 || !strings.Contains(string(report), "but the result gives") {
				t.Errorf("%s:\n%s", job, report)
			}
		}
	}
}
