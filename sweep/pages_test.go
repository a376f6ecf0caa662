package sweep

import (
	"context"
	"errors"
	"math"
	"strings"
	"syscall"
	"testing"

	"github.com/cockroachdb/pebble/v2/vfs/errorfs"

	"github.com/cockroachdb/pebble/v2/vfs"

	"github.com/hamsweep/hamsweep/lattice"
	"github.com/hamsweep/hamsweep/result"
	"github.com/hamsweep/hamsweep/store"
)

// pagedJob files its counts several times, with faultOptions.
var pagedJob = result.Job{Graph: lattice.Spec{Shape: []int{3, 14}}, Chains: "0-2", Series: true}

func pagesIn(files map[string]string) (pages []string) {
	for name := range files {
		if strings.HasPrefix(name, "run/counts/") {
			pages = append(pages, name)
		}
	}
	return pages
}

func TestASeriesInPagesEqualsOneInMemory(t *testing.T) {
	split := pagedJob
	split.By, split.Chains = result.ByBends, "1"
	dimers := pagedJob
	dimers.Chains, dimers.Graph.Shape = "dimers", []int{4, 30}
	for _, job := range []result.Job{pagedJob, split, dimers} {
		for _, crt := range []bool{false, true} {
			o := faultOptions(vfs.NewMem())
			o.CRT = crt
			var got []result.Result
			o.Each = func(r result.Result) error {
				got = append(got, r)
				return nil
			}
			paged := false
			o.fs = spy(o.fs, func(op errorfs.Op) error {
				if op.Kind == errorfs.OpCreate && strings.HasPrefix(op.Path, "run/counts/0-1") {
					paged = true
				}
				return nil
			})
			countUntil(t, job, o, 2)
			got = nil
			if returned := mustCount(t, job, o); returned != nil || !paged || show(got) != show(mustCount(t, job, roomy())) {
				t.Errorf("%s, paged %v: it returned %d and gave %s", job, paged, len(returned), show(got))
			}
			if left := pagesIn(contents(t, o.fs, "run")); left != nil {
				t.Errorf("it left %v", left)
			}
		}
	}
}

func TestPagesSurviveAFaultAtEveryFileOperation(t *testing.T) {
	t.Parallel()
	cutPowerEverywhere(t, pagedJob, faultOptions, func(fs vfs.FS) vfs.FS { return fs })
	failEveryOperation(t, pagedJob, faultOptions, nil, syscall.EIO, math.MaxInt)
}

func TestADamagedPageIsNamed(t *testing.T) {
	o := faultOptions(vfs.NewMem())
	countUntil(t, pagedJob, o, 2)
	files := contents(t, o.fs, "run")
	const page = "run/counts/0-0"
	whole := files[page]
	damages := []string{"", whole[:len(whole)-1]}
	for i := range len(whole) {
		damages = append(damages, whole[:i]+string([]byte{whole[i] ^ 1})+whole[i+1:])
	}
	for _, files[page] = range damages {
		o.fs = lay(t, files)
		if _, err := Count(t.Context(), pagedJob, o); !errors.Is(err, store.ErrDamaged) || !strings.Contains(err.Error(), page) {
			t.Fatalf("%q: %v", files[page], err)
		}
	}
}

func TestPlanningStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Plan(ctx, box("0", 2, 1000), roomy()); !errors.Is(err, context.Canceled) || errors.Is(err, ErrRefused) {
		t.Error(err)
	}
}
