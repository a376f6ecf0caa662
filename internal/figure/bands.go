package figure

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"image"
	"image/color"
	"image/png"
	"io"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
)

const (
	dotsPerInch = 300
	// A page of more than mostPixels, which no journal could print, is drawn smaller: down to leastDots for each of its inches.
	mostPixels, leastDots = 9e6, 96
	// bandPixels is how many are held at once.
	bandPixels = 1 << 19
)

// Bands are an image that is painted a band of rows at a time, as it is read from the top down.
type bands struct {
	page   vg.Rectangle
	bounds image.Rectangle
	dots   int // for each inch of the page
	paint  func(page draw.Canvas)
	// band holds the rows from top on.
	band image.Image
	top  int
}

// writePNG adds the resolution, for which the encoder has no setting. It follows the header.
func writePNG(w io.Writer, width, height vg.Length, paint func(page draw.Canvas)) error {
	const headerBytes, metresPerInch = 33, 0.0254
	var file bytes.Buffer
	if err := png.Encode(&file, newBands(width, height, paint)); err != nil {
		return err
	}
	perMetre := binary.BigEndian.AppendUint32(nil, uint32(math.Round(dotsPerInch/metresPerInch)))
	chunk := slices.Concat([]byte("pHYs"), perMetre, perMetre, []byte{1})
	length := binary.BigEndian.AppendUint32(nil, uint32(len(chunk)-4))
	chunk = binary.BigEndian.AppendUint32(chunk, crc32.ChecksumIEEE(chunk))
	if _, err := w.Write(slices.Concat(file.Next(headerBytes), length, chunk)); err != nil {
		return err
	}
	_, err := file.WriteTo(w)
	return err
}

func (b *bands) pixels(length vg.Length) int { return int(math.Round(length.Dots(float64(b.dots)))) }

func (b *bands) lengthOf(pixels int) vg.Length {
	return vg.Length(pixels) * vg.Inch / vg.Length(b.dots)
}

func newBands(width, height vg.Length, paint func(page draw.Canvas)) *bands {
	b := &bands{page: vg.Rectangle{Max: vg.Point{X: width, Y: height}}, paint: paint}
	b.dots = min(dotsPerInch, max(leastDots, int(math.Sqrt(mostPixels/width.Dots(1)/height.Dots(1)))))
	b.bounds = image.Rect(0, 0, b.pixels(width), b.pixels(height))
	return b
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
	below := b.lengthOf(b.bounds.Dy() - top - rows)
	canvas := vgimg.NewWith(vgimg.UseWH(b.lengthOf(b.bounds.Dx()), b.lengthOf(rows)), vgimg.UseDPI(b.dots))
	canvas.Translate(vg.Point{Y: -below})
	b.paint(draw.Canvas{Canvas: band{canvas, below, below + b.lengthOf(rows)}, Rectangle: b.page})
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
