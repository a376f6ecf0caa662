package figure

import (
	"bytes"
	"image/color"
	"image/png"
	"os"
	"path/filepath"
	"testing"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
)

func TestAPictureInBandsIsTheWholePicture(t *testing.T) {
	const width, height = 12 * vg.Inch, 14 * vg.Inch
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
	if err := Write(path, width, height, paint); err != nil {
		t.Fatal(err)
	}
	data, _ := os.ReadFile(path)
	got, err := png.Decode(bytes.NewReader(data))
	whole := vgimg.New(width, height)
	paint(draw.New(whole))
	if err != nil || skipped == 0 || got.Bounds() != whole.Image().Bounds() {
		t.Fatalf("%v, with %d tiles skipped", err, skipped)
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
