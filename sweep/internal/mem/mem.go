// Package mem hands out the engine's large buffers.
//
// They are mapped outside the Go heap. Pages then
// count as resident only once touched, and the collector, which lets garbage
// grow in proportion to the heap, does not see them. That is what lets a
// budget bound the resident size.
package mem

import (
	"golang.org/x/sys/unix"

	"errors"
	"fmt"
	"slices"
	"sync"
	"unsafe"

	"github.com/hamsweep/hamsweep/sweep/internal/crew"
)

// A Space owns buffers until it is closed. It is safe for concurrent use.
type Space struct {
	// Huge asks for huge pages, which are faster but cost more to touch.
	Huge bool

	mu      sync.Mutex
	regions [][]byte
	err     error
}

// Make returns n zeroed elements, or nil after a failure, which Err reports.
// Elements may point only into buffers of the same Space.
func Make[T any](s *Space, n int) []T {
	var element T
	size := n * int(unsafe.Sizeof(element))
	if size == 0 {
		return make([]T, n)
	}
	region, err := mapRegion(size, s.Huge)
	s.mu.Lock()
	defer s.mu.Unlock()
	if err != nil {
		s.err = fmt.Errorf("cannot reserve %d bytes of memory: %w: lower --memory", size, err)
		return nil
	}
	s.regions = append(s.regions, region)
	return unsafe.Slice((*T)(unsafe.Pointer(&region[0])), n)
}

// Err returns the failure of an earlier Make.
func (s *Space) Err() error {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.err
}

// Empty gives back the pages of every buffer, on up to the given number of threads. Close would do so on one thread.
func (s *Space) Empty(threads int) {
	const pieceBytes = 32 << 20
	var pieces [][]byte
	for _, region := range s.regions {
		pieces = slices.AppendSeq(pieces, slices.Chunk(region, pieceBytes))
	}
	crew.Each(threads, len(pieces), func(i int) { emptyRegion(pieces[i]) })
}

// Close frees every buffer. None may be used afterwards.
func (s *Space) Close() (err error) {
	for _, region := range s.regions {
		err = errors.Join(err, unix.Munmap(region))
	}
	s.regions = nil
	return err
}

// View returns the memory of s as elements of another pointer-free type.
func View[To, From any](s []From) []To {
	var from From
	var to To
	return unsafe.Slice((*To)(unsafe.Pointer(unsafe.SliceData(s))), uintptr(len(s))*unsafe.Sizeof(from)/unsafe.Sizeof(to))
}
