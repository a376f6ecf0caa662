package main

import (
	"encoding/json"
	"fmt"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/hamsweep/hamsweep/sweep"
)

func forecastOf(t *testing.T, line string) (f sweep.Forecast) {
	t.Helper()
	if err := json.Unmarshal([]byte(succeed(t, "", line+" --json")), &f); err != nil {
		t.Fatal(err)
	}
	return f
}

func TestPlanListsTheMethodsWithTheCapsThatTakeThem(t *testing.T) {
	const line = "plan 19x19 --walks --memory 128MiB --disk "
	out := succeed(t, "", line+"1MiB")
	caps := regexp.MustCompile(`\n(\d+) bits +(\d+) .* --disk (\w+)`).FindAllStringSubmatch(out, -1)
	if len(caps) < 5 || !strings.Contains(out, "MORE than the cap of 1.0 MiB, so give --disk "+caps[len(caps)-1][3]) {
		t.Fatal(out)
	}
	if f := forecastOf(t, line+caps[1][3]); fmt.Sprint(f.ModulusBits, f.Passes) != caps[1][1]+" "+caps[1][2] {
		t.Errorf("%s takes %d passes of %d bits", caps[1][0], f.Passes, f.ModulusBits)
	}
	if out := succeed(t, "", line+"1TiB"); strings.Contains(out, "taken with") {
		t.Error(out)
	}
}

func TestPlanVerifyForecastsTheSweepThatVerifyTakes(t *testing.T) {
	t.Chdir(t.TempDir())
	succeed(t, "", "count 12x12 --walks --dir run")
	recount := succeed(t, "", "verify run")
	lines := []string{"plan verify 12x12 --walks", "plan --threads 1 hamsweep verify run", "plan verify run/result.json", "plan verify run"}
	for i, line := range lines {
		if i == len(lines)-1 {
			_ = os.Remove("run/result.json") // so that the run is unfinished
		}
		if f := forecastOf(t, line); f.ModulusBits != 61 || f.Halved || !strings.Contains(recount, "(sweep "+f.OrderDigest+")") {
			t.Errorf("%s: %+v, but verify said\n%s", line, f, recount)
		}
	}
	if out := succeed(t, "", "plan 4x4 --dir verify"); strings.Contains(out, "recount") {
		t.Error(out)
	}
}

func TestPlanRecurrenceGuessesTheOrderAndCountsNothing(t *testing.T) {
	var f struct{ Order, Seconds float64 }
	err := json.Unmarshal([]byte(succeed(t, "", "plan recurrence 12xN --circuits --json")), &f)
	const order = 2086 // flowproblem.ru
	if err != nil || f.Order < order/2 || f.Order > 2*order || f.Seconds < 10 {
		t.Errorf("%+v, %v", f, err)
	}
}

func TestARunThatReachesItsCapSaysHowToGoOn(t *testing.T) {
	t.Chdir(t.TempDir())
	_, stderr, code := hamsweep(t, "", "count 16x16 --circuits --modulus 2^61-1 --snapshot-every 0 --disk 300KiB --force --dir run")
	if code != 1 || !strings.HasSuffix(stderr, "carry on with: hamsweep resume run --snapshot-every=0 --disk=none\n") {
		t.Errorf("exit %d: %s", code, stderr)
	}
}
