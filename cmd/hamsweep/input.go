package main

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"iter"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/hamsweep/hamsweep/internal/ram"
	"github.com/hamsweep/hamsweep/internal/seal"
	"github.com/hamsweep/hamsweep/internal/textfile"
	"github.com/hamsweep/hamsweep/recurrence"
	"github.com/hamsweep/hamsweep/result"
	"github.com/hamsweep/hamsweep/sweep"
)

// A resultReader reads result files, run directories and, for "-", stdin.
type resultReader struct {
	*console
	// limit is the cap on the memory.
	limit int64
	// unfinished, if set, is passed each directory that has no results, with any error in reading it.
	// Otherwise such a directory is an error.
	unfinished func(dir string, err error) error

	// takesRecurrences is set if the JSON of those may be among them.
	takesRecurrences bool

	results     []result.Result
	recurrences []*recurrence.Recurrence
	// size is that of all the input. Once it is too much, the rest is only measured.
	size textfile.Size
}

const longestResults = 1 << 30

// resultMemory returns that for reading results, and for holding them.
func resultMemory(s textfile.Size) int64 { return 5*s.Bytes + 100*s.Words }

func (r *resultReader) fitsWith(more textfile.Size) bool {
	return resultMemory(r.size)+resultMemory(more) <= ram.Spare(r.limit)
}

func (r *resultReader) readAll(paths []string) error {
	if len(paths) == 0 {
		return usage("give result files, run directories, or - for stdin")
	}
	for _, path := range paths {
		if err := r.read(path); err != nil {
			return err
		}
	}
	if !r.fitsWith(textfile.Size{}) {
		return usageError{ram.TooLittle(r.limit, "the results in "+paths[0], ram.EnoughToRead(2*resultMemory(r.size)))}
	}
	return nil
}

func (r *resultReader) read(path string) error {
	if info, err := os.Stat(path); err != nil || !info.IsDir() {
		return readInput(path, r.in, r.readFile)
	}
	for _, dir := range expandRuns(path) {
		if err := r.readRun(dir); err != nil {
			return err
		}
	}
	return nil
}

func (r *resultReader) readFile(_ string, from io.Reader) error {
	kept, size, err := textfile.Measure(from, longestResults, r.fitsWith)
	r.size = r.size.Plus(size)
	if kept == nil {
		return err
	}
	text, _, err := textfile.Read(kept, longestResults)
	if err != nil {
		return err
	} else if strings.Contains(text, `"generating_function"`) && !strings.Contains(text, `"counts"`) {
		return r.readRecurrences(text)
	} else if looksLikeBFile.MatchString(text) {
		return errors.New("it looks like a b-file, which does not say what it counts: verify takes one with its job, as in hamsweep verify FILE 2Lx2L --circuits")
	}
	for next, err := range result.All(strings.NewReader(text)) {
		if err != nil {
			return err
		}
		r.results = append(r.results, next)
	}
	return nil
}

var looksLikeBFile = regexp.MustCompile(`^(\s*#.*\n)*\s*\d+[ \t]+\d+\s`)

// readRecurrences reads objects one after another, or an array of them.
func (r *resultReader) readRecurrences(text string) error {
	if !r.takesRecurrences {
		return errors.New("it holds a recurrence, which only show and verify take")
	}
	objects := json.NewDecoder(strings.NewReader(text))
	inArray := strings.HasPrefix(strings.TrimSpace(text), "[")
	if inArray {
		_, _ = objects.Token()
	}
	for n := 1; !inArray || objects.More(); n++ {
		var object json.RawMessage
		if err := objects.Decode(&object); err == io.EOF {
			break
		} else if err != nil {
			return fmt.Errorf("recurrence %d is not JSON: %w", n, err)
		}
		next, err := recurrence.Parse(object)
		if err != nil {
			return fmt.Errorf("recurrence %d: %w", n, err)
		}
		r.recurrences = append(r.recurrences, next)
	}
	return nil
}

func (r *resultReader) readRun(dir string) error {
	r.size = r.size.Plus(sizeOfFile(filepath.Join(dir, "result.json")))
	if manifest := sizeOfFile(filepath.Join(dir, "job.json")); !r.fitsWith(manifest) {
		r.size = r.size.Plus(manifest)
		return nil
	}
	status, err := sweep.Inspect(dir)
	r.results = append(r.results, status.Results...)
	switch {
	case status.Results != nil || errors.Is(err, sweep.ErrRefused):
		return err
	case r.unfinished != nil:
		return r.unfinished(dir, err)
	}
	return cmp.Or(err, fmt.Errorf("the run in %s is not finished: carry it on with hamsweep resume %s", dir, dir))
}

// sizeOfFile returns that of as much as can be read. Whoever reads it for its content reports any error.
func sizeOfFile(path string) (size textfile.Size) {
	if file, err := os.Open(path); err == nil {
		_, _ = io.Copy(&size, file)
		_ = file.Close()
	}
	return size
}

// readResults is for a subcommand that has no cap of its own.
func readResults(c *console, paths []string) ([]result.Result, error) {
	r := resultReader{console: c, limit: math.MaxInt64}
	err := r.readAll(paths)
	return r.results, err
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

// readInput opens a file, or stdin for "-". Any error is the user's to mend.
func readInput(path string, stdin io.Reader, read func(name string, r io.Reader) error) error {
	name, r := "stdin", stdin
	if path != "-" {
		file, err := os.Open(path)
		if err != nil {
			return usageError{err}
		}
		defer file.Close()
		name, r = filepath.Base(path), file
	} else {
		path = name
	}
	if err := read(name, r); err != nil {
		return usage("%s: %w", path, err)
	}
	return nil
}
