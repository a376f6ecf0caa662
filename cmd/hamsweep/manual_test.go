package main

import (
	"io/fs"
	"os"
	"path"
	"regexp"
	"strings"
	"syscall"
	"testing"
)

// manual returns the text of each page, by its path in the project.
func manual(t *testing.T) map[string]string {
	project := os.DirFS("../..")
	paths, err := fs.Glob(project, "docs/*.md")
	if err != nil || len(paths) == 0 {
		t.Fatalf("found no pages: %v", err)
	}
	pages := map[string]string{}
	for _, page := range append(paths, "README.md", "CHANGELOG.md") {
		text, err := fs.ReadFile(project, page)
		if err != nil {
			t.Fatal(err)
		}
		pages[page] = string(text)
	}
	return pages
}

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
	for page, text := range manual(t) {
		examples := strings.Split(text, "\n$ ")[1:]
		if len(examples) == 0 {
			continue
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
	rows := regexp.MustCompile("\\| `([^`]+)` \\| (\\d+) \\|\n").FindAllStringSubmatch(manual(t)["README.md"], -1)
	if len(rows) < 12 {
		t.Fatalf("found %d rows", len(rows))
	}
	t.Chdir(t.TempDir())
	for _, row := range rows {
		if got := succeed(t, "", "count "+row[1]); !strings.HasSuffix(got, " "+row[2]+"\n") {
			t.Errorf("%s printed\n%s", row[1], got)
		}
	}
}

func TestTheManualsLinksLeadSomewhere(t *testing.T) {
	pages := manual(t)
	link, heading, punctuation := regexp.MustCompile(`\]\(([^):#]*)#?([^):]*)\)`), regexp.MustCompile(`(?m)^#+ (.*)$`), regexp.MustCompile(`[^\w -]`)
	anchors := map[string]bool{}
	for page, text := range pages {
		for _, h := range heading.FindAllStringSubmatch(text, -1) {
			anchors[page+"#"+strings.ReplaceAll(punctuation.ReplaceAllString(strings.ToLower(h[1]), ""), " ", "-")] = true
		}
	}
	for page, text := range pages {
		for _, l := range link.FindAllStringSubmatch(text, -1) {
			target := page
			if l[1] != "" {
				target = path.Join(path.Dir(page), l[1])
			}
			if _, err := os.Stat("../../" + target); err != nil || l[2] != "" && !anchors[target+"#"+l[2]] {
				t.Errorf("%s links to %s#%s", page, target, l[2])
			}
		}
	}
}
