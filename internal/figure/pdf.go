package figure

import (
	"fmt"
	"image"
	"image/color"
	"io"
	"math"
	"strings"

	"codeberg.org/go-fonts/liberation/liberationserifregular"
	"codeberg.org/go-pdf/fpdf"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// A pdf is a canvas whose text is Unicode, in the one face that figures use. That of the plotting library has only
// Windows-1252. PDF has the same axes as a canvas, so all but text is written as its operators.
type pdf struct {
	doc    *fpdf.Fpdf
	height vg.Length
	pens   []pen // one for each Push
}

type pen struct {
	colour color.NRGBA
	width  vg.Length
	dashes string
}

const pdfFace = "serif"

func newPDF(width, height vg.Length) *pdf {
	doc := fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: fpdf.SizeType{Wd: width.Points(), Ht: height.Points()}})
	doc.AddUTF8FontFromBytes(pdfFace, "", liberationserifregular.TTF)
	doc.AddPage()
	doc.SetLineCapStyle("butt")
	p := &pdf{doc: doc, height: height, pens: []pen{{}}}
	vg.Initialize(p)
	return p
}

func (p *pdf) pen() *pen { return &p.pens[len(p.pens)-1] }

func (p *pdf) write(format string, args ...any) { p.doc.RawWriteStr(fmt.Sprintf(format, args...)) }

func (p *pdf) Size() (width, height vg.Length) {
	w, h := p.doc.GetPageSize()
	return vg.Length(w), vg.Length(h)
}

func (p *pdf) SetLineWidth(width vg.Length) { p.pen().width = width }

func (p *pdf) SetLineDash(pattern []vg.Length, offset vg.Length) {
	p.pen().dashes = fmt.Sprintf("%.3f %.3f", pattern, offset)
}

func (p *pdf) SetColor(c color.Color) {
	if c == nil {
		c = color.Black
	}
	p.pen().colour = color.NRGBAModel.Convert(c).(color.NRGBA)
}

func (p *pdf) Rotate(angle float64) {
	sin, cos := math.Sincos(angle)
	p.write("%.6f %.6f %.6f %.6f 0 0 cm", cos, sin, -sin, cos)
}

func (p *pdf) Translate(by vg.Point) { p.write("1 0 0 1 %.3f %.3f cm", by.X, by.Y) }
func (p *pdf) Scale(x, y float64)    { p.write("%.6f 0 0 %.6f 0 0 cm", x, y) }

func (p *pdf) Push() {
	p.pens = append(p.pens, *p.pen())
	p.write("q")
}

func (p *pdf) Pop() {
	p.pens = p.pens[:len(p.pens)-1]
	p.write("Q")
}

// inColour paints with the colour that an operator sets.
func (p *pdf) inColour(operator string, paint func()) {
	c := p.pen().colour
	p.write("%.3f %.3f %.3f %s", float64(c.R)/255, float64(c.G)/255, float64(c.B)/255, operator)
	if c.A < 255 {
		p.doc.SetAlpha(float64(c.A)/255, "Normal")
		defer p.doc.SetAlpha(1, "Normal")
	}
	paint()
}

func (p *pdf) Stroke(path vg.Path) {
	if pen := p.pen(); pen.width > 0 {
		p.inColour("RG", func() { p.write("%.3f w %s d %sS", pen.width, pen.dashes, outline(path)) })
	}
}

func (p *pdf) Fill(path vg.Path) { p.inColour("rg", func() { p.write("%sf", outline(path)) }) }

func (p *pdf) FillString(face font.Face, at vg.Point, text string) {
	text = strings.Map(func(r rune) rune {
		if r > math.MaxUint16 { // which the face lacks, and the library cannot encode
			return '?'
		}
		return r
	}, text)
	p.inColour("rg", func() {
		p.doc.SetFont(pdfFace, "", face.Font.Size.Points())
		p.doc.Text(at.X.Points(), (p.height - at.Y).Points(), text)
	})
}

func (p *pdf) DrawImage(vg.Rectangle, image.Image) {
	p.doc.SetErrorf("a figure in PDF cannot hold an image")
}

func (p *pdf) writeTo(w io.Writer) error { return p.doc.Output(w) }

// outline returns the operators of a path.
func outline(path vg.Path) string {
	var text strings.Builder
	var here vg.Point
	add := func(operator string, points ...vg.Point) {
		if text.Len() == 0 && operator == "l" {
			operator = "m"
		}
		for _, here = range points {
			fmt.Fprintf(&text, "%.3f %.3f ", here.X, here.Y)
		}
		text.WriteString(operator + " ")
	}
	for _, part := range path {
		switch {
		case part.Type == vg.MoveComp:
			add("m", part.Pos)
		case part.Type == vg.LineComp:
			add("l", part.Pos)
		case part.Type == vg.CloseComp:
			add("h")
		case part.Type == vg.ArcComp:
			addArc(add, part)
		case len(part.Control) == 2:
			add("c", part.Control[0], part.Control[1], part.Pos)
		default: // a parabola
			pull := part.Control[0].Scale(2.0 / 3)
			add("c", here.Scale(1.0/3).Add(pull), part.Pos.Scale(1.0/3).Add(pull), part.Pos)
		}
	}
	return text.String()
}

// addArc approximates an arc by a cubic curve for each quarter turn.
func addArc(add func(string, ...vg.Point), arc vg.PathComp) {
	// at returns the point at an angle, moved `along` radii along the tangent.
	at := func(angle, along float64) vg.Point {
		sin, cos := math.Sincos(angle)
		return arc.Pos.Add(vg.Point{X: vg.Length(cos - along*sin), Y: vg.Length(sin + along*cos)}.Scale(arc.Radius))
	}
	pieces := math.Ceil(math.Abs(arc.Angle) / (math.Pi / 2))
	add("l", at(arc.Start, 0))
	for i := range int(pieces) {
		step := arc.Angle / pieces
		from, handle := arc.Start+float64(i)*step, 4.0/3*math.Tan(step/4)
		add("c", at(from, handle), at(from+step, -handle), at(from+step, 0))
	}
}
