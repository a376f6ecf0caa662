package figure

import (
	"bytes"
	"image/color"
	"image/png"
	"os"
	"path/filepath"
	"testing"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
)

func TestAPictureInBandsIsTheWholePicture(t *testing.T) {
	const width, height = 4 * vg.Inch, 5 * vg.Inch
	skipped := 0
	paint := func(page draw.Canvas) {
		page.StrokeLine2(draw.LineStyle{Color: color.Black, Width: 3}, 0, 0, width, height)
		for row := range 7 {
			if tile := (draw.Tiles{Rows: 7, Cols: 7}).At(page, row, row); Shows(tile) {
				Fill(tile, color.Gray{Y: uint8(30 * row)})
			} else {
				skipped++
			}
		}
	}
	path := filepath.Join(t.TempDir(), "p.png")
	if err := (Page{Width: width, Height: height}).Write(path, paint); err != nil {
		t.Fatal(err)
	}
	data, _ := os.ReadFile(path)
	got, err := png.Decode(bytes.NewReader(data))
	whole := vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(300))
	paint(draw.New(whole))
	if err != nil || skipped == 0 || got.Bounds() != whole.Image().Bounds() {
		t.Fatalf("%v, with %d tiles skipped", err, skipped)
	}
	if !bytes.Contains(data[:64], []byte("pHYs\x00\x00\x2e\x23\x00\x00\x2e\x23\x01")) { // 11811 dots a metre
		t.Error("it does not say that it has 300 dots an inch")
	}
	for y := range got.Bounds().Dy() {
		for x := range got.Bounds().Dx() {
			a, _, _, _ := got.At(x, y).RGBA()
			b, _, _, _ := whole.Image().At(x, y).RGBA()
			if max(a, b)-min(a, b) > 0x1000 { // edges may be rounded either way
				t.Fatalf("at %d,%d it is %x, not %x", x, y, a, b)
			}
		}
	}
}

func TestTextBeyondASCIIIsInTheFaceAndInThePDF(t *testing.T) {
	const text = "μγ±×−²₀₁≤"
	face := plot.DefaultTextHandler.Cache().Lookup(Style(10).Font, 10)
	for _, r := range text {
		if glyph, _ := face.Face.GlyphIndex(nil, r); glyph == 0 {
			t.Errorf("the face has no %c", r)
		}
	}
	canvas := newPDF(100, 100)
	canvas.doc.SetCompression(false)
	canvas.FillString(face, vg.Point{}, "μ²₁😀")
	var file bytes.Buffer
	if err := canvas.writeTo(&file); err != nil || !bytes.Contains(file.Bytes(), []byte("(\x03\xbc\x00\xb2\x20\x81\x00?) Tj")) {
		t.Errorf("the text is not there in UTF-16: %v", err)
	}
}
