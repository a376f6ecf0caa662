package slurm

import (
	"errors"
	"testing"
)

func TestFailuresAreKnownByTheirMessages(t *testing.T) {
	for message, want := range map[string]Failure{
		"sbatch: error: QOSMaxSubmitJobPerUserLimit":                   QueueFull,
		"slurm_load_jobs error: Socket timed out on send/recv":         Transient,
		"sbatch: error: invalid partition specified: x":                Permanent,
		"squeue: error: Unexpected missing socket error":               Transient,
		"sbatch: error: Rate limit exceeded, please retry momentarily": Transient,
		"squeue: error: Message receive failure":                       Transient,
		"something new":                                                Unknown,
	} {
		if got := Classify(errors.New(message)); got != want {
			t.Errorf("%q: got %d", message, got)
		}
	}
}

func TestAReasonForWaitingIsKnownByWhatEndsIt(t *testing.T) {
	for reason, want := range map[string]Prospect{
		"Priority": Passes, "QOSMaxCpuPerUserLimit": WithOwnJobs, "AssocGrpCpuLimit": WithOtherJobs, "AssocGrpCPURunMinutesLimit": WithOtherJobs,
		"AssocGrpCPUMinutesLimit": Never, "QOSGrpWallLimit": Never, "PartitionTimeLimit": Doubtful,
	} {
		if got := (Job{State: "pending", Reason: reason}).Prospect(); got != want {
			t.Errorf("%s: got %d", reason, got)
		}
	}
}
