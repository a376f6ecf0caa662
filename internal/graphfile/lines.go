package graphfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/hamsweep/hamsweep/internal/textfile"
)

// A line is a line of a file that is not blank, without its trailing space.
type line struct {
	number int
	text   string
	// blanks is the number of blank lines just before it.
	blanks int
}

func (l line) errorf(format string, args ...any) error {
	return fmt.Errorf("line %d: %s", l.number, fmt.Sprintf(format, args...))
}

func (l line) words() []string { return strings.Fields(l.text) }

// codeFence is far shorter than any graph6 that begins like it.
var codeFence = lazily("^```[\\w+-]{0,20}$")

// readLines reads text from r, and makes its lines the reader's lines.
func (f *reader) readLines(r io.Reader) (err error) {
	var data []byte
	data, f.room.text, err = textfile.Measure(r, maxFileBytes, f.room.fitsText)
	if err != nil {
		return err
	} else if !f.room.holds(0, 0) {
		return f.room.refused
	}
	text, err := textfile.Read(bytes.NewReader(spellPlantri(data)), maxFileBytes)
	if err != nil {
		return err
	}
	f.lines = nil
	number, blanks := f.linesBefore, 0
	for text := range strings.Lines(textfile.Compose(text)) {
		number++
		if strings.ContainsFunc(text, func(r rune) bool { return r < ' ' && !unicode.IsSpace(r) }) {
			return line{number: number}.errorf("there is a control character, such as a terminal's colour code: remove it")
		}
		if text = strings.TrimRightFunc(strings.Map(plainSpace, text), unicode.IsSpace); text == "" {
			blanks++
		} else if !codeFence().MatchString(text) {
			f.lines, blanks = append(f.lines, line{number, text, blanks}), 0
		}
		if len(f.lines) > maxLines {
			return fmt.Errorf("it has more than the limit of %d lines", maxLines)
		}
	}
	if len(f.lines) == 0 && f.linesBefore == 0 {
		return errors.New("it is empty")
	}
	f.lastLine = number
	return nil
}

// plainSpace makes a no-break space and the like an ordinary one.
func plainSpace(r rune) rune {
	if unicode.Is(unicode.Zs, r) {
		return ' '
	}
	return r
}

func (f *reader) notef(format string, args ...any) {
	if f.Note != nil {
		f.Note(f.name + ": " + fmt.Sprintf(format, args...))
	}
}

const titleNote = "line %d, %.40q, was taken as a title"

func (f *reader) skipTitle(l line) { f.notef(titleNote, l.number, l.text) }

// from returns the text from the first line that matches, and notes the lines
// before it as titles.
func (f *reader) from(mark *regexp.Regexp) []line {
	first := max(0, slices.IndexFunc(f.lines, func(l line) bool { return mark.MatchString(l.text) }))
	for _, l := range f.lines[:first] {
		if !isComment(l.text) {
			f.skipTitle(l)
		}
	}
	return f.lines[first:]
}

// textOf joins lines so that they keep their numbers.
func textOf(lines []line) string {
	var text strings.Builder
	at := 1
	for _, l := range lines {
		text.WriteString(strings.Repeat("\n", l.number-at) + l.text)
		at = l.number
	}
	return text.String() + "\n"
}

func isComment(text string) bool {
	text = strings.TrimLeft(strings.TrimSpace(text), `"`)
	return strings.HasPrefix(text, "#") || strings.HasPrefix(text, "%") || strings.HasPrefix(text, "//")
}

func (f *reader) uncommented() []line {
	return slices.DeleteFunc(slices.Clone(f.lines), func(l line) bool { return isComment(l.text) })
}
