package mem

import (
	"os"
	"strconv"
	"strings"

	"golang.org/x/sys/unix"
)

// noReserve keeps a large mapping from being refused for want of swap.
const noReserve = unix.MAP_NORESERVE

func adviseHuge(region []byte) { _ = unix.Madvise(region, unix.MADV_HUGEPAGE) } // only a hint

// Peak returns the peak resident size of the process, or 0 if it is unknown. That of getrusage would include the parent's.
func Peak() int64 {
	status, _ := os.ReadFile("/proc/self/status")
	_, rest, _ := strings.Cut(string(status), "VmHWM:")
	number, _, _ := strings.Cut(rest, "kB")
	kB, _ := strconv.ParseInt(strings.TrimSpace(number), 10, 64)
	return kB << 10
}
