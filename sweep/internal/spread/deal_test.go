package spread

import (
	"math"
	"strings"
	"testing"

	"github.com/cockroachdb/pebble/v2/vfs"
)

// disks has a number of free bytes for each folder. They are all one device, so each counts for a share of that.
type disks struct {
	vfs.FS
	free map[string]uint64
}

func (d disks) GetDiskUsage(path string) (vfs.DiskUsage, error) {
	return vfs.DiskUsage{AvailBytes: d.free[path]}, nil
}

func TestDrivesTakeTurnsByTheirFreeSpace(t *testing.T) {
	d := NewDealer(disks{vfs.NewMem(), map[string]uint64{"a": 1e9, "b": 2e9, "c": 1e9, "full": 1e3}}, []string{"a", "b", "c", "full"}, nil)
	dealt := ""
	for range 400 {
		dealt += d.Next(1e6)
	}
	for drive, want := range map[string]int{"a": 100, "b": 200, "c": 100, "full": 0} {
		if got := strings.Count(dealt, drive); math.Abs(float64(got-want)) > 1 {
			t.Errorf("%s got %d runs", drive, got)
		}
	}
	if strings.Contains(dealt, "bbb") || strings.Contains(dealt, "aa") {
		t.Errorf("the turns were %s", dealt)
	}
	if drive := d.Next(1e12); drive != "b" {
		t.Errorf("a run that fits nowhere went to %s", drive)
	}
}

func TestFoldersOnOneFileSystemCountItsSpaceOnce(t *testing.T) {
	dir := t.TempDir()
	one, _ := Survey(vfs.Default, []string{dir}, nil)
	both, known := Survey(vfs.Default, []string{dir, dir + "/not/made/yet"}, nil)
	if !known || both.Devices != 1 || both.Free() > 1.5*one.Free() || both.Each[1] == 0 {
		t.Errorf("%+v, where one has %+v", both, one)
	}
}
