package main

import (
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/hamsweep/hamsweep/internal/figure"
	"github.com/hamsweep/hamsweep/sweep"
)

// This file decides whether a file that a flag names may be written.

// openings match the start of each kind of file that hamsweep writes.
var openings = map[string]*regexp.Regexp{
	"svg": regexp.MustCompile(`(?s)^\s*(<\?xml.*)?<svg\b`),
	"png": regexp.MustCompile(`^.PNG\r\n`),
	"pdf": regexp.MustCompile(`^%PDF-`),
	"xyz": regexp.MustCompile(`^\d+\nProperties=species:S:1:pos:R:3:chain:`),
}

// A destination is the files that a command reads, and the directory that its run will have, if any.
type destination struct {
	inputs []string
	runDir string
}

// checkPlot refuses the name of a plot, if one is given, that may not be written.
func (d destination) checkPlot(path string) error {
	kind, err := figure.Format(path)
	if path != "" && err != nil {
		return usageError{err}
	}
	return d.check(path, kind)
}

// check refuses a path, if one is given, unless it is new or holds an earlier output of the same kind.
func (d destination) check(path, kind string) error {
	if path == "" {
		return nil
	}
	if folder, err := os.Stat(filepath.Dir(path)); err != nil || !folder.IsDir() {
		return usage("cannot write %s: there is no folder %s", path, filepath.Dir(path))
	}
	refuse := func(cause string) error { return usage("will not write %s, since %s: name another file", path, cause) }
	info, err := os.Stat(path)
	switch {
	case sweep.Owns(path, d.runDir):
		return refuse("a run keeps its own files under that name")
	case err != nil || !info.IsDir() && !info.Mode().IsRegular(): // it is new, or a pipe or a device
		return nil
	case slices.ContainsFunc(d.inputs, func(input string) bool { return isFile(input, info) }):
		return refuse("this command reads it")
	case info.IsDir():
		return refuse("it is a folder")
	case info.Size() > 0 && !openings[kind].Match(openingOf(path)):
		return refuse("that would replace a file which is no " + strings.ToUpper(kind) + " like those it writes")
	}
	return nil
}

// isFile reports whether the input at a path, or stdin for "-", is the file that info describes.
func isFile(path string, info os.FileInfo) bool {
	input, _ := os.Stat(path)
	if path == "-" {
		input, _ = os.Stdin.Stat()
	}
	return os.SameFile(input, info)
}

// openingOf returns as much of the start of a file as can be read, up to a few lines.
func openingOf(path string) []byte {
	file, err := os.Open(path)
	if err != nil {
		return nil
	}
	defer file.Close()
	opening, _ := io.ReadAll(io.LimitReader(file, 1<<10))
	return opening
}
