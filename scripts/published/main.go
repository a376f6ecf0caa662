// Published counts every published row that plan puts under a time limit, and
// lists the rows it leaves out. Run it again to carry on.
//
//	go run ./scripts/published --work DIR [--limit 5m]
package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/hamsweep/hamsweep/internal/published"
	"github.com/hamsweep/hamsweep/internal/units"
	"github.com/hamsweep/hamsweep/result"
	"github.com/hamsweep/hamsweep/scripts/internal/tool"
	"github.com/hamsweep/hamsweep/sweep"
)

func main() {
	work := pflag.String("work", "", "the directory for the runs")
	limit := pflag.Duration("limit", 5*time.Minute, "leave out rows that are forecast to take longer")
	memory := pflag.String("memory", "4GiB", "the cap for each run")
	only := pflag.String("only", "", "count only rows whose names match this expression")
	pflag.Parse()
	if *work == "" {
		log.Fatal("give --work DIR")
	}
	hamsweep, wanted := tool.Build(*work), tool.Must(regexp.Compile(*only))
	passed, failed := 0, 0
	var leftOut []string
	for _, row := range published.Rows() {
		if !wanted.MatchString(row.Name) {
			continue
		}
		job := row.Job
		if strings.Contains(row.Name, " C_") {
			job.Chains = "all" // one run serves all such rows of a box
		}
		args := slices.Concat(tool.GraphArgs(job.Graph, *work), ruleArgs(job), []string{"--memory", *memory, "--json"})
		var f sweep.Forecast
		out, err := exec.Command(hamsweep, append([]string{"plan"}, args...)...).Output()
		if refusal, ok := err.(*exec.ExitError); ok && bytes.Contains(refusal.Stderr, []byte("out of reach")) {
			leftOut = append(leftOut, row.Name+": no sweep is narrow enough")
			continue
		}
		tool.Check(json.Unmarshal(tool.Must(out, err), &f))
		if f.Seconds > limit.Seconds() {
			leftOut = append(leftOut, row.Name+": forecast "+units.Time(f.Seconds))
			continue
		}
		name, _, _ := strings.Cut(row.Name, " C_")
		args = slices.Concat([]string{"count", "--quiet", "--dir", filepath.Join(*work, "run-"+strings.ReplaceAll(name, " ", "-"))}, args)
		r := tool.Must(result.Read(bytes.NewReader(tool.Must(exec.Command(hamsweep, args...).Output()))))[0]
		if got := r.Counts[row.Order]; got.Cmp(row.Count) == 0 {
			passed++
			fmt.Printf("ok        %s in %s (forecast %s)\n", row.Name, units.Time(r.Seconds), units.Time(f.Seconds))
		} else {
			failed++
			fmt.Printf("MISMATCH  %s: counted %s, and %s in %s\n", row.Name, got, row.Count, row.Source)
		}
	}
	for _, line := range leftOut {
		fmt.Println("left out ", line)
	}
	fmt.Printf("%d passed, %d failed, %d skipped\n", passed, failed, len(leftOut))
	if failed > 0 || passed == 0 {
		os.Exit(1)
	}
}

// ruleArgs returns the flags that say what a published job counts.
func ruleArgs(job result.Job) (args []string) {
	for _, flag := range [][2]string{{"--chains", job.Chains}, {"--from", job.From}, {"--to", job.To}, {"--vacancies", job.Vacancies}} {
		if flag[1] != "" {
			args = append(args, flag[:]...)
		}
	}
	if job.Loops {
		args = append(args, "--loops")
	}
	return args
}
