package slurm

import (
	"cmp"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"
)

// A Request is how tasks are to run.
type Request struct {
	// Command is given the task's index as one more argument.
	Command []string
	Threads int
	// Memory is a task's cap. With NoMem set, it is not asked for.
	Memory int64
	NoMem  bool
	Args   Args
	// Logs is the absolute path of a directory.
	Logs string
}

// Args are a user's options for sbatch, each with its value.
type Args []string

// value returns the value of the last option with one of the names.
func (a Args) value(names ...string) (value string) {
	for _, arg := range a {
		for _, name := range names {
			if strings.HasPrefix(name, "--") {
				name += "="
			}
			if rest, found := strings.CutPrefix(arg, name); found {
				value = strings.TrimSpace(rest)
			}
		}
	}
	return value
}

var clusterVariables = []string{"SBATCH_CLUSTERS", "SLURM_CLUSTERS"}

// Clusters returns the clusters to which sbatch would submit, or "" for the local one.
func (a Args) Clusters() string {
	return cmp.Or(a.value("--clusters", "--cluster", "-M"), os.Getenv(clusterVariables[0]), os.Getenv(clusterVariables[1]))
}

// Threads returns the cores that the options ask for each task, which by default is 1.
func (a Args) Threads() int {
	n, _ := strconv.Atoi(a.value("--cpus-per-task", "-c"))
	return max(1, n)
}

// AsksMem reports whether --mem is passed. The user's own way to ask for memory
// replaces it, since sbatch takes only one.
func (r Request) AsksMem() bool {
	return !r.NoMem && cmp.Or(r.Args.value("--mem", "--mem-per-cpu", "--mem-per-gpu"),
		os.Getenv("SBATCH_MEM_PER_NODE"), os.Getenv("SBATCH_MEM_PER_CPU"), os.Getenv("SBATCH_MEM_PER_GPU")) == ""
}

// What a job is charged beside its task: slurmstepd and the shell, and page tables.
const besideTask, perByte = 128 << 20, 1.0 / 64

func (r Request) options() []string {
	options := []string{"--nodes=1", "--ntasks=1", fmt.Sprintf("--cpus-per-task=%d", r.Threads)}
	if r.AsksMem() {
		options = append(options, fmt.Sprintf("--mem=%dM", (r.Memory+int64(perByte*float64(r.Memory))+besideTask+1<<20-1)>>20))
	}
	return slices.Concat(options, r.Args)
}

// Granted returns the cap that keeps a task within the memory of its job, if Slurm says
// what that is.
func Granted() (bytes int64, known bool) {
	number := func(name string) int64 {
		n, _ := strconv.ParseInt(os.Getenv(name), 10, 32)
		return n
	}
	job := cmp.Or(number("SLURM_MEM_PER_NODE"), number("SLURM_MEM_PER_CPU")*number("SLURM_CPUS_ON_NODE")) << 20
	return int64(float64(max(job/2, job-besideTask)) / (1 + perByte)), job > 0
}
