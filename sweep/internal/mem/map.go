package mem

import "golang.org/x/sys/unix"

func mapRegion(size int, huge bool) ([]byte, error) {
	region, err := unix.Mmap(-1, 0, size, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_PRIVATE|unix.MAP_ANON|noReserve)
	if err == nil && huge {
		adviseHuge(region)
	}
	return region, err
}

// emptyRegion cannot fail in a way that matters, since unmapping frees what it leaves.
func emptyRegion(region []byte) { _ = unix.Madvise(region, unix.MADV_DONTNEED) }
