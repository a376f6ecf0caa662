package main

import (
	"encoding/json"
	"flag"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

var slowRecurrences = flag.Bool("slow", false, "find the published recurrences that take minutes too")

type foundRecurrence struct {
	Order         int
	Coefficients  []string
	Growth, Value string
	Proven        bool
}

func findRecurrence(t *testing.T, args string) (r foundRecurrence) {
	t.Helper()
	if err := json.Unmarshal([]byte(succeed(t, "", "recurrence --json "+args)), &r); err != nil {
		t.Fatal(err)
	}
	return r
}

func TestRecurrencesAreThePublishedOnes(t *testing.T) {
	table, err := os.ReadFile("testdata/recurrences.tsv")
	if err != nil {
		t.Fatal(err)
	}
	t.Chdir(t.TempDir())
	for _, line := range strings.Split(strings.TrimSpace(string(table)), "\n")[2:] {
		row := strings.Split(line, "\t")
		order, _ := strconv.Atoi(row[1])
		if order > 150 && !*slowRecurrences {
			continue
		} else if row[0] == "6xN --walks" { // the published one is not the least
			order = 70
		}
		r := findRecurrence(t, row[0])
		if r.Order != order || len(r.Coefficients) != order || row[2] != "" && strings.Join(r.Coefficients, ",") != row[2] || order < 150 && !r.Proven {
			t.Errorf("%s: %+v", line, r)
		}
	}
}

func TestRecurrenceGivesFarTermsAndDigits(t *testing.T) {
	t.Chdir(t.TempDir())
	if r := findRecurrence(t, "4xN --from 1,1 --to 4,1 --at 10^12 --modulus 10^8"); r.Value != "15836928" { // Project Euler, problem 237
		t.Errorf("%+v", r)
	}
	if r := findRecurrence(t, "2xN --dimers --at 100 --digits 30"); r.Value != "573147844013817084101" || r.Growth != "1.61803398874989484820458683437" {
		t.Errorf("%+v", r)
	}
	if r := findRecurrence(t, "2xN --at 10^12"); r.Value != "999999999999000000000002" { // n^2 - n + 2
		t.Errorf("%+v", r)
	}
}

func TestRecurrenceRefusesByCause(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile("notes", nil, 0o666); err != nil {
		t.Fatal(err)
	}
	for args, cause := range map[string]string{
		"6x6": "write N", "Nx6": "write N", "": "last axis is N", "--graph notes": "last axis is N",
		"4xN --chains all": "one k", "4xN --periodic all": "cannot be periodic", "4xN --from 5,1": `4xN has no vertex "5,1"`,
		"20xN --circuits": "out of reach: the forecast is", "4x4xN": "out of reach: the forecast is", "40xN": "out of reach",
		"4xN --at 10^12": "give --modulus", "13xN --circuits --at 10^12": "give --modulus", "4xN --modulus 7": "give --at",
		"4xN --at 0": "the least is 1", "4xN --from 1,3 --at 2": "the least is 3", "4xN --at 5 --modulus 1": "2 or more",
		"4xN --digits 2000": "1 to 1000", "4xN --memory 1MiB": "give --memory", "4xN --dir .": "other files", "4xN --plot a.gif": ".svg",
	} {
		if _, stderr, code := hamsweep(t, "", "recurrence "+args); code != exitUsage || !strings.Contains(stderr, cause) {
			t.Errorf("%s: exit %d: %s", args, code, stderr)
		}
	}
	if left, _ := filepath.Glob("*"); !slices.Equal(left, []string{"notes"}) {
		t.Errorf("it left %v", left)
	}
}

func TestRecurrencesOfAFamilyAreKeptAndPlotted(t *testing.T) {
	t.Chdir(t.TempDir())
	const line = "recurrence 3..5xN --periodic 1 --circuits --dir kept --plot growth.svg"
	first := succeed(t, "", line)
	series, _ := filepath.Glob("kept/*/*/result.json")
	before, _ := os.Stat(series[0])
	again := succeed(t, "", line)
	after, _ := os.Stat(series[0])
	if plot, _ := os.ReadFile("growth.svg"); again != first || !os.SameFile(before, after) || strings.Count(first, "\norder") != 3 || !strings.Contains(string(plot), "μ = 1.472801") {
		t.Errorf("it printed\n%s\nand then\n%s", first, again)
	}
}

func TestTheCapThatARecurrenceAsksForIsEnough(t *testing.T) {
	_, errs, code := hamsweep(t, "", "recurrence 8xN --circuits --memory 20MiB")
	advice := regexp.MustCompile(`for 8xN, circuits: give (--memory \w+)`).FindStringSubmatch(errs)
	if code != exitUsage || advice == nil {
		t.Fatalf("exit %d: %s", code, errs)
	}
	findRecurrence(t, "8xN --circuits "+advice[1])
}
