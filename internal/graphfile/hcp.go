package graphfile

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

var (
	hcpMark    = regexp.MustCompile(`(?i)^(EDGE_DATA_(SECTION|FORMAT)|EDGE_WEIGHT_(TYPE|SECTION)|DIMENSION\s*:)`)
	hcpSection = regexp.MustCompile(`(?i)^\s*(FIXED_EDGES|EDGE_DATA_(SECTION|FORMAT)|DISPLAY_DATA_|NODE_COORD_)`)
	hcpKeyword = regexp.MustCompile(`^\s*([A-Za-z_]+)\s*:?\s*(.*)$`)
)

// readHCP reads a Hamiltonian cycle problem in the format of TSPLIB.
func (f *reader) readHCP(b *builder) error {
	layout, read, directed := "", false, false
	for i := 0; i < len(f.lines); i++ {
		l := f.lines[i]
		var keyword, value string
		if match := hcpKeyword.FindStringSubmatch(strings.ToUpper(l.text)); match != nil {
			keyword, value = match[1], match[2]
		}
		switch keyword {
		case "NAME", "COMMENT", "DISPLAY_DATA_TYPE", "NODE_COORD_TYPE":
		case "DISPLAY_DATA_SECTION", "NODE_COORD_SECTION": // where to draw the vertices
			for i+1 < len(f.lines) && !hcpKeyword.MatchString(f.lines[i+1].text) {
				i++
			}
		case "TYPE":
			directed = value == "DHCP"
			if directed && !f.Directed {
				return f.refuseArcs(l)
			} else if value != "HCP" && !directed {
				return l.errorf("the TYPE is %.20s, and only HCP and DHCP files hold a graph", value)
			}
		case "DIMENSION":
			n, err := strconv.Atoi(value)
			if err != nil || b.labels != nil {
				return l.errorf("DIMENSION must be given once, as a number of vertices up to %d", MaxVertices)
			}
			if err := b.number(l, n, 1); err != nil {
				return err
			}
		case "EDGE_DATA_FORMAT":
			layout = value
		case "EDGE_DATA_SECTION":
			if b.labels == nil || layout != "EDGE_LIST" && layout != "ADJ_LIST" {
				return l.errorf("DIMENSION and EDGE_DATA_FORMAT (EDGE_LIST or ADJ_LIST) must come before the edges")
			}
			fallthrough
		case "FIXED_EDGES_SECTION", "FIXED_EDGES":
			fixed, into := keyword != "EDGE_DATA_SECTION", b
			if fixed {
				into = f.newBuilder()
				into.labels = b.labels
			}
			rest := f.lines[i+1:]
			if end := slices.IndexFunc(rest, func(l line) bool { return hcpSection.MatchString(l.text) }); end >= 0 {
				rest = rest[:end]
			}
			if err := readHCPEdges(into, append([]line{{number: l.number, text: value}}, rest...), layout == "ADJ_LIST" && !fixed); err != nil {
				return err
			}
			i, read = i+len(rest), read || !fixed
			if fixed {
				b.fixed = append(b.fixed, into.edges...)
			}
		default:
			if i == 0 {
				f.skipTitle(l)
			} else if !isComment(l.text) {
				return l.errorf("%.30q is not a keyword of an HCP file", l.text)
			}
		}
	}
	if !read {
		return f.lines[len(f.lines)-1].errorf("the file ends without an EDGE_DATA_SECTION")
	}
	if !directed {
		b.allTwoWay()
	}
	if f.Directed && !directed && b.fixed != nil {
		return errors.New("its fixed edges have no direction: remove them, and name arcs with --require")
	}
	for _, e := range b.fixed {
		if !b.listed[e] && !b.listed[[2]int{e[1], e[0]}] {
			return fmt.Errorf("the fixed edge %d %d is not in the EDGE_DATA_SECTION: add it there", e[0]+1, e[1]+1)
		}
	}
	return nil
}

// readHCPEdges reads pairs, or lists that each end with -1, up to a last -1.
// An EOF in its place also shows that the file is whole.
func readHCPEdges(b *builder, lines []line, lists bool) error {
	head, ended := -1, false
	for _, l := range lines {
		if isComment(l.text) {
			continue
		}
		words := l.words()
		if !lists && !ended && len(words) > 2 && len(words)%2 == 1 && words[len(words)-1] != "-1" {
			return l.errorf("an EDGE_LIST has two vertices for each edge, and this line has %d numbers", len(words))
		}
		for _, word := range words {
			word = strings.ToUpper(word)
			switch {
			case head < 0 && (word == "EOF" || word == "-1" && !ended):
				ended = true
			case ended:
				return l.errorf("%.30q comes after the end of the edges: is EDGE_DATA_FORMAT right?", word)
			case word == "-1" && lists:
				head = -1
			default:
				v, err := b.numbered(l, word)
				if err != nil {
					return err
				}
				if head < 0 {
					head = v
					continue
				}
				b.edge(head, v, lists)
				if !lists {
					head = -1
				}
			}
		}
		if lists && head >= 0 && len(words) == 2 && l.number == lines[min(1, len(lines)-1)].number {
			return l.errorf("an ADJ_LIST ends each list with -1: is EDGE_DATA_FORMAT right?")
		}
	}
	if !ended {
		return lines[len(lines)-1].errorf("the edges do not end with -1: the file may be cut short")
	}
	return nil
}
