package main

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"iter"
	"os"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/hamsweep/hamsweep/internal/seal"
	"github.com/hamsweep/hamsweep/result"
	"github.com/hamsweep/hamsweep/sweep"
)

// readResults reads result files, run directories and, for "-", stdin. It
// passes each directory that has no results, with any error in reading it, to
// unfinished; if that is nil, such a directory is an error.
func readResults(c *console, paths []string, unfinished func(dir string, err error) error) (results []result.Result, err error) {
	if len(paths) == 0 {
		return nil, usage("give result files, run directories, or - for stdin")
	}
	if unfinished == nil {
		unfinished = func(dir string, err error) error {
			if err != nil {
				return err
			}
			return fmt.Errorf("the run in %s is not finished: carry it on with hamsweep resume %s", dir, dir)
		}
	}
	for _, path := range paths {
		if info, err := os.Stat(path); err != nil || !info.IsDir() {
			if err := readInput(path, c.in, func(_ string, r io.Reader) error {
				read, err := result.Read(r)
				results = append(results, read...)
				return err
			}); err != nil {
				return nil, err
			}
			continue
		}
		for _, dir := range expandRuns(path) {
			status, err := sweep.Inspect(dir)
			results = append(results, status.Results...)
			if status.Results == nil && !errors.Is(err, sweep.ErrRefused) {
				err = unfinished(dir, err)
			}
			if err != nil {
				return nil, err
			}
		}
	}
	return results, nil
}

// readConfigurations yields those in files of JSON lines, or for "-" in stdin, as it reads them.
func readConfigurations(ctx context.Context, c *console, paths []string) iter.Seq2[result.Configuration, error] {
	return func(yield func(result.Configuration, error) bool) {
		wanted := true
		for i := 0; i < len(paths) && wanted; i++ {
			if err := readInput(paths[i], c.in, func(_ string, r io.Reader) error {
				lines := json.NewDecoder(transform.NewReader(r, unicode.BOMOverride(transform.Nop)))
				for n := 1; wanted && ctx.Err() == nil; n++ {
					var next result.Configuration
					if err := lines.Decode(&next); err == io.EOF {
						break
					} else if err != nil || next.Paths == nil {
						return fmt.Errorf("object %d is not a configuration (%w): give the lines of sample --json", n, cmp.Or(seal.Explain(err), errors.New("it has no paths")))
					}
					wanted = yield(next, nil)
				}
				return ctx.Err()
			}); err != nil && wanted {
				yield(result.Configuration{}, err)
				return
			}
		}
	}
}
