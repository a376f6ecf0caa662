package graphfile

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"
)

// read returns the graphs in a text.
func read(text string, o Options) (graphs []Graph, err error) {
	err = Each("g", strings.NewReader(text), o, func(g Graph) error {
		graphs = append(graphs, g)
		return nil
	})
	return graphs, err
}

// describe writes a graph as its number of vertices and its sorted edges.
func describe(s Graph) string {
	g, err := s.Build()
	if err != nil {
		return err.Error()
	}
	var edges []string
	for v := range g.Len() {
		for _, w := range g.Neighbours(v) {
			if a, b := g.Label(v), g.Label(w); a < b {
				edges = append(edges, a+"~"+b)
			}
		}
	}
	slices.Sort(edges)
	return fmt.Sprint(g.Len(), edges)
}

const (
	tail    = "4 [1~2 1~3 2~3 2~4]"
	letters = "4 [a~b a~c b~c b~d]"
	cities  = "4 [Bern~Genève Bern~St. Gallen Bern~Zürich St. Gallen~Zürich]"
	hcp     = "NAME : tail\nTYPE : HCP\nDIMENSION : 4\nEDGE_DATA_FORMAT : "
)

var goodFiles = []struct{ format, text, want string }{
	{"", "# a triangle with a tail\n1 2\n1 3\n2 3\n2 4\n", tail},
	{"", "1\t2\t0.5\n3\t1\t2\n2\t3\t1e-3\n2\t4\t7\n4\t2\t7\n4\t4\t1\n", tail},
	{"", "1 2 {}\n1 3 {'weight': 2, 'kind': 'a b'}\n2 3 {}\n2 4 {} # last\n", tail},
	{"", "1 2 0,5\n1 3 1,5\n2 3 2,5\n2 4 0,1\n", tail},
	{"", "u,v\n1, 2\n1, 3\n2, 3\n2, 4\n", tail},
	{"", ",source,target\n0,1,2\n1,1,3\n2,2,3\n3,2,4\n", tail},
	{"", "1 -- 2\n1 -- 3\n2 -- 3\n2 -- 4\n", tail},
	{"", "1 2\n1,3\n2;3\n2\t4\n", tail},
	{"", "Source;Target\nZürich;Bern\n;\nBern;St. Gallen\nSt. Gallen;Zürich\nBern;Genève\n", cities},
	{"", "from to\nZürich Bern\nBern \"St. Gallen\"\n\"St. Gallen\" Zürich\nBern Genève\n", cities},
	{"", "1,1 1,2\n1,2 2,2\n", "3 [1,1~1,2 1,2~2,2]"},
	{"", "(0, 0) (0, 1) {}\n(0, 1) (1, 1) {}\n", "3 [(0, 0)~(0, 1) (0, 1)~(1, 1)]"},
	{"", "a A\nb A\n", "3 [A~a A~b]"},
	{"", "a b\nc d\n", "4 [a~b c~d]"},
	{"", "v1 v2\nv3 v4\n", "4 [v1~v2 v3~v4]"},
	{"edges", "3 2\n1 2\n1 3\n", "3 [1~2 1~3 2~3]"},
	{"", "c vertex 5 has no edge\np edge 5 4\ne 1 2\ne 1 3\ne 2 3\ne 2 4\n", "5 [1~2 1~3 2~3 2~4]"},
	{"", "P EDGE 4 4\nE 1 2\nE 1 3\nE 2 3\nE 2 4\n", tail},
	{"", hcp + "ADJ_LIST\nEDGE_DATA_SECTION\n1 2 3 -1\n2 1 3 4 -1\n3 1 2 -1\n4 2 -1\n-1\nEOF\n", tail},
	{"", strings.ToLower(hcp + "EDGE_LIST\nEDGE_DATA_SECTION\n1 2\n1 3\n2 3\n2 4\n-1\n"), tail},
	{"adjacency", "1 2 3\n2 3 4\n3\n4\n", tail},
	{"adjacency", "1: 2, 3\n2: 1, 3, 4\n3: 1, 2\n4: 2\n5:\n", "5 [1~2 1~3 2~3 2~4]"},
	{"", "4 4\n1 2\n1 3\n2 3\n2 4\n", tail},
	{"", "1 2 3\n2 1 3 4\n3 1 2\n4 2\n", tail},
	{"", "1 2 3\n2 3 4\n3 4 1\n4 1 5\n", "4 [1~2 1~4 2~3 3~4]"},
	{"neighbours", "2 3\n3 4\n", tail},
	{"", "2 3\n1 3 4\n1 2\n2\n", tail},
	{"", "4 4 1\n2 9 3 8\n1 9 3 7 4 6\n1 8 2 7\n2 6\n", tail},
	{"", "0 1 1\n1 0 1\n1 1 0\n", "3 [1~2 1~3 2~3]"},
	{"matrix", "0 3 4 0\n3 0 5 6\n4 5 0 0\n0 6 0 0\n", tail},
	{"", "\"from\" \"to\"\n\"1\" 1 2\n\"2\" 1 3\n\"3\" 2 3\n\"4\" 2 4\n", tail},
	{"", "   source  target\n0       1       2\n1       1       3\n2       2       3\n3       2       4\n", tail},
	{"", "| from | to |\n|---|:-:|\n| 1 | 2 |\n| 1 | 3 |\n| 2 | 3 |\n| 2 | 4 |\n", tail},
	{"", "1: [2, 3]\n2: [1, 3, 4]\n3: [1, 2]\n4: [2]\n", tail},
	{"", "1: 2\u00a03\n2: 1 3 4\n3: 1 2\n4: 2\n", tail},
	{"", "4\n  1 : 2 3;\n  2 : 1 3 4;\n  3 : 1 2;\n  4 : 2;\n", tail},
	{"", ",a,b,c,d\na,,1,1,\nb,1,,1,1\nc,1,1,,\nd,,1,,\n", letters},
	{"", "4 4\na b\na c\nb c\nb d\n", letters},
	{"", "Stop A\tStop B\tkm\na\tb\t12\na\tc\t7\nb\tc\t30\nb\td\t9\n", letters},
	{"", "source,target\nv1,v2\nv2,v3\n", "3 [v1~v2 v2~v3]"},
	{"", "graph { 2 -- {1,3,4}; 1 -- 3 }\n", tail},
	{"", "graph {\nnOde [shape=box]; subgraph s { 3; 4 }\n2 -- subgraph s { }; 2 -- 1 -- 3\n}\n", tail},
	{"", "%%MatrixMarket matrix coordinate unsigned-integer symmetric\n4 4 4\n2 1 1\n3 1 1\n3 2 1\n4 2 1\n", tail},
	{"", "DISPLAY_DATA_TYPE : NO_DISPLAY\n" + hcp + "EDGE_LIST\nEDGE_DATA_SECTION\n1 2\n1 3\n2 3\n2 4\n-1\n", tail},
	{"", "4 bc,acd,ab,b\n", letters},
	// The two examples in nauty's description of its formats.
	{"", "DQc\n", "5 [0~2 0~4 1~3 3~4]"},
	{"", ">>sparse6<<:Fa@x^\n", "7 [0~1 0~2 1~2 5~6]"},
}

// asSaved returns a text in the forms that editors and systems give it.
func asSaved(text string) map[string]string {
	wide := func(units []uint16, low int) string {
		data := make([]byte, 2*len(units))
		for i, u := range units {
			data[2*i+low], data[2*i+1-low] = byte(u), byte(u>>8)
		}
		return string(data)
	}
	var latin1 []byte
	for _, r := range text {
		latin1 = append(latin1, byte(r))
	}
	return map[string]string{
		"plain": text, "BOM": "\ufeff" + text, "Latin-1": string(latin1), "no last line end": strings.TrimSuffix(text, "\n"),
		"UTF-16LE": wide(utf16.Encode([]rune("\ufeff"+text)), 0), "UTF-16BE": wide(utf16.Encode([]rune("\ufeff"+text)), 1),
		"CRLF": strings.ReplaceAll(text, "\n", "\r\n"), "CR": strings.ReplaceAll(text, "\n", "\r"),
		"spaces": "\n" + strings.ReplaceAll(text, "\n", " \t\n") + "\n\n", "title": "My graph of 3 March, as exported\n" + text,
		"loose accents": strings.Replace(text, "ü", "u\u0308", 1),
	}
}

func TestGraphFilesReadTheSameHoweverSaved(t *testing.T) {
	for _, file := range goodFiles {
		for form, text := range asSaved(file.text) {
			specs, err := read(text, Options{Format: file.format})
			if err != nil || len(specs) != 1 || describe(specs[0]) != file.want {
				t.Errorf("%q, %s: got %v, %v", file.text, form, specs, err)
			}
		}
	}
}

var badFiles = []struct{ format, text, want string }{
	{"", " \n", "empty"},
	{"", "PK\x03\x04\x00\x00\x01\x02\x00\x00\xff\xff\xff", "not a text file"},
	{"", "1 2\n2\n2 3\n", "line 2"},
	{"", "1 2\n2 -> 3\n", "line 2: the graph is directed"},
	{"", "a->b\nb->c\n", "directed"},
	{"", "# Directed graph: web.txt\n1 2\n", "line 1: the graph is directed"},
	{"", "Source,Target,Type\na,b,Directed\n", "line 2: the graph is directed"},
	{"", "digraph G {\n1 -> 2\n}\n", "directed"},
	{"", "5 4\n1 2\n1 3\n2 3\n2 4\n", "give --format edges for 5 vertices and 5 edges, or --format sized-edges for 5 and 4"},
	{"", "4 5\n1 2\n1 3\n2 3\n2 4\n3 4\n1 4\n", "line 1"},
	{"", "0 2\n1 {}\n2 {}\n1 1\n2 {}\n2 0\n", "multiline"},
	{"", "1 2 1 3 2 3 2 4\n", "line 1"},
	{"", "a pp b\na pp c\nb pp c\n", "line 1"},
	{"", "x1,y1,x2,y2\n0,0,1,0\n0,0,0,1\n0,1,1,1\n1,0,1,1\n1,0,2,0\n", "line"},
	{"", "0 3 4 0\n3 0 5 6\n4 5 0 0\n0 6 0 0\n", "--format matrix"},
	{"", "0 1 1 0\n1 0 1 1\n1 1 0 0\n0 0 0 0\n", "not back"},
	{"", ",V1,V2,V3,V4\n1,0,1,1,0\n2,1,0,1,1\n3,1,1,0,?\n4,0,1,0,0\n", "line 4: \"?\" is not an entry"},
	{"", ",V1,V2,V3,V4,Note\n1,0,1,1,0,a\n2,1,0,1,1,b\n3,1,1,0,0,c\n4,0,1,0,0,d\n", "line"},
	{"", "id,u,v\n1,1,2\n2,2,3\n3,1,3\nTotal,4,8\n", "line 5"},
	{"", "id,u,v\n1,1,2\n2,NaN,3\n3,1,3\n", "line 3"},
	{"", "id,u,v\n", "no edge"},
	{"", "(1, 2),old\n(2, 3),new\n(1, 3),old\n", "line 1"},
	{"", "p edge 2 1\ne 1 2\nl 0\n", "line 3"},
	{"", "p edge 2 1\ne 1 2\nl 1\nl 2\n", "line 4"},
	{"", "p edge 2 1\ne 1 2\nt 1\n", "line 3"},
	{"", "p edge 2 1\ne 1 2\nt 1 3\n", "line 3"},
	{"", "1: 2 3\n2: 1 3\n3: 1 2\n\n1: 2\n2: 1\n", "second graph"},
	{"", "4 5\n2 3\n1 3 4\n1 2\n2\n", "5 edges, but 4 follow"},
	{"", "%%MatrixMarket matrix coordinate pattern symmetric\n3 3 2\n2 1\n", "2 entries, but 1 follow"},
	{"", "Graph 1, order 3.\n0 : 1;\n1 : 0 2;\n", "cut short"},
	{"", "[(1, 2), (2, 3), (3,", "cut short"},
	{"", `<graphml><graph><node id="a"/><edge source="a" target="b"/></graph></graphml>`, "not a node"},
	{"", "Bern Basel\nBern St. Gallen\nBasel Chur\n", "line 2"},
	{"", "Stadt;Nachbar\nBern;Basel\nBasel;Chur\n", "line 1"},
	{"", "1 2\n2 3\n3 1.0\n", "line 3"},
	{"", "Bern,Basel\nbern,Chur\n", "line 2"},
	{"", "Bern,Basel\nBern.,Chur\n", "line 2"},
	{"", "Bern,Basel\nＢern,Chur\n", "line 2"},
	{"", "Bern,Basel\n\x1b[1mBern,Chur\n", "line 2"},
	{"", "Source;Target\n", "no edge"},
	{"", "1 2\n2 3\n3 4\n4 1\nTotal 4\n", "line 5"},
	{"", "Z\xfcrich;Bern\nZürich;Chur\n", "one encoding"},
	{"", "p edge 3 3\ne 1 2\ne 2 3\n", "line 1: the header gives 3 edges, but 2 follow"},
	{"", "p edge 3 1\ne 1 4\n", "line 2"},
	{"", "p sp 3 1\na 1 2 5\n", "directed"},
	{"", "e 1 2\ne 2 3\n", "header"},
	{"", "p edge 99999999999999999999 0\n", "line 1"},
	{"", hcp + "EDGE_LIST\nEDGE_DATA_SECTION\n1 2\n", "cut short"},
	{"", hcp + "EDGE_LIST\nEDGE_DATA_SECTION\n1 2 3 -1\n2 4 -1\n-1\n", "line 6"},
	{"", hcp + "ADJ_LIST\nEDGE_DATA_SECTION\n1 2\n3 4\n-1\nEOF\n", "line 6"},
	{"", "DQc\nDQ\n", "line 2"},
	{"", "&DI?AO?\n", "directed"},
	{"", ":~~~~~~~~\n", "line 1"},
	{"", "u,v\n1,2\n#REF!,3\n2,3\n", "line 3"},
	{"", "Nodes 4\n1 2\n1 3\n2 3\n2 4\n", "line 1"},
	{"", "i j\na b\nb c\nc d\nd e\ne f\nf g\ng h\n", "line 1"},
	{"", "1\t2,3\n2\t1,3,4\n3\t1,2\n4\t2\n", "line"},
	{"", "edge(1,2). edge(2,1).\nedge(2,3). edge(3,2).\n", "line 1"},
	{"", "1 Ash\n2 Elm\n3 Fir\n#\n1 2\n2 3\n3 1\n", "line"},
	{"", "4 5\na b\na c\nb c\nb d\n", "line 1"},
	{"", "4 bc,acd,ab,a\n", "line 1"},
	{"", "4 bc;acd;ab;b\n3 bc;ac;ab\n", "may be no edge"},
	{"", "4 BC,ACD,AB,B\n3 bc,ac,ab\n", "line"},
	{"", ">>planar_code<<\x03\x02\x03\x00\x01\x03\x00\x01", "cut short"},
	{"adjacency", "1 2 3\n2 1\n", "line 1"},
	{"gml", "1 2\n", "unknown format"},
}

func TestDoubtfulGraphFilesAreRefusedWithTheLine(t *testing.T) {
	for _, file := range badFiles {
		if specs, err := read(file.text, Options{Format: file.format}); err == nil || !strings.Contains(err.Error(), file.want) {
			t.Errorf("%q: got %v, %v; want %q", file.text, specs, err, file.want)
		}
	}
}

func TestNotesSayWhatWasReadAndDropped(t *testing.T) {
	notes := ""
	specs, _ := read("1 2\n2 1\n3 3\n", Options{Note: func(text string) { notes += text + "\n" }})
	if want := "g: dropped 1 repeated edge and 1 loop\ng: read 3 vertices and 1 edge (format edges)\n"; notes != want || len(specs) != 1 {
		t.Errorf("got %q", notes)
	}
	if specs, _ := read("DQc\n\n:Fa@x^\n", Options{}); len(specs) != 2 || specs[1].Name != "g:3" {
		t.Errorf("got %v", specs)
	}
}

func TestPlanarCodeIsReadInEveryWidthAndOrder(t *testing.T) {
	const narrow = "\x04\x02\x03\x00\x01\x03\x04\x00\x01\x02\x00\x02\x00"
	spread := strings.Join(strings.Split(narrow, ""), "\x00")
	little, big := "\x00"+spread+"\x00", "\x00\x00"+spread
	for _, text := range []string{"<<" + narrow + narrow, " le<<" + little + narrow, " be<<" + narrow + big, "<<" + big + little} {
		specs, err := read(">>planar_code"+text, Options{})
		if err != nil || len(specs) != 2 || describe(specs[0]) != tail || describe(specs[1]) != tail {
			t.Errorf("%q: got %v, %v", text, specs, err)
		}
	}
}

func TestShortRowsEndInHolesAndCellsMayHaveOtherMarks(t *testing.T) {
	for text, cells := range map[string]string{"..\n...\n.\n": "", "##.\n###\n#..\n": "#", "o o\no O o\no - -\n": "oO", "110\n111\n100\n": "1"} {
		if b, err := ReadBoard("m", strings.NewReader(text), Options{Cells: cells}); fmt.Sprint(b.Spec.Shape, b.Spec.Holes, err) != "[3 3] [5 6 8] <nil>" {
			t.Errorf("%q: got %v, %v", text, b, err)
		}
	}
}

const twoLayers = "S.#\n...\n\n..#\n.E.\n"

func TestMapsReadTheSameHoweverSaved(t *testing.T) {
	for _, drawn := range []string{twoLayers, strings.ToLower(twoLayers), "S . #\n. . .\n\n\n. . #\n. E .\n",
		"2 3 2\n" + twoLayers, strings.ReplaceAll(twoLayers, "#", "X"), strings.ReplaceAll(twoLayers, "#", "*")} {
		for form, text := range asSaved(drawn) {
			b, err := ReadBoard("m", strings.NewReader(text), Options{})
			if got := fmt.Sprint(b.Spec.Shape, b.Spec.Holes, b.From, " ", b.To, err); got != "[2 3 2] [4 10]1,1,1 2,2,2<nil>" {
				t.Errorf("%q, %s: got %s", drawn, form, got)
			}
		}
	}
	for text, want := range map[string]string{
		"...\n . .\n": "line", ".o.\n...\n": "line 1", "2 4\n...\n...\n": "line 1", "S.\n.S\n": "line 2", "..\n..\n\n..\n": "line 4", "##\n": "no vertices", " ..\n..\n": "line 2",
		"ooo\n...\n": "line 1",
	} {
		if _, err := ReadBoard("m", strings.NewReader(text), Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func TestARowThatBeginsWithAHoleIsNoComment(t *testing.T) {
	for _, text := range []string{". . .\n# X .\n. . .\n", "...\n#*.\n...\n", "# a comment\n...\n##.\n...\n"} {
		if b, err := ReadBoard("m", strings.NewReader(text), Options{}); fmt.Sprint(b.Spec.Shape, b.Spec.Holes, err) != "[3 3] [1 4] <nil>" {
			t.Errorf("%q: got %v, %v", text, b, err)
		}
	}
}

func TestFixedEdgesOfHCPAreKept(t *testing.T) {
	graphs, err := read(hcp+"EDGE_LIST\nFIXED_EDGES_SECTION\n3 2\n-1\nEDGE_DATA_SECTION\n1 2\n1 3\n2 3\n2 4\n-1\n", Options{})
	if err != nil || describe(graphs[0]) != tail || fmt.Sprint(graphs[0].Fixed) != "[[3 2]]" {
		t.Errorf("got %v, %v", graphs, err)
	}
}

func FuzzReadGraphs(f *testing.F) {
	formats := append([]string{""}, Formats()...)
	for _, file := range slices.Concat(goodFiles, badFiles) {
		f.Add(file.text, uint8(slices.Index(formats, file.format)))
	}
	for _, s := range styles {
		f.Add(s.write(drawGraph(rand.New(rand.NewPCG(1, 1)))), uint8(0))
	}
	f.Fuzz(func(t *testing.T, text string, format uint8) {
		specs, _ := read(text, Options{Format: formats[int(format)%len(formats)]})
		for _, s := range specs {
			if _, err := s.Build(); err != nil || len(slices.Compact(slices.Sorted(slices.Values(s.Labels)))) != len(s.Labels) {
				t.Fatalf("it read a graph that is not one: %v", err)
			}
		}
	})
}

func FuzzReadMap(f *testing.F) {
	f.Add(twoLayers)
	f.Add("A title\r\n.#\r\n# a comment\r\n..")
	f.Fuzz(func(t *testing.T, text string) {
		b, err := ReadBoard("m", strings.NewReader(text), Options{})
		if err != nil {
			return
		}
		g, err := b.Spec.Build()
		if err == nil && b.From != "" {
			_, err = g.Find(b.From)
		}
		if err != nil {
			t.Fatal(err)
		}
	})
}
