package mem

import (
	"fmt"
	"os"
	"strings"
	"sync"

	"golang.org/x/sys/unix"
)

// Shed is the least that ShedProgram takes off the resident size for good.
const Shed = 12 << 20

// ShedProgram unmaps the program's own code and constants, of which a sweep uses
// about a third. What it uses comes back from the file.
func ShedProgram() {
	for _, m := range constantMappings() {
		advise(m.start, m.end, unix.MADV_DONTNEED)
	}
}

type mapping struct{ start, end uintptr }

// constantMappings finds and cuts them just once, since the pieces make the kernel's list long to read.
var constantMappings = sync.OnceValue(func() (found []mapping) {
	self, _ := os.Executable()
	smaps, _ := os.ReadFile("/proc/self/smaps")
	var current mapping
	constant := false
	for line := range strings.Lines(string(smaps)) {
		var m mapping
		var mode string
		if _, err := fmt.Sscanf(line, "%x-%x %s", &m.start, &m.end, &mode); err == nil {
			current, constant = m, !strings.Contains(mode, "w") && strings.HasSuffix(line, " "+self+"\n")
		} else if constant && strings.Join(strings.Fields(line), " ") == "Anonymous: 0 kB" { // no page differs from the file
			current.cut()
			found = append(found, current)
		}
	}
	return found
})

// cut makes short mappings of one, by giving every other a hint of its
// own. A fault brings back up to 2 MiB, but nothing beyond its mapping.
func (m mapping) cut() {
	const stretch = 16 << 10
	for at := m.start; at+stretch < m.end; at += 2 * stretch {
		advise(at, at+stretch, unix.MADV_RANDOM)
	}
}

func advise(start, end, advice uintptr) {
	_, _, _ = unix.Syscall(unix.SYS_MADVISE, start, end-start, advice)
}
