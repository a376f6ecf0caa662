// Package figure writes a page of drawing as SVG, PNG or PDF.
package figure

import (
	"bytes"
	"fmt"
	"image/color"
	"io"
	"os"
	"path/filepath"
	"strings"
	"unicode"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"
)

// Format returns the one that a file's name asks for.
func Format(path string) (string, error) {
	format := strings.ToLower(strings.TrimPrefix(filepath.Ext(path), "."))
	if writers[format] == nil {
		return "", fmt.Errorf("cannot draw %s: give a name that ends in .svg, .png or .pdf", path)
	}
	return format, nil
}

// A Page is the size of a drawing, with any title above that.
type Page struct {
	Width, Height vg.Length
	Title         string
}

// Write has a white page drawn on, perhaps several times over, and writes it to a file.
func (p Page) Write(path string, paint func(page draw.Canvas)) error {
	const titleHeight, titleSize = 24, 12
	format, err := Format(path)
	if err != nil {
		return err
	}
	above := vg.Length(0)
	if p.Title != "" {
		above = titleHeight
	}
	whole := func(page draw.Canvas) {
		Fill(page, color.White)
		if p.Title != "" {
			size := min(titleSize, titleSize*0.95*p.Width/Style(titleSize).Width(p.Title))
			page.FillText(Style(size), vg.Point{X: page.Center().X, Y: page.Max.Y - 0.6*above}, Printable(p.Title))
		}
		paint(draw.Crop(page, 0, 0, 0, -above))
	}
	var data bytes.Buffer
	if err := writers[format](&data, p.Width, p.Height+above, whole); err != nil {
		return err
	}
	return os.WriteFile(path, data.Bytes(), 0o666)
}

var writers = map[string]func(w io.Writer, width, height vg.Length, paint func(page draw.Canvas)) error{
	"png": writePNG, "svg": writeSVG, "pdf": writePDF,
}

func writeSVG(w io.Writer, width, height vg.Length, paint func(page draw.Canvas)) error {
	canvas := vgsvg.New(width, height)
	paint(draw.New(canvas))
	_, err := canvas.WriteTo(withFallbacks{w})
	return err
}

// withFallbacks names, beside the face, those with the same widths, of which a viewer is likely to have one.
type withFallbacks struct{ w io.Writer }

func (f withFallbacks) Write(svg []byte) (int, error) {
	const face = `style="font-family:Liberation Serif`
	for piece := range bytes.SplitAfterSeq(svg, []byte(face)) {
		_, err := f.w.Write(piece)
		if err == nil && bytes.HasSuffix(piece, []byte(face)) {
			_, err = io.WriteString(f.w, ",Times New Roman,Times,Nimbus Roman,serif")
		}
		if err != nil {
			return 0, err
		}
	}
	return len(svg), nil
}

func writePDF(w io.Writer, width, height vg.Length, paint func(page draw.Canvas)) error {
	canvas := newPDF(width, height)
	paint(draw.New(canvas))
	return canvas.writeTo(w)
}

// Style returns the style of centred text.
func Style(size vg.Length) draw.TextStyle {
	style := plot.NewLegend().TextStyle
	style.Font.Size, style.XAlign, style.YAlign, style.Color = size, draw.XCenter, draw.YCenter, color.Black
	return style
}

// Printable has spaces for the characters that no SVG file may hold.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		if !unicode.IsPrint(r) {
			return ' '
		}
		return r
	}, text)
}

// Fill paints all of a canvas.
func Fill(c draw.Canvas, with color.Color) {
	c.FillPolygon(with, []vg.Point{c.Min, {X: c.Max.X, Y: c.Min.Y}, c.Max, {X: c.Min.X, Y: c.Max.Y}})
}
