package main

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"iter"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/hamsweep/hamsweep/internal/plain"
	"github.com/hamsweep/hamsweep/internal/ram"
	"github.com/hamsweep/hamsweep/internal/seal"
	"github.com/hamsweep/hamsweep/internal/textfile"
	"github.com/hamsweep/hamsweep/internal/units"
	"github.com/hamsweep/hamsweep/recurrence"
	"github.com/hamsweep/hamsweep/result"
	"github.com/hamsweep/hamsweep/sweep"
)

// A resultReader reads result files, run directories and, for "-", stdin.
type resultReader struct {
	*console
	// limit is the cap on the memory, or 0 in a subcommand that takes none.
	limit int64
	// unfinished, if set, is passed each directory that has no results, with any error in reading it.
	// Otherwise such a directory is an error.
	unfinished func(dir string, err error) error

	// takesRecurrences is set if the JSON of those may be among them.
	takesRecurrences bool

	results     []result.Result
	recurrences []*recurrence.Recurrence
	// size is the size of all the input. Once it is too much, the rest is only measured.
	size textfile.Size
}

const longestResults = 1 << 30

// resultMemory returns the bytes of memory that it takes to read and hold results whose text has size s.
func resultMemory(s textfile.Size) int64 { return 5*s.Bytes + 100*s.Words }

func (r *resultReader) fitsWith(more textfile.Size) bool {
	return resultMemory(r.size)+resultMemory(more) <= ram.Spare(cmp.Or(r.limit, ram.Default()))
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
	switch {
	case r.fitsWith(textfile.Size{}):
		return nil
	case r.limit == 0:
		return usage("the results in %s would take more than the limit of %s, which is half of the memory: give fewer at a time", paths[0], units.Bytes(float64(ram.Default())))
	}
	return usageError{ram.TooLittle(r.limit, "the results in "+paths[0], ram.EnoughToRead(2*resultMemory(r.size)))}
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
	from, err := textfile.Vet(from, vetResults)
	if err != nil {
		return err
	}
	kept, size, err := textfile.Measure(from, longestResults, r.fitsWith)
	r.size = r.size.Plus(size)
	if kept == nil {
		return err
	}
	text, err := textfile.Read(bytes.NewReader(kept), longestResults)
	if err != nil {
		return err
	} else if strings.Contains(text, recurrenceMember) && !strings.Contains(text, resultMember) {
		return r.readRecurrences(text)
	}
	for next, err := range result.All(strings.NewReader(text)) {
		if err != nil {
			return err
		}
		r.results = append(r.results, next)
	}
	return nil
}

// Each kind of object has one of these members near its start.
const resultMember, recurrenceMember = `"counts"`, `"growth_per_vertex"`

var looksLikeBFile = regexp.MustCompile(`^(\s*#.*\n)*\s*\d+[ \t]+\d+\s`)

// vetResults refuses the opening of a file that holds neither results nor recurrences.
func vetResults(opening io.Reader) error {
	var seen strings.Builder
	for _, err := range result.All(io.TeeReader(opening, &seen)) {
		isCutShort := errors.Is(err, io.ErrUnexpectedEOF)
		switch text := seen.String(); {
		case err == nil, strings.Contains(text, recurrenceMember), isCutShort && strings.Contains(text, resultMember):
			return nil
		case isCutShort:
			return fmt.Errorf("it has no %s near its start: give the output of count --json or a run directory", resultMember)
		case looksLikeBFile.MatchString(text):
			return errors.New("it looks like a b-file, which does not say what it counts: verify takes one with its job, as in hamsweep verify FILE 2Lx2L --circuits")
		}
		return err
	}
	return nil
}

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
	return cmp.Or(err, fmt.Errorf("the run in %s is not finished: carry it on with %s", dir, plain.Command("hamsweep", "resume", plain.Path(dir))))
}

// sizeOfFile measures as much of a file as can be read. Whoever reads the file for its content reports any error.
func sizeOfFile(path string) (size textfile.Size) {
	if file, err := os.Open(path); err == nil {
		_, _ = io.Copy(&size, file)
		_ = file.Close()
	}
	return size
}

// readResults is for a subcommand that has no cap of its own.
func readResults(c *console, paths []string) ([]result.Result, error) {
	r := resultReader{console: c}
	err := r.readAll(paths)
	return r.results, err
}

// longestConfiguration is in bytes. One with a million vertices and their contacts takes half of that.
const longestConfiguration = 64 << 20

// readConfigurations yields the configurations in files of JSON lines, or for "-" in stdin, as it reads them.
func readConfigurations(c *console, paths []string) iter.Seq2[result.Configuration, error] {
	return func(yield func(result.Configuration, error) bool) {
		wanted := true
		for i := 0; i < len(paths) && wanted; i++ {
			err := readInput(paths[i], c.in, func(_ string, r io.Reader) error {
				return eachConfiguration(r, func(next result.Configuration) bool {
					wanted = yield(next, nil)
					return wanted
				})
			})
			if err != nil {
				yield(result.Configuration{}, err)
				return
			}
		}
	}
}

// eachConfiguration hands the configurations of a file to take, until take returns false.
func eachConfiguration(r io.Reader, take func(result.Configuration) bool) error {
	bounded := &io.LimitedReader{R: textfile.Decode(r)}
	lines := json.NewDecoder(bounded)
	for n := 1; ; n++ {
		bounded.N = longestConfiguration
		var next result.Configuration
		switch err := lines.Decode(&next); {
		case err != nil && bounded.N == 0:
			return fmt.Errorf("object %d is longer than the limit of %d MiB: give the lines of sample --json", n, longestConfiguration>>20)
		case err == io.EOF:
			return nil
		case err != nil || next.Paths == nil:
			return fmt.Errorf("object %d is not a configuration (%w): give the lines of sample --json", n, cmp.Or(seal.Explain(err), errors.New("it has no paths")))
		case !take(next):
			return nil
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
