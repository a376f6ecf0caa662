package figure

import (
	"image"
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
)

const (
	dotsPerInch = 96
	// bandPixels is how many are held at once.
	bandPixels = 1 << 19
)

// Bands are an image that is painted a band of rows at a time, as it is read from the top down.
type bands struct {
	page   vg.Rectangle
	bounds image.Rectangle
	paint  func(page draw.Canvas)
	// band holds the rows from top on.
	band image.Image
	top  int
}

func pixels(length vg.Length) int { return int(math.Round(length.Dots(dotsPerInch))) }

func lengthOf(pixels int) vg.Length { return vg.Length(pixels) * vg.Inch / dotsPerInch }

func newBands(width, height vg.Length, paint func(page draw.Canvas)) *bands {
	return &bands{page: vg.Rectangle{Max: vg.Point{X: width, Y: height}}, bounds: image.Rect(0, 0, pixels(width), pixels(height)), paint: paint}
}

func (b *bands) ColorModel() color.Model { return color.RGBAModel }
func (b *bands) Bounds() image.Rectangle { return b.bounds }

// Opaque spares the encoder a pass over the pixels.
func (b *bands) Opaque() bool { return true }

func (b *bands) At(x, y int) color.Color {
	if b.band == nil || y < b.top || y >= b.top+b.band.Bounds().Dy() {
		b.paintFrom(y)
	}
	return b.band.At(x, y-b.top)
}

func (b *bands) paintFrom(top int) {
	rows := min(b.bounds.Dy()-top, max(1, bandPixels/b.bounds.Dx()))
	below := lengthOf(b.bounds.Dy() - top - rows)
	canvas := vgimg.NewWith(vgimg.UseWH(lengthOf(b.bounds.Dx()), lengthOf(rows)), vgimg.UseDPI(dotsPerInch))
	canvas.Translate(vg.Point{Y: -below})
	b.paint(draw.Canvas{Canvas: band{canvas, below, below + lengthOf(rows)}, Rectangle: b.page})
	b.band, b.top = canvas.Image(), top
}

// A band is a canvas that shows the part of a page between two heights.
type band struct {
	vg.Canvas
	low, high vg.Length
}

// Shows reports whether anything that is drawn on a part of the page would be seen.
func Shows(part draw.Canvas) bool {
	canvas := part.Canvas
	for {
		switch c := canvas.(type) {
		case draw.Canvas:
			canvas = c.Canvas
		case band:
			return part.Max.Y >= c.low && part.Min.Y <= c.high
		default:
			return true
		}
	}
}
