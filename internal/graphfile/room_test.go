package graphfile

import (
	"errors"
	"fmt"
	"reflect"
	"strings"
	"testing"
	"testing/iotest"
)

func TestLongFilesOfCodesAreReadInPieces(t *testing.T) {
	const graphs = 20000
	for format, text := range map[string]string{
		"graph6":      "all the graphs\r\n" + strings.Repeat("C~\r\n", graphs),
		"plantri":     "# from plantri\n" + strings.Repeat("4 bcd,adc,abd,acb\n", graphs),
		"planar-code": ">>planar_code<<" + strings.Repeat("\x04\x02\x03\x04\x00\x01\x04\x03\x00\x01\x02\x04\x00\x01\x03\x02\x00", 4*graphs),
	} {
		var notes []string
		read, last := 0, ""
		o := Options{Memory: 16 << 20, Note: func(text string) { notes = append(notes, text) }}
		err := Each("f", iotest.HalfReader(strings.NewReader(text)), o, func(g Graph) error {
			if len(g.Labels) == 4 && len(g.Edges) == 6 {
				read++
			}
			last = g.Name
			return nil
		})
		want, lastLine := graphs, graphs+1
		if format == "planar-code" {
			want, lastLine = 4*graphs, 4*graphs
		}
		if err != nil || read != want || last != fmt.Sprint("f:", lastLine) || !strings.HasSuffix(notes[len(notes)-1], format+")") {
			t.Errorf("%s: %d graphs up to %s, %v, %q", format, read, last, err, notes)
		}
	}
}

func TestOnlyTheFirstPieceMayHaveATitle(t *testing.T) {
	const line = "IheA@GUAo\n"
	for before := pieceBytes/len(line) - 1; before <= pieceBytes/len(line)+1; before++ {
		_, err := read(strings.Repeat(line, before)+"no graph\n"+strings.Repeat(line, 9), Options{})
		if err == nil || !strings.HasPrefix(err.Error(), fmt.Sprintf("line %d:", before+1)) {
			t.Errorf("after %d lines: %v", before, err)
		}
	}
}

func TestAFileThatNeedsMoreMemoryIsRefusedWithEnough(t *testing.T) {
	var ring, names strings.Builder
	for v := range 3000 {
		fmt.Fprintln(&ring, v, (v+1)%3000)
		if v < 150 {
			fmt.Fprint(&names, " v", v)
		}
	}
	for name, text := range map[string]string{
		"many words":    ring.String(),
		"a header":      "p edge 50000 1\ne 1 2\n",
		"sizes":         "50000\n1 2\n2 3\n",
		"a dense code":  "~?AU" + strings.Repeat("~", 150*149/2/6) + "w\n",
		"two subgraphs": fmt.Sprintf("graph { {%s} -- {%[1]s} }", &names),
	} {
		want, err := read(text, Options{})
		if err != nil {
			t.Fatal(name, err)
		}
		var large *TooLarge
		_, err = read(text, Options{Memory: 1 << 20})
		if !errors.As(err, &large) || large.Vertices < len(want[0].Labels) || large.Edges < len(want[0].Edges) {
			t.Fatalf("%s: %v, %+v", name, err, large)
		}
		if got, err := read(text, Options{Memory: large.Bytes}); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%s, in %d bytes: %v", name, large.Bytes, err)
		}
	}
}
