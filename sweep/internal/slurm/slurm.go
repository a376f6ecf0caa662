// Package slurm drives sbatch, squeue, scancel and scontrol. It keeps no state: the
// tasks of a step are found again by their job name.
package slurm

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"time"
)

// Check returns an error if Slurm's commands are not installed.
func Check() error {
	for _, name := range []string{"sbatch", "squeue", "scancel", "scontrol"} {
		if _, err := exec.LookPath(name); err != nil {
			return fmt.Errorf("%s is not on the PATH: run on a Slurm submit host, or leave out --slurm", name)
		}
	}
	return nil
}

// call runs a command to its end. Ctrl-C does not reach it, since a job whose
// submission was cut short might start after the others were cancelled.
func call(input, name string, args ...string) (string, error) {
	ctx, cancel := context.WithTimeout(context.Background(), 3*time.Minute)
	defer cancel()
	command := exec.CommandContext(ctx, name, args...)
	var stderr bytes.Buffer
	command.Stdin, command.Stderr = strings.NewReader(input), &stderr
	command.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	// These variables would filter the queue, make sbatch wait, or tell a task the memory
	// of the coordinator's own job. The clusters are passed to each command as an option.
	command.Env = slices.DeleteFunc(command.Environ(), func(v string) bool {
		name, _, _ := strings.Cut(v, "=")
		return strings.HasPrefix(name, "SQUEUE_") || strings.HasPrefix(name, "SCANCEL_") || strings.HasPrefix(name, "SLURM_MEM_PER_") ||
			name == "SBATCH_WAIT" || slices.Contains(clusterVariables, name)
	})
	out, err := command.Output()
	if ctx.Err() != nil {
		err = errors.New("it timed out")
	}
	if err != nil {
		return "", fmt.Errorf("%s: %s", name, cmp.Or(strings.Join(strings.Fields(stderr.String()), " "), err.Error()))
	}
	return string(out), nil
}

// A Failure is what the message of a command that failed says of trying it again.
type Failure int

const (
	Unknown   Failure = iota
	Permanent         // the request is wrong
	Transient         // the controller is busy or away
	QueueFull         // the site takes no more of the user's jobs, of which each task is one
	Policy            // it breaks some limit of the site, which may be on the number of jobs
)

// The messages are as Slurm 22.05 words them, and as 26.05 words the one for a full job table.
var failures = []struct {
	Failure
	*regexp.Regexp
}{
	{QueueFull, regexp.MustCompile(`(Max|Grp)Submit|temporarily unable to accept job|MaxJobCount limit reached`)},
	{Transient, regexp.MustCompile(`(?i)timed out|unable to contact|temporarily|standby mode|connection (refused|reset)|zero bytes were transmitted|` +
		`missing socket|rate limit|(send|receive|shutdown|connection) failure|not connected`)},
	{Permanent, regexp.MustCompile(`(?i)invalid|unrecognized option|mutually exclusive|not available|Limit\b.*violates`)},
	{Policy, regexp.MustCompile(`job submit limit`)},
}

// Classify returns the kind of an error from this package.
func Classify(err error) Failure {
	for _, f := range failures {
		if f.MatchString(err.Error()) {
			return f.Failure
		}
	}
	return Unknown
}

var arrayLimits = regexp.MustCompile(`(?:MaxArraySize\s*=\s*|max_array_tasks=)(\d+)`)

// ArrayLimit returns the most tasks that the clusters allow in one array, which is 0 if
// one allows no arrays.
func ArrayLimit(clusters string) (int, error) {
	var limits []int
	for cluster := range strings.SplitSeq(clusters, ",") { // scontrol takes one at a time
		if cluster == "all" {
			cluster = ""
		}
		config, err := call("", "scontrol", on(cluster, "show", "config")...)
		if err != nil {
			return 0, err
		}
		matches := arrayLimits.FindAllStringSubmatch(config, -1)
		for _, match := range matches {
			n, _ := strconv.Atoi(match[1])
			limits = append(limits, n)
		}
		if matches == nil {
			return 0, nil
		}
	}
	return slices.Min(limits), nil
}

// on returns the arguments of a command for some clusters, or for the local one.
func on(clusters string, args ...string) []string {
	if clusters == "" {
		return args
	}
	return append([]string{"--clusters=" + clusters}, args...)
}
