package mem

import (
	"os"
	"strconv"
	"strings"

	"golang.org/x/sys/unix"
)

const canMap = true

func mapRegion(size int, huge bool) ([]byte, error) {
	region, err := unix.Mmap(-1, 0, size, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_PRIVATE|unix.MAP_ANON|unix.MAP_NORESERVE)
	if err == nil && huge {
		_ = unix.Madvise(region, unix.MADV_HUGEPAGE) // only a hint
	}
	return region, err
}

// emptyRegion cannot fail in a way that matters, since unmapping frees what it leaves.
func emptyRegion(region []byte) { _ = unix.Madvise(region, unix.MADV_DONTNEED) }

func unmapRegion(region []byte) error { return unix.Munmap(region) }

// Peak returns the peak resident size of the process, or 0 if it is unknown.
func Peak() int64 {
	status, _ := os.ReadFile("/proc/self/status")
	_, rest, _ := strings.Cut(string(status), "VmHWM:")
	number, _, _ := strings.Cut(rest, "kB")
	kB, _ := strconv.ParseInt(strings.TrimSpace(number), 10, 64)
	return kB << 10
}
