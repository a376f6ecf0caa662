package picture

import (
	"bytes"
	"fmt"
	"io"
	"strings"
	"unicode"

	"github.com/hamsweep/hamsweep/internal/geometry"
	"github.com/hamsweep/hamsweep/lattice"
	"github.com/hamsweep/hamsweep/result"
)

// HasXYZ reports whether a graph has a place in three dimensions.
func HasXYZ(spec lattice.Spec) bool { return spec.Shape != nil && len(spec.Shape) <= 3 }

// WriteXYZ writes a configuration as a frame of extended XYZ, with its vertices in order along the paths.
func (b *Board) WriteXYZ(w io.Writer, c result.Configuration) error {
	var frame bytes.Buffer
	name := strings.Map(func(r rune) rune {
		if r == '"' || r == '\\' || r == '=' || !unicode.IsPrint(r) { // they would be read as syntax
			return '_'
		}
		return r
	}, c.Graph)
	fmt.Fprintf(&frame, "%d\nProperties=species:S:1:pos:R:3:chain:I:1:along:I:1 pbc=\"F F F\" graph=\"%s\" chains=%d\n", covered(c), name, c.Chains)
	for chain, path := range c.Paths {
		for along, label := range path {
			p := append(geometry.Position(b.spec, b.graph.Coordinates(b.vertexOf[label])), 0, 0)
			fmt.Fprintf(&frame, "C %.4f %.4f %.4f %d %d\n", p[0], p[1], p[2], chain+1, along+1)
		}
	}
	_, err := frame.WriteTo(w)
	return err
}
