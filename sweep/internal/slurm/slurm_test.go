package slurm

import (
	"errors"
	"testing"
)

func TestFailuresAreKnownByTheirMessages(t *testing.T) {
	for message, want := range map[string]Failure{
		"sbatch: error: QOSMaxSubmitJobPerUserLimit":           QueueFull,
		"slurm_load_jobs error: Socket timed out on send/recv": Transient,
		"sbatch: error: invalid partition specified: x":        Permanent,
		"something new": Unknown,
	} {
		if got := Classify(errors.New(message)); got != want {
			t.Errorf("%q: got %d", message, got)
		}
	}
}
