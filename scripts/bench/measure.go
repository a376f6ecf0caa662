package main

import (
	"cmp"
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/hamsweep/hamsweep/internal/units"
	"github.com/hamsweep/hamsweep/result"
	"github.com/hamsweep/hamsweep/scripts/internal/tool"
)

// A measurement is one run of a program, from its start to its exit.
type measurement struct {
	seconds, cpu float64
	parallelism  float64
	memory       int64
	output       string
	// Only hamsweep reports these.
	count string
	cost  result.Cost
}

func (m measurement) String() string {
	text := fmt.Sprintf("%.3g s, %s", m.seconds, units.Bytes(float64(m.memory)))
	if m.cost.PeakDisk > 0 {
		text += ", " + units.Bytes(float64(m.cost.PeakDisk)) + " disk"
	}
	if m.cost.States > 1e7 {
		text += fmt.Sprintf(", %.1f ns a state", m.seconds*1e9/float64(m.cost.States))
	}
	return text
}

func (p program) measure() (m measurement) {
	command := exec.Command(p[0], p[1:]...)
	command.Dir, command.Env = *work, append(os.Environ(), fmt.Sprint("OMP_NUM_THREADS=", *threads))
	var out strings.Builder
	command.Stdout, command.Stderr = &out, &out
	if p[1] == "sample" || p[1] == "list" {
		command.Stdout = nil
	}
	began, done, watched := time.Now(), make(chan struct{}), make(chan float64)
	tool.Check(command.Start())
	go func() { watched <- parallelism(command.Process.Pid, done) }()
	err := command.Wait()
	m.seconds, m.output = time.Since(began).Seconds(), out.String()
	if err != nil {
		tool.Check(fmt.Errorf("%v: %w: %s", p, err, m.output))
	}
	close(done)
	m.parallelism, m.cpu = <-watched, (command.ProcessState.UserTime() + command.ProcessState.SystemTime()).Seconds()
	m.memory = command.ProcessState.SysUsage().(*syscall.Rusage).Maxrss
	if runtime.GOOS != "darwin" {
		m.memory <<= 10
	}
	if p[1] == "count" {
		var counts []string
		for _, r := range tool.Must(result.Read(strings.NewReader(m.output))) {
			counts, m.cost = append(counts, r.Counts[r.Counts.Orders()[0]].String()), r.Cost
		}
		// The system's figure starts from the size of this process, which long outputs raise.
		m.count, m.memory = strings.Join(counts, " "), cmp.Or(m.cost.PeakMemory, m.memory)
	}
	return m
}

// sideBySide runs two programs in turn, and returns the median run of each.
func sideBySide(a, b program) (measurement, measurement) {
	var all [2][]measurement
	for range *runs {
		all[0], all[1] = append(all[0], a.measure()), append(all[1], b.measure())
	}
	return median(all[0]), median(all[1])
}

func median(list []measurement) measurement {
	slices.SortFunc(list, func(x, y measurement) int { return cmp.Compare(x.seconds, y.seconds) })
	return list[len(list)/2]
}
