package main

import (
	"bufio"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"iter"
	"os"
	"strconv"
	"strings"
	"syscall"

	"github.com/spf13/pflag"
	"golang.org/x/term"

	"github.com/hamsweep/hamsweep/internal/picture"
	"github.com/hamsweep/hamsweep/result"
)

// galleryFlags ask for pictures of configurations.
type galleryFlags struct {
	text      bool
	plot, xyz string
}

func (f *galleryFlags) addPictures(set *pflag.FlagSet) {
	set.BoolVar(&f.text, "draw", false, "draw square boards in characters, as on a terminal")
	set.StringVar(&f.plot, "plot", "", "draw a sheet of them in `FILE`, which ends in .svg, .png or .pdf")
	set.StringVar(&f.xyz, "xyz", "", "write them to `FILE` as frames for VMD or OVITO")
	group(set, "Output")
}

// A gallery shows configurations in all the forms that are asked for.
type gallery struct {
	galleryFlags
	// out is nil once its reader has gone. On a terminal, columns is its width.
	out     *bufio.Writer
	json    *json.Encoder
	columns int
	frames  *os.File // made with the first
	sheet   picture.Sheet
	shown   int
}

// open checks, before any work is done, that the jobs can be shown.
func (f galleryFlags) open(c *console, jobs iter.Seq[result.Job], asJSON bool) (*gallery, error) {
	if err := cmp.Or(checkPlot(f.plot), checkFolder(f.xyz)); err != nil {
		return nil, err
	} else if f.text && asJSON {
		return nil, usage("give --json or --draw, not both")
	}
	for job := range jobs {
		if f.xyz != "" && !picture.HasXYZ(job.Graph) {
			return nil, usage("--xyz needs a box or a board of up to three axes, which %s is not", job.Graph)
		} else if f.text && !picture.HasText(job.Graph) {
			return nil, usage("--draw needs a square board of up to three axes, which %s is not: try --plot", job.Graph)
		}
	}
	g := &gallery{galleryFlags: f, out: bufio.NewWriterSize(c.out, 1<<16)}
	if fd, is := terminalOf(c.out); is {
		g.columns, _, _ = term.GetSize(fd)
		g.columns, g.text = cmp.Or(g.columns, 80), !asJSON
	}
	if asJSON {
		g.json = json.NewEncoder(g.out)
	}
	return g, nil
}

// memory returns that for pictures of so many configurations of the largest job.
func (g *gallery) memory(jobs iter.Seq[result.Job], shown int) (bytes int64) {
	if !g.text && g.plot == "" && g.xyz == "" {
		return 0
	}
	for job := range jobs {
		bytes = max(bytes, picture.Memory(job.Graph, g.plot, shown))
	}
	return bytes
}

// wanted reports whether anything would take another configuration.
func (g *gallery) wanted() bool {
	return g.out != nil || g.xyz != "" || g.plot != "" && g.sheet.Len() < picture.SheetHolds
}

// show takes those of a job, and calls pause before it writes to the terminal.
func (g *gallery) show(job result.Job, all iter.Seq2[result.Configuration, error], pause func()) error {
	var board *picture.Board
	asText := g.text && picture.HasText(job.Graph)
	for c, err := range all {
		if err == nil && board == nil && (asText || g.plot != "" || g.xyz != "") {
			board, err = picture.NewBoard(job.Graph)
		}
		if err != nil {
			return cmp.Or(g.flush(), err)
		}
		g.shown++
		if g.plot != "" {
			g.sheet.Add(board, c)
		}
		switch {
		case g.out == nil:
		case g.json != nil:
			err = g.json.Encode(c)
		case asText:
			_, err = fmt.Fprintf(g.out, "%s\n%s", caption(c), board.Text(c, cmp.Or(g.columns, 80)))
		default:
			_, err = g.out.WriteString(spell(c))
		}
		if err != nil || g.columns > 0 { // the writer keeps its error
			pause()
			err = g.flush()
		}
		if err = cmp.Or(err, g.addFrame(board, c)); err != nil || !g.wanted() {
			return err
		}
	}
	return g.flush()
}

// flush takes a closed pipe to mean that its reader has enough.
func (g *gallery) flush() error {
	if g.out == nil {
		return nil
	}
	err := g.out.Flush()
	if errors.Is(err, syscall.EPIPE) {
		g.out, err = nil, nil
	}
	return err
}

func (g *gallery) addFrame(board *picture.Board, c result.Configuration) (err error) {
	if g.xyz == "" {
		return nil
	} else if g.frames == nil {
		if g.frames, err = os.Create(g.xyz); err != nil {
			return err
		}
	}
	return board.WriteXYZ(g.frames, c)
}

func (g *gallery) close(note func(string)) (err error) {
	if g.frames != nil {
		err = g.frames.Close()
	}
	if g.sheet.Len() == 0 {
		return err
	} else if g.shown > g.sheet.Len() {
		note(fmt.Sprintf("%s has the first %d", g.plot, g.sheet.Len()))
	}
	return cmp.Or(err, g.sheet.Write(g.plot))
}

func caption(c result.Configuration) string {
	text := fmt.Sprintf("%s, number %s", c.Graph, c.Number)
	if c.Value != nil {
		text += fmt.Sprintf(", %s %d", c.By, *c.Value)
	}
	return text
}

// spell writes a configuration on a line, with a bar between paths. A loop is in brackets, unless it is all there is.
func spell(c result.Configuration) string {
	var line []byte
	for i, path := range c.Paths {
		if i > 0 {
			line = append(line, "| "...)
		}
		bracketed := i >= c.Chains && len(c.Paths) > 1
		if bracketed {
			line = append(line, "( "...)
		}
		for _, label := range path {
			if strings.ContainsFunc(label, func(r rune) bool { return r <= ' ' || r == '|' || r == '"' }) {
				label = strconv.Quote(label)
			}
			line = append(append(line, label...), ' ')
		}
		if bracketed {
			line = append(line, ") "...)
		}
	}
	line[len(line)-1] = '\n'
	return string(line)
}
