package rundir

import (
	"errors"
	"io"
	"io/fs"
	"iter"
	"syscall"

	"github.com/hamsweep/hamsweep/internal/seal"
	"github.com/hamsweep/hamsweep/result"
	"github.com/hamsweep/hamsweep/store"
)

// Results are the results of a job, one at a time, since a series has many. An error is the last thing yielded.
type Results = iter.Seq2[result.Result, error]

// Each hands the results to take, and stops at the first error of either.
func Each(results Results, take func(result.Result) error) error {
	for r, err := range results {
		if err == nil {
			err = take(r)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// Results reads the results of a finished run.
func (d *Dir) Results() Results {
	return func(yield func(result.Result, error) bool) {
		err := d.readResults(func(r result.Result) bool { return yield(r, nil) })
		if err != nil {
			yield(result.Result{}, err)
		}
	}
}

func (d *Dir) readResults(wanted func(result.Result) bool) error {
	path := d.File(resultFile)
	file, err := d.FS.Open(path)
	if err != nil {
		return &fs.PathError{Op: "open", Path: path, Err: err}
	}
	defer file.Close()
	for r, err := range result.All(file) {
		if errors.As(err, new(syscall.Errno)) {
			return &fs.PathError{Op: "read", Path: path, Err: err}
		} else if err == nil && (r.Altered || r.Version == "") {
			err = seal.ErrBroken
		}
		if err != nil || !wanted(r) {
			return describe(path, err)
		}
	}
	return nil
}

func (d *Dir) checkResults() error {
	var last string
	err := d.readResults(func(r result.Result) bool {
		last = r.Graph
		return true
	})
	if err == nil && last != d.Manifest.Job.Graph.String() {
		return store.Damaged(d.File(resultFile), errors.New("it does not end with the result of the job"))
	}
	return err
}

// Keep makes the results durable.
func (d *Dir) Keep(results Results) error {
	return store.StreamFile(d.FS, d.File(resultFile), func(w io.Writer) error {
		return Each(results, func(r result.Result) error { return result.Write(w, r) })
	})
}
