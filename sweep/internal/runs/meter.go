package runs

import "sync"

// A Meter counts the bytes of runs. It is safe for concurrent use.
type Meter struct {
	mu      sync.Mutex
	reading Reading
}

// A Reading is what a Meter has counted.
type Reading struct {
	// Stored is on the disk now, and Peak the most that was.
	Stored, Peak int64
	// Written is all that the sorter has written.
	Written int64
}

// Add notes runs that others have put on the disk, or runs that have left it.
func (m *Meter) Add(bytes int64) { m.add(bytes, 0) }

// AddWritten notes runs that others have just written.
func (m *Meter) AddWritten(bytes int64) { m.add(bytes, bytes) }

func (m *Meter) add(stored, written int64) {
	m.mu.Lock()
	defer m.mu.Unlock()
	r := &m.reading
	r.Stored, r.Written = r.Stored+stored, r.Written+written
	r.Peak = max(r.Peak, r.Stored)
}

// Read returns the counts.
func (m *Meter) Read() Reading {
	m.mu.Lock()
	defer m.mu.Unlock()
	return m.reading
}
