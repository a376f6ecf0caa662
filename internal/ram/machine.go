package ram

import (
	"io/fs"
	"math"
	"os"
	"path"
	"strconv"
	"strings"

	"github.com/KimMachineGun/automemlimit/memlimit"
)

// machineMemory returns the RAM, or any lower limit of the cgroup.
func machineMemory() int64 {
	bytes, err := memlimit.FromSystem()
	if err != nil {
		bytes = 2 << 30
	}
	if limit, err := memlimit.FromCgroup(); err == nil {
		bytes = min(bytes, limit)
	}
	return int64(min(bytes, throttledAbove(os.DirFS("/"))))
}

// throttledAbove returns the least memory.high of the process's cgroup and those around it.
func throttledAbove(root fs.FS) uint64 {
	least := uint64(math.MaxInt64)
	groups, _ := fs.ReadFile(root, "proc/self/cgroup") // without one there is no limit
	for line := range strings.Lines(string(groups)) {
		group, isVersion2 := strings.CutPrefix(strings.TrimSpace(line), "0::/")
		if !isVersion2 {
			continue
		}
		for dir := path.Join("sys/fs/cgroup", group); strings.HasPrefix(dir, "sys/fs/cgroup"); dir = path.Dir(dir) {
			text, _ := fs.ReadFile(root, path.Join(dir, "memory.high"))
			if high, err := strconv.ParseUint(strings.TrimSpace(string(text)), 10, 63); err == nil {
				least = min(least, high)
			}
		}
	}
	return least
}
