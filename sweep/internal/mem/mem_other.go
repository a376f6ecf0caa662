//go:build !linux

package mem

const noReserve = 0

func adviseHuge([]byte) {}

// Peak returns the peak resident size of the process, or 0 if it is unknown.
func Peak() int64 { return 0 }

// Shed is what ShedProgram takes off the resident size.
const Shed = 0

// ShedProgram does nothing here.
func ShedProgram() {}
