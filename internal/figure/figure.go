// Package figure writes a page of drawing as SVG, PNG or PDF.
package figure

import (
	"bytes"
	"fmt"
	"image/color"
	"image/png"
	"io"
	"os"
	"path/filepath"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	_ "gonum.org/v1/plot" // it registers the formats
)

// Format returns the one that a file's name asks for.
func Format(path string) (string, error) {
	format := strings.ToLower(strings.TrimPrefix(filepath.Ext(path), "."))
	if format != "svg" && format != "png" && format != "pdf" {
		return "", fmt.Errorf("cannot draw %s: give a name that ends in .svg, .png or .pdf", path)
	}
	return format, nil
}

// Write has a white page drawn on, perhaps several times over, and writes it to a file.
func Write(path string, width, height vg.Length, paint func(page draw.Canvas)) error {
	format, err := Format(path)
	if err != nil {
		return err
	}
	onWhite := func(page draw.Canvas) {
		Fill(page, color.White)
		paint(page)
	}
	var data bytes.Buffer
	if format == "png" {
		err = png.Encode(&data, newBands(width, height, onWhite))
	} else {
		err = writeStrokes(&data, format, width, height, onWhite)
	}
	if err != nil {
		return err
	}
	return os.WriteFile(path, data.Bytes(), 0o666)
}

func writeStrokes(w io.Writer, format string, width, height vg.Length, paint func(page draw.Canvas)) error {
	canvas, err := draw.NewFormattedCanvas(width, height, format)
	if err != nil {
		return err
	}
	paint(draw.New(canvas))
	_, err = canvas.WriteTo(w)
	return err
}

// Fill paints all of a canvas.
func Fill(c draw.Canvas, with color.Color) {
	c.FillPolygon(with, []vg.Point{c.Min, {X: c.Max.X, Y: c.Min.Y}, c.Max, {X: c.Min.X, Y: c.Max.Y}})
}
