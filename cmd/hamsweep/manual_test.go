package main

import (
	"os"
	"regexp"
	"strings"
	"syscall"
	"testing"
)

// machines matches the start of the lines whose figures depend on the machine.
var machines = regexp.MustCompile(`^(disk|time|progress|snapshot|ends|written)  +`)

// shown returns the pattern of the output that a page shows, where ... stands for anything.
func shown(lines []string) *regexp.Regexp {
	pattern := ""
	for _, line := range lines {
		if label := machines.FindString(line); label != "" {
			pattern += label + `[^\n]+\n`
		} else {
			pattern += strings.ReplaceAll(regexp.QuoteMeta(line), `\.\.\.`, ".*") + `\n`
		}
	}
	return regexp.MustCompile(`(?s)^` + pattern + `$`)
}

// A console block has commands after "$ ", each with its output. The output of cat is a file to make, and so is output that is
// redirected by ">". ^C is pressed once there is a snapshot, and is followed by the last line of stderr.
func TestTheManualsExamplesPrintWhatItShows(t *testing.T) {
	for _, page := range []string{"README.md", "docs/overnight.md", "docs/usage.md", "docs/rules.md", "docs/sampling.md", "docs/strips.md", "docs/oeis.md", "docs/proteins.md"} {
		text, err := os.ReadFile("../../" + page)
		examples := strings.Split(string(text), "\n$ ")[1:]
		if err != nil || len(examples) == 0 {
			t.Fatalf("%s has no example: %v", page, err)
		}
		t.Run(page, func(t *testing.T) {
			t.Chdir(t.TempDir())
			for _, example := range examples {
				example, _, _ = strings.Cut(example, "\n```")
				lines := strings.Split(example, "\n")
				program, args, _ := strings.Cut(lines[0], " ")
				if program == "cat" {
					if err := os.WriteFile(args, []byte(strings.Join(lines[1:], "\n")), 0o666); err != nil {
						t.Fatal(err)
					}
				} else if args, name, redirected := strings.Cut(args, " > "); redirected {
					save(t, name, runBinary(t, args))
				} else if lines[1] == "^C" {
					if got := interrupt(t, args); !strings.HasSuffix(got, strings.TrimPrefix(lines[2], "hamsweep:")+"\n") {
						t.Errorf("%s said\n%s", args, got)
					}
				} else if got := runBinary(t, args); !shown(lines[1:]).MatchString(got) {
					t.Errorf("%s printed\n%s", args, got)
				}
			}
		})
	}
}

// interrupt presses Ctrl-C at a command's first snapshot, and returns its stderr.
func interrupt(t *testing.T, line string) string {
	var stderr strings.Builder
	command := binary(t, line)
	command.Args[0], command.Stderr = "hamsweep", &stderr
	startUntil(t, command, "head.json")
	_ = signalHeld(command, syscall.SIGINT)
	return stderr.String()
}

func TestTheREADMEsTableHasTheCountsOfItsExamples(t *testing.T) {
	text, err := os.ReadFile("../../README.md")
	rows := regexp.MustCompile("\\| `([^`]+)` \\| (\\d+) \\|\n").FindAllStringSubmatch(string(text), -1)
	if err != nil || len(rows) < 9 {
		t.Fatalf("found %d rows: %v", len(rows), err)
	}
	t.Chdir(t.TempDir())
	for _, row := range rows {
		if got := succeed(t, "", "count "+row[1]); !strings.HasSuffix(got, " "+row[2]+"\n") {
			t.Errorf("%s printed\n%s", row[1], got)
		}
	}
}
