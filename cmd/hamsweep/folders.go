package main

import (
	"github.com/hamsweep/hamsweep/sweep"

	"cmp"
	"fmt"
	"hash/maphash"
	"iter"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"syscall"

	"github.com/hamsweep/hamsweep/result"
)

var unsafeInName = regexp.MustCompile(`[^A-Za-z0-9.]+`)

// folders give each of several jobs a folder within the directory that the user named.
type folders struct {
	dir string
	// taken counts the uses of each name, by its hash. It is nil if there is one job or no directory.
	taken  map[uint64]int
	seed   maphash.Seed
	memory int64
	disk   *sweep.SharedDisk
}

func newFolders(dir string, jobs int) (*folders, error) {
	const bytesEach = 40
	if jobs == 1 || dir == "" {
		return &folders{dir: dir}, nil
	}
	if holdsOtherFiles(dir) {
		return nil, usage("%s holds other files: for several jobs name a new directory, or one they ran in before", dir)
	}
	return &folders{dir, map[uint64]int{}, maphash.MakeSeed(), bytesEach * int64(jobs), sweep.ShareDisk(dir)}, nil
}

// next returns the run directory of the next job.
func (f *folders) next(job result.Job) string {
	if f.taken == nil {
		return f.dir
	}
	name := "run-" + unsafeInName.ReplaceAllString(job.Graph.String(), "-")
	key := maphash.String(f.seed, name)
	f.taken[key]++
	if uses := f.taken[key]; uses > 1 {
		name += fmt.Sprintf("_%d", uses)
	}
	return filepath.Join(f.dir, name)
}

// entries yields the entries of a directory, in no order. The first job reports a directory that cannot be used.
func entries(dir string) iter.Seq[os.DirEntry] {
	return func(yield func(os.DirEntry) bool) {
		file, err := os.OpenFile(dir, os.O_RDONLY|syscall.O_DIRECTORY, 0)
		if err != nil {
			return
		}
		defer file.Close()
		for err == nil {
			var some []os.DirEntry
			some, err = file.ReadDir(1024)
			for _, entry := range some {
				if !yield(entry) {
					return
				}
			}
		}
	}
}

func isInnerRun(entry os.DirEntry) bool {
	return entry.IsDir() && strings.HasPrefix(entry.Name(), "run-")
}

func holdsOtherFiles(dir string) bool {
	for entry := range entries(dir) {
		if !isInnerRun(entry) && !sweep.IsLitter(entry.Name()) {
			return true
		}
	}
	return false
}

// innerRuns returns the run directories within the directory of several jobs.
func innerRuns(dir string) (runs []string) {
	for entry := range entries(dir) {
		if isInnerRun(entry) {
			runs = append(runs, filepath.Join(dir, entry.Name()))
		}
	}
	slices.SortFunc(runs, func(a, b string) int { return cmp.Or(len(a)-len(b), strings.Compare(a, b)) }) // 9x9 before 10x10
	return runs
}

// expandRuns returns the run directories that a directory is or holds.
func expandRuns(dir string) []string {
	if _, err := os.Stat(filepath.Join(dir, "job.json")); err != nil {
		if inner := innerRuns(dir); inner != nil {
			return inner
		}
	}
	return []string{dir}
}

func holdsSeveralRuns(dir string) bool { return len(expandRuns(dir)) > 1 }
