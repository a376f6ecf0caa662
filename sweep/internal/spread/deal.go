package spread

import (
	"github.com/hamsweep/hamsweep/sweep/internal/quota"

	"slices"
	"sync"

	"github.com/cockroachdb/pebble/v2/vfs"
)

// Space is what is free for some folders.
type Space struct {
	// Each has the bytes for each folder. Those on one file system share its bytes.
	Each []float64
	// Devices is the number of file systems.
	Devices int
}

// Free returns the bytes of them all.
func (s Space) Free() (bytes float64) {
	for _, free := range s.Each {
		bytes += free
	}
	return bytes
}

// Limits has the bytes that some folders may take, whatever their drives say is free. A user's quota shows only when a write fails.
type Limits map[string]float64

// Survey goes by the nearest folder that exists. It reports whether every drive could tell.
func Survey(files vfs.FS, folders []string, limits Limits) (s Space, known bool) {
	devices, sharing := make([]vfs.DeviceID, len(folders)), map[vfs.DeviceID]float64{}
	for i, path := range folders {
		usage, err := files.GetDiskUsage(path)
		for err != nil && path != files.PathDir(path) {
			path = files.PathDir(path)
			usage, err = files.GetDiskUsage(path)
		}
		if err != nil {
			return Space{Devices: 1}, false
		}
		if info, err := files.Stat(path); err == nil {
			devices[i] = info.DeviceID()
		}
		sharing[devices[i]]++
		s.Each = append(s.Each, float64(usage.AvailBytes))
	}
	for i, device := range devices {
		s.Each[i] /= sharing[device]
		if limit, has := limits[folders[i]]; has {
			used, _ := quota.Used(files, folders[i:i+1]) // a folder that cannot be read fails the next write
			s.Each[i] = max(0, min(s.Each[i], limit-float64(used)))
		}
	}
	s.Devices = len(sharing)
	return s, true
}

// A Dealer gives each drive runs in proportion to what is free on it. The drives take turns as evenly as
// that allows, so that runs which are written at once go side by side. It is safe for concurrent use.
type Dealer struct {
	files   vfs.FS
	folders []string
	limits  Limits

	mu sync.Mutex
	// owed has the bytes by which each drive is short of its share.
	owed []float64
}

// NewDealer returns a dealer for some folders.
func NewDealer(files vfs.FS, folders []string, limits Limits) *Dealer {
	return &Dealer{files: files, folders: folders, limits: limits, owed: make([]float64, len(folders))}
}

// Next returns the folder for a run of about the given bytes.
func (d *Dealer) Next(bytes float64) string {
	if len(d.folders) == 1 {
		return d.folders[0]
	}
	space, known := Survey(d.files, d.folders, d.limits)
	if !known || space.Free() == 0 {
		space.Each = slices.Repeat([]float64{1}, len(d.folders))
	}
	// A drive that might not hold it, and one more that is being written, is passed over if any has more room.
	enough := min(2*bytes, slices.Max(space.Each))
	for i, free := range space.Each {
		if free < enough {
			space.Each[i] = 0
		}
	}
	d.mu.Lock()
	defer d.mu.Unlock()
	next := -1
	for i, free := range space.Each {
		d.owed[i] += bytes * free / space.Free()
		if free > 0 && (next < 0 || d.owed[i] > d.owed[next]) {
			next = i
		}
	}
	d.owed[next] -= bytes
	return d.folders[next]
}
