package sweep

import (
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/cockroachdb/pebble/v2/vfs"
	"github.com/cockroachdb/pebble/v2/vfs/errorfs"
)

func TestAStepReadsWhileTheOldRunsAreDeletedAndWritesOnlyAfter(t *testing.T) {
	t.Parallel()
	disk := vfs.NewMem()
	var linked, removals atomic.Int64
	var committed atomic.Bool
	// The record of the old snapshot is a table too, for which nothing waits.
	oldRunsRemain := func() bool {
		names, _ := disk.List("run/db")
		tables := slices.DeleteFunc(names, func(name string) bool { return !strings.HasSuffix(name, ".sst") })
		return int64(len(tables)) > linked.Load()+1
	}
	overlapped := make(chan struct{})
	overlap := sync.OnceFunc(func() { close(overlapped) })
	o := faultOptions(spy(disk, func(op errorfs.Op) error {
		isTable := strings.HasSuffix(op.Path, ".sst")
		switch {
		case op.Kind == errorfs.OpCreate && strings.HasSuffix(op.Path, "/0.run"):
			committed.Store(false)
			linked.Store(0)
		case op.Kind == errorfs.OpLink:
			linked.Add(1)
		case isCommitted(op):
			committed.Store(true)
		case op.Kind == errorfs.OpOpen && isTable && committed.Load() && oldRunsRemain():
			overlap()
		case op.Kind == errorfs.OpCreate && strings.HasSuffix(op.Path, ".run") && oldRunsRemain():
			t.Errorf("%s is written beside the runs of the step before", op.Path)
		case op.Kind == errorfs.OpRemove && isTable && oldRunsRemain():
			removals.Add(1)
			select {
			case <-overlapped:
				time.Sleep(20 * time.Millisecond)
			case <-time.After(time.Minute):
				t.Error("the step waits for the deletion")
				overlap()
			}
		}
		return nil
	}))
	o.SnapshotEvery, o.budget = time.Hour, 400<<10
	job := box("0-2", 3, 3, 4) // it stores several steps, and commits within none
	if got := mustCount(t, job, o); show(got) != show(mustCount(t, job, roomy())) || removals.Load() == 0 {
		t.Errorf("got %s after %d removals", show(got), removals.Load())
	}
}
