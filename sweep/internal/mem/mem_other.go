//go:build !linux

package mem

import "errors"

const canMap = false

func mapRegion(int, bool) ([]byte, error) { return nil, errors.ErrUnsupported }

func emptyRegion([]byte) {}

func unmapRegion([]byte) error { return errors.ErrUnsupported }

// Peak returns the peak resident size of the process, or 0 if it is unknown.
func Peak() int64 { return 0 }

// Shed is what ShedProgram takes off the resident size.
const Shed = 0

// ShedProgram does nothing here.
func ShedProgram() {}
