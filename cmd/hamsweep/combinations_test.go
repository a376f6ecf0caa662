package main

import (
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/hamsweep/hamsweep/result"
	"github.com/hamsweep/hamsweep/sweep"
	"github.com/hamsweep/hamsweep/verify"
)

// optionValues completes the options that the manual names without their values.
var optionValues = map[string]string{
	"--from": " 1,1", "--pair": " 2,1:3,1", "--require": " 1,2:2,2", "--forbid": " 3,3:4,3", "--vacancies": " any",
	"--length": " 1-16", "--weigh bends": "=2/3", "--modulus": " 1000003",
}

// quoted returns the parts of a text that are in backquotes.
func quoted(text string) (parts []string) {
	for _, match := range regexp.MustCompile("`([^`]+)`").FindAllStringSubmatch(text, -1) {
		parts = append(parts, match[1])
	}
	return parts
}

// combinations returns the options that the manual lists, and those that each option or command is said to refuse.
func combinations(t *testing.T) (options []string, refuses map[string][]string) {
	_, section, _ := strings.Cut(manual(t)["docs/rules.md"], "## Which options combine\n\n")
	section, _, _ = strings.Cut(section, "\n## ")
	list, _, _ := strings.Cut(section, "\n\n")
	refuses = map[string][]string{}
	for _, row := range regexp.MustCompile("(?m)^\\| `([^`]+)` \\|([^|]+)").FindAllStringSubmatch(section, -1) {
		refuses[row[1]] = quoted(row[2])
	}
	if options = quoted(list); len(options) < 18 {
		t.Fatalf("the manual lists only %v", options)
	}
	return options, refuses
}

func expectRefusal(t *testing.T, line string, want bool) {
	t.Helper()
	if _, stderr, code := hamsweep(t, "", line); want && code != exitUsage || !want && code != 0 {
		t.Errorf("%s: exit %d: %s", line, code, stderr)
	}
}

func TestOptionsCombineAsTheManualSays(t *testing.T) {
	options, refuses := combinations(t)
	t.Chdir(t.TempDir())
	for i, a := range options {
		for _, b := range options[:i] {
			listed := slices.Contains(refuses[a], b) || slices.Contains(refuses[b], a)
			expectRefusal(t, "count 4x4 "+a+optionValues[a]+" "+b+optionValues[b], listed)
		}
	}
}

func TestCommandsTakeTheOptionsThatTheManualSays(t *testing.T) {
	options, refuses := combinations(t)
	t.Chdir(t.TempDir())
	for command, line := range map[string]string{
		"count": "count 4x4", "plan": "plan 4x4", "sample": "sample 4x4", "list": "list 4x4 --limit 1", "recurrence": "recurrence 4xN", "count ZxZ": "count ZxZ",
	} {
		for _, option := range options {
			given := line + " " + option + optionValues[option]
			if command == "count ZxZ" && option != "--length" {
				given += " --max-length 6"
			}
			expectRefusal(t, given, slices.Contains(refuses[command], option))
		}
	}
}

func TestTheManualNamesEveryMemberOfTheJSON(t *testing.T) {
	named := quoted(strings.ReplaceAll(manual(t)["docs/json.md"], "```", ""))
	for _, value := range []any{result.Result{}, sweep.Forecast{}, sweep.Choice{}, sweep.Status{}, sweep.Progress{}, verify.Report{}, verify.Check{}} {
		for _, field := range reflect.VisibleFields(reflect.TypeOf(value)) {
			if member, _, _ := strings.Cut(field.Tag.Get("json"), ","); member != "" && member != "-" && !slices.Contains(named, member) {
				t.Errorf("docs/json.md lacks %s of %T", member, value)
			}
		}
	}
}
