package graphfile

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/hamsweep/hamsweep/lattice"
)

var (
	hcpMark    = lazily(`(?i)^(EDGE_DATA_(SECTION|FORMAT)|EDGE_WEIGHT_(TYPE|SECTION)|DIMENSION\s*:)`)
	hcpKeyword = lazily(`^\s*([A-Za-z_]+)\s*:?\s*(.*)$`)
)

// readHCP reads a Hamiltonian cycle problem in the format of TSPLIB.
func (f *reader) readHCP(b *builder) (err error) {
	layout, directed := "", false
	var edges [][2]int
	for lines := f.uncommented(); len(lines) > 0 && err == nil; {
		l, match := lines[0], hcpKeyword().FindStringSubmatch(strings.ToUpper(lines[0].text))
		keyword, value := cell(match, 1), cell(match, 2)
		// A section has the lines up to the next keyword.
		length := cmp.Or(slices.IndexFunc(lines[1:], func(l line) bool { return hcpKeyword().MatchString(l.text) })+1, len(lines))
		section := append([]line{{number: l.number, text: value}}, lines[1:length]...)
		lines = lines[length:]
		atEOF := len(lines) > 0 && strings.EqualFold(strings.TrimSpace(lines[0].text), "EOF")
		switch keyword {
		case "NAME", "COMMENT", "EOF", "DISPLAY_DATA_TYPE", "NODE_COORD_TYPE", "DISPLAY_DATA_SECTION", "NODE_COORD_SECTION":
		case "TYPE":
			directed = value == "DHCP"
			if directed {
				err = f.refuseArcs(l)
			} else if value != "HCP" {
				err = l.errorf("the TYPE is %.20s, and only HCP and DHCP files hold a graph", value)
			}
		case "DIMENSION":
			if whole(value) < 0 || b.labels != nil {
				return l.errorf("DIMENSION must be given once, as a number of vertices up to %d", lattice.MaxVertices)
			}
			err = b.number(l, whole(value), 1)
		case "EDGE_DATA_FORMAT":
			layout = value
		case "EDGE_DATA_SECTION":
			if b.labels == nil || layout != "EDGE_LIST" && layout != "ADJ_LIST" {
				return l.errorf("DIMENSION and EDGE_DATA_FORMAT (EDGE_LIST or ADJ_LIST) must come before the edges")
			}
			edges, err = b.readHCPEdges([][2]int{}, section, layout == "ADJ_LIST", atEOF)
		case "FIXED_EDGES_SECTION", "FIXED_EDGES":
			b.fixed, err = b.readHCPEdges(b.fixed, section, false, atEOF)
		default:
			if l != f.lines[0] {
				return l.errorf("%.30q is not a keyword of an HCP file", l.text)
			}
			f.skipTitle(l)
		}
		if length > 1 && !strings.Contains(keyword, "_SECTION") && keyword != "FIXED_EDGES" {
			return section[1].errorf("%.30q is not a keyword of an HCP file", section[1].text)
		}
	}
	switch {
	case err != nil:
		return err
	case edges == nil:
		return f.lines[len(f.lines)-1].errorf("the file ends without an EDGE_DATA_SECTION")
	case f.Directed && !directed && b.fixed != nil:
		return errors.New("its fixed edges have no direction: remove them, and name arcs with --require")
	}
	for _, e := range edges {
		b.link(e[0], e[1], wayIf(directed || !f.Directed), 0, "")
	}
	for _, e := range b.fixed {
		if !b.listed[e] && !b.listed[[2]int{e[1], e[0]}] {
			return fmt.Errorf("the fixed edge %d %d is not in the EDGE_DATA_SECTION: add it there", e[0]+1, e[1]+1)
		}
	}
	return nil
}

// readHCPEdges appends the edges of a section: pairs, or lists that each end with -1, up to a last -1.
// atEOF says that an EOF follows, which also shows that the file is whole.
func (b *builder) readHCPEdges(edges [][2]int, section []line, lists, atEOF bool) ([][2]int, error) {
	head, ended := -1, false
	for i, l := range section {
		words := l.words()
		if len(words) > 1 && words[len(words)-1] != "-1" && (lists && i == 1 && len(words) == 2 || !lists && len(words)%2 == 1) {
			return nil, l.errorf("an EDGE_LIST has pairs, and an ADJ_LIST ends each list with -1: is EDGE_DATA_FORMAT right?")
		}
		for _, word := range words {
			v, err := b.numbered(l, word)
			switch {
			case ended:
				return nil, l.errorf("%.30q comes after the end of the edges: is EDGE_DATA_FORMAT right?", word)
			case word == "-1" && (head < 0 || lists):
				head, ended = -1, head < 0
			case err != nil:
				return nil, err
			case head < 0:
				head = v
			case lists:
				edges = append(edges, [2]int{head, v})
			default:
				edges, head = append(edges, [2]int{head, v}), -1
			}
		}
	}
	if !ended && (!atEOF || head >= 0) {
		return nil, section[len(section)-1].errorf("the edges do not end with -1: the file may be cut short")
	}
	return edges, nil
}
