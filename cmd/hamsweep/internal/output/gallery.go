package output

import (
	"bufio"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"iter"
	"os"
	"strconv"
	"strings"
	"syscall"

	"github.com/hamsweep/hamsweep/internal/picture"
	"github.com/hamsweep/hamsweep/internal/plain"
	"github.com/hamsweep/hamsweep/result"
)

// Pictures says which pictures are asked for: in characters, on a sheet, or as frames.
type Pictures struct {
	Text      bool
	Plot, XYZ string
	// Title is the title of the sheet.
	Title string
}

// A Gallery shows configurations in all the forms that are asked for.
type Gallery struct {
	Pictures
	// out is nil once its reader has gone. On a terminal, columns is its width.
	out     *bufio.Writer
	json    *json.Encoder
	columns int
	frames  *os.File // made with the first
	sheet   picture.Sheet
	shown   int
}

// NewGallery returns a gallery that writes to w. columns is the width of the terminal, or 0 if w is no terminal.
func NewGallery(w io.Writer, columns int, form Form, p Pictures) *Gallery {
	g := &Gallery{Pictures: p, out: bufio.NewWriterSize(w, 1<<16), columns: columns}
	if columns > 0 {
		g.Text = form != JSON
	}
	if form == JSON {
		g.json = json.NewEncoder(g.out)
	}
	return g
}

// Memory returns the bytes that pictures of the largest job take, when `shown` configurations are drawn.
func (g *Gallery) Memory(jobs iter.Seq[result.Job], shown int) (bytes int64) {
	if !g.Text && g.Plot == "" && g.XYZ == "" {
		return 0
	}
	for job := range jobs {
		bytes = max(bytes, picture.Memory(job.Graph, g.Plot, shown))
	}
	return bytes
}

// Wanted reports whether anything would take another configuration.
func (g *Gallery) Wanted() bool {
	return g.out != nil || g.XYZ != "" || g.Plot != "" && g.sheet.Len() < picture.SheetHolds
}

// Show shows the configurations of a job, and calls pause before it writes to the terminal.
func (g *Gallery) Show(job result.Job, all iter.Seq2[result.Configuration, error], pause func()) error {
	var board *picture.Board
	asText := g.Text && picture.HasText(job.Graph)
	for c, err := range all {
		if err == nil && board == nil && (asText || g.Plot != "" || g.XYZ != "") {
			board, err = picture.NewBoard(job.Graph)
		}
		if err != nil {
			return cmp.Or(g.flush(), err)
		}
		g.shown++
		if g.Plot != "" {
			g.sheet.Add(board, c)
		}
		switch {
		case g.out == nil:
		case g.json != nil:
			err = g.json.Encode(c)
		case asText:
			_, err = fmt.Fprintf(g.out, "%s\n%s", caption(c), board.Text(c, cmp.Or(g.columns, 80)))
		default:
			_, err = g.out.Write(spell(g.out.AvailableBuffer(), c))
		}
		if err != nil || g.columns > 0 { // the writer keeps its error
			pause()
			err = g.flush()
		}
		if err = cmp.Or(err, g.addFrame(board, c)); err != nil || !g.Wanted() {
			return err
		}
	}
	return g.flush()
}

// flush takes a closed pipe to mean that its reader has enough.
func (g *Gallery) flush() error {
	if g.out == nil {
		return nil
	}
	err := g.out.Flush()
	if errors.Is(err, syscall.EPIPE) {
		g.out, err = nil, nil
	}
	return err
}

func (g *Gallery) addFrame(board *picture.Board, c result.Configuration) (err error) {
	if g.XYZ == "" {
		return nil
	} else if g.frames == nil {
		if g.frames, err = os.Create(g.XYZ); err != nil {
			return err
		}
	}
	return board.WriteXYZ(g.frames, c)
}

// Close writes the sheet.
func (g *Gallery) Close(note func(string)) (err error) {
	if g.frames != nil {
		err = g.frames.Close()
	}
	if g.sheet.Len() == 0 {
		return err
	} else if g.shown > g.sheet.Len() {
		note(fmt.Sprintf("%s has the first %d", g.Plot, g.sheet.Len()))
	}
	return cmp.Or(err, g.sheet.Write(g.Plot, g.Title))
}

func caption(c result.Configuration) string {
	text := fmt.Sprintf("%s, number %s", plain.Text(c.Graph), c.Number)
	if c.Number == nil {
		text = fmt.Sprintf("%s, sample %d", plain.Text(c.Graph), c.Draw)
	}
	if c.Value != nil {
		text += fmt.Sprintf(", %s %d", c.By, *c.Value)
	}
	return text
}

// spell appends a configuration as a line, with a bar between paths. A loop is in brackets, unless it is all there is.
func spell(line []byte, c result.Configuration) []byte {
	for i, path := range c.Paths {
		if i > 0 {
			line = append(line, "| "...)
		}
		bracketed := i >= c.Chains && len(c.Paths) > 1
		if bracketed {
			line = append(line, "( "...)
		}
		for _, label := range path {
			if c.Box == nil && strings.ContainsFunc(label, func(r rune) bool { return r == ' ' || plain.IsControl(r) || r == '|' || r == '"' }) {
				label = strconv.Quote(label)
			}
			line = append(append(line, label...), ' ')
		}
		if bracketed {
			line = append(line, ") "...)
		}
	}
	line[len(line)-1] = '\n'
	return line
}
