package main

import (
	"regexp"
	"strings"
	"testing"
)

// refused fails unless a line exits with the code, prints nothing and names the cause.
func refused(t *testing.T, stdin, line string, wantCode int, cause string) {
	t.Helper()
	if stdout, stderr, code := hamsweep(t, stdin, line); code != wantCode || stdout != "" || !strings.Contains(stderr, cause) {
		t.Errorf("%s: exit %d, %.200q, %q; want %q", line, code, stdout, stderr, cause)
	}
}

func TestResultsOfDifferentSequencesAreNotJoined(t *testing.T) {
	t.Chdir(t.TempDir())
	both := func(a, b string) string { return succeed(t, "", "count --json "+a) + succeed(t, "", "count --json "+b) }
	refused(t, both("2Lx2L --sizes 1..4 --circuits", "2Lx2L --sizes 5 --circuits --modulus 2^32"), "show - --bfile", exitUsage, "only a residue")
	refused(t, both("LxL --sizes 2..4 --from 1,1 --to N,N", "LxL --sizes 5..6 --from 1,1 --to 1,N"), "show - --bfile", exitUsage, "vertices that they name")
	refused(t, both("4x3 --series --circuits", "5xL --sizes 4 --circuits"), "show - --bfile", exitUsage, "not of one sequence")
	refused(t, both("4x3 --series --modulus 2^61-1", "5x4 --series --modulus 2^61-1"), "combine -", exitFailure, "different jobs")
	refused(t, both("5x5 6x6 --chains all", "4x9 --chains all"), "analyze density -", exitUsage, "one family")
	refused(t, both("5x5 --chains all --forbid 1,1:1,2", "6x6 --chains all --forbid 3,3:4,3"), "analyze density -", exitUsage, "one family")
	succeed(t, "", "count 2x2 4x4 --circuits --dir mixed")
	succeed(t, "", "count 6x6 8x8 --circuits --dir mixed --modulus 7")
	refused(t, "", "resume mixed --bfile", exitUsage, "only a residue")
}

func TestVerifyExitsWith0OnlyIfAllIsConfirmed(t *testing.T) {
	t.Chdir(t.TempDir())
	save(t, "skipped", "1 77\n2 2\n3 12\n4 184\n")
	save(t, "wrong", "2 2\n3 12\n4 185\n")
	save(t, "long.json", succeed(t, "", "count 5x30 --json"))
	const paths = " LxL --from 1,1 --to N,N --vacancies any"
	for _, c := range []struct {
		line, last string
		code       int
	}{
		{"long.json", "1 confirmed, 0 failed, 0 unchecked", 0},
		{"long.json --quick", "0 confirmed, 0 failed, 1 unchecked", 0},
		{"skipped" + paths, "3 confirmed, 0 failed, 1 unchecked", exitFailure},
		{"skipped --sizes 2..4" + paths, "3 confirmed, 0 failed, 1 unchecked", 0},
		{"skipped --sizes 1..3" + paths, "2 confirmed, 0 failed, 2 unchecked", exitFailure},
		{"wrong" + paths, "2 confirmed, 1 failed, 0 unchecked", exitFailure},
		{"wrong --quick" + paths, "2 confirmed, 1 failed, 0 unchecked", exitFailure},
	} {
		if stdout, stderr, code := hamsweep(t, "", "verify "+c.line); code != c.code || !strings.HasSuffix(stdout, "\n"+c.last+"\n") {
			t.Errorf("%s: exit %d\n%s%s", c.line, code, stdout, stderr)
		}
	}
	stdout, stderr, code := hamsweep(t, "", "verify --json skipped"+paths)
	if code != exitFailure || strings.Count(stdout, "\n") != strings.Count(stdout, "}\n") || !strings.HasSuffix(stderr, "3 confirmed, 0 failed, 1 unchecked\n") {
		t.Errorf("as JSON: exit %d\n%s%s", code, stdout, stderr)
	}
}

func TestEveryKindOfPlainZeroCanBeConfirmed(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, job := range []string{
		"10x10 --from 1,1 --to 10,10", "9x9 --from 1,2", "2001x2001 --circuits", "1x100 --from 1,50", "9x9 --dimers --lattice king",
		"9x9 --vacancies 80", "9x9 --chains 41 --vacancies any", "10x10 --pair 1,1:3,3 --pair 5,5:7,7", "1x60 --series --walks", "1x100 --walks",
	} {
		succeed(t, succeed(t, "", "count --json "+job), "verify -")
	}
}

func TestTermsThatSupportNoFitAreRefused(t *testing.T) {
	for job, cause := range map[string]string{
		"LxL --sizes 2..12 --lattice honeycomb":               "do not grow",
		"2Lx(2L+1) --sizes 1..9 --lattice honeycomb":          "support no fit",
		"2Lx2L --sizes 1..6 --lattice honeycomb --periodic 1": "support no fit",
	} {
		refused(t, succeed(t, "", "count --json "+job), "analyze exponents -", exitUsage, cause)
	}
	stdout, stderr, _ := hamsweep(t, succeed(t, "", "count 2Lx2L --sizes 1..6 --lattice manhattan --json"), "analyze exponents -")
	if !strings.Contains(stdout, "mu = 1.338") || strings.Contains(stdout, "gamma =") || !strings.Contains(stderr, "every approximant is 0.000000") {
		t.Errorf("on the Manhattan lattice:\n%s%s", stdout, stderr)
	}
}

func TestShapesAreOfIndependentSamplesOrAWholeList(t *testing.T) {
	t.Chdir(t.TempDir())
	draw := func(line string) string { return succeed(t, "", line+" 4x4 --json") }
	list, some := draw("list"), draw("sample -n 40 --seed 1")
	unmarked := func(lines string) string {
		return regexp.MustCompile(`"(counted|seed)":"\w*",|"draw":\d+,`).ReplaceAllString(lines, "")
	}
	for _, c := range [][2]string{
		{draw("list --limit 50"), "part of a list"}, {draw("list --limit 1"), "part of a list"}, {draw("list --skip 270"), "part of a list"},
		{list + list, "repeated"}, {some + list, "mixed with samples"}, {some + some, "comes twice"}, {some + draw("sample -n 3 --seed 1"), "comes twice"},
		{some + draw("sample --seed 2 --from 1,1"), "another job"}, {some + draw("sample --seed 2 --directed"), "another job"},
		{unmarked(draw("list --limit 50")), "part of a list"}, {unmarked(some + some), "repeat themselves"},
	} {
		refused(t, c[0], "analyze shape -", exitUsage, c[1])
	}
	for _, whole := range []string{list, unmarked(list), draw("list --limit 9") + draw("list --skip 9"), draw("list --up-to-symmetry")} {
		if got := succeed(t, whole, "analyze shape -"); !strings.Contains(got, "its means are exact") {
			t.Errorf("a whole list gave\n%s", got)
		}
	}
	for _, samples := range []string{some + draw("sample -n 40 --seed 2"), unmarked(some)} {
		if got := succeed(t, samples, "analyze shape -"); strings.Contains(got, "exact") {
			t.Errorf("samples gave\n%s", got)
		}
	}
	if got := succeed(t, succeed(t, "", "sample 2x2 -n 3 --seed 1 --json"), "analyze shape - --json"); !strings.Contains(got, `"mean":2,"error":null`) {
		t.Errorf("samples that are all alike gave\n%s", got)
	}
}
