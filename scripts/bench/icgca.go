package main

import (
	"bytes"
	"context"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/hamsweep/hamsweep/result"
	"github.com/hamsweep/hamsweep/scripts/internal/tool"
)

// competition counts the instances of the ICGCA, and compares them with the answers of its winner.
func competition() {
	header("instances", "finished", "of those, with a known answer", "that agree")
	if *icgca == "" {
		fmt.Println("| skipped: the instances are absent | | | |")
		return
	}
	// The winner's other files of answers have overflowed 64 bits.
	for _, set := range [][2]string{{"one_pair", "results_mpz_class_600"}, {"all_pairs", "all_results_mpz_class_600"}} {
		answers := readAnswers(filepath.Join(*icgca, "results", set[0], set[1]))
		paths := tool.Must(filepath.Glob(filepath.Join(tool.Must(filepath.Abs(*icgca)), "instances", set[0], "*.col")))
		var finished, known, agree int
		for number, path := range paths {
			got := countWithin(path, *limit)
			if got == "" {
				continue
			}
			finished++
			if want := answers[number]; want == got {
				known, agree = known+1, agree+1
			} else if want != "" {
				known++
				log.Printf("%s: counted %s, and the answer is %s", path, got, want)
			}
		}
		fmt.Printf("| %d of %s | %d | %d | %d |\n", len(paths), set[0], finished, known, agree)
	}
}

// readAnswers reads lines of an instance's number and, if it was finished, its count.
func readAnswers(path string) map[int]string {
	answers := map[int]string{}
	for line := range strings.Lines(string(tool.Must(os.ReadFile(path)))) {
		if fields := strings.Fields(line); len(fields) > 1 {
			answers[tool.Must(strconv.Atoi(fields[0]))] = fields[1]
		}
	}
	return answers
}

// countWithin returns "" if the file is refused, or takes longer.
func countWithin(path string, limit time.Duration) string {
	ctx, cancel := context.WithTimeout(context.Background(), limit)
	defer cancel()
	line := append(count("--graph"), path)
	command := exec.CommandContext(ctx, line[0], line[1:]...)
	command.Dir = tool.Must(os.MkdirTemp(*work, "instance"))
	defer os.RemoveAll(command.Dir)
	out, err := command.Output()
	const refused = 2
	if err != nil && (ctx.Err() != nil || command.ProcessState.ExitCode() == refused) {
		return ""
	}
	return tool.Must(result.Read(bytes.NewReader(tool.Must(out, err))))[0].Counts[1].String()
}
