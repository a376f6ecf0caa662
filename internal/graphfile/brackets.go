package graphfile

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// This file reads lists as Python, Sage and Mathematica print them, and makes a
// row of each item: [(1, 2), (2, 3)], {1 <-> 2, 2 <-> 3}, or 1-2 on each line.

var (
	listToken = regexp.MustCompile(`"[^"]*"|'[^']*'|<->|\\\[UndirectedEdge\]|[↔\x{f3d4}]|--?>|\\\[DirectedEdge\]|[→\x{f3d5}]|--|` +
		`\d\.?\d*[eE]-\d+|[\pL\pN_.]+[(\[]?|\S`)
	listHead    = regexp.MustCompile(`^(\(|\[|\{|(EdgeView|EdgeDataView|OutEdgeView|array|matrix|Matrix|Graph|List|UndirectedEdge|set|c|list)[(\[])$`)
	listPrefix  = regexp.MustCompile(`^\s*([\w.]+|Out\[\d+\]:?)\s*(:?=|<-\s)|^\s*Out\[\d+\]:`)
	listLink    = regexp.MustCompile(`^(<->|\\\[UndirectedEdge\]|[↔\x{f3d4}]|--|-|–)$`)
	listArrow   = regexp.MustCompile(`^(--?>|\\\[DirectedEdge\]|[→\x{f3d5}]|DirectedEdge\[)$`)
	listWord    = regexp.MustCompile(`^(["'].+|[\pL\pN_.-]*[\pL\pN_.])$`)
	errNotAList = errors.New("it is not a list of pairs")
)

// An item is a label, or a list of items. Two that are linked make a list.
type item struct {
	line
	label  string
	items  []item
	list   bool
	link   string
	twoWay bool
}

func (it item) String() string {
	if !it.list {
		return it.label
	}
	parts := make([]string, len(it.items))
	for i, part := range it.items {
		parts[i] = part.String()
	}
	return "(" + strings.Join(parts, ", ") + ")"
}

// A listScanner gives the tokens of some lines.
type listScanner struct {
	lines  []line
	at     line
	tokens []string
	file   *reader
}

// peek returns "" at the end.
func (s *listScanner) peek() string {
	for len(s.tokens) == 0 && len(s.lines) > 0 {
		s.at, s.lines = s.lines[0], s.lines[1:]
		s.tokens = listToken.FindAllString(s.at.text, -1)
		if comment := slices.Index(s.tokens, "#"); comment >= 0 {
			s.tokens = s.tokens[:comment]
		}
	}
	if len(s.tokens) == 0 {
		return ""
	}
	return s.tokens[0]
}

func (s *listScanner) take() string {
	token := s.peek()
	s.tokens = s.tokens[min(1, len(s.tokens)):]
	return token
}

func (s *listScanner) isLink(token string) bool {
	return listLink.MatchString(token) || s.file.Directed && listArrow.MatchString(token) && !strings.HasSuffix(token, "[")
}

const maxListDepth = 8

// items reads up to a closing bracket, or to the end if that is "".
func (s *listScanner) items(closer string, depth int) (items []item, _ error) {
	for s.peek() != closer {
		if s.peek() == "," || s.peek() == ";" && depth == 0 {
			s.take()
			continue
		}
		it, err := s.item(depth)
		if err == nil && (depth > 0 || len(s.tokens) > 0) && s.isLink(s.peek()) {
			link := s.take()
			var other item
			other, err = s.item(depth)
			it = item{line: it.line, items: []item{it, other}, list: true, link: link, twoWay: slices.Contains(twoWayLinks, link)}
		}
		if err != nil {
			return nil, err
		}
		items = append(items, it)
	}
	s.take()
	return items, nil
}

func (s *listScanner) item(depth int) (it item, err error) {
	token := s.take()
	it.line = s.at
	switch {
	case listArrow.MatchString(token) && !(s.file.Directed && token == "DirectedEdge["):
		return it, s.file.refuseArrow(s.at)
	case token == "{" && len(s.tokens) > 0 && (s.tokens[0] == "}" || len(s.tokens) > 1 && s.tokens[1] == ":") && depth > 1:
		for ; token != "}"; token = s.take() { // an edge's attributes
			if token == "" {
				return it, s.at.errorf("a bracket is not closed")
			}
			it.label += token
		}
		it.label += token
	case (listHead.MatchString(token) || token == "DirectedEdge[") && depth < maxListDepth:
		it.list, it.twoWay = true, token == "UndirectedEdge["
		it.items, err = s.items(map[byte]string{'(': ")", '[': "]", '{': "}"}[token[len(token)-1]], depth+1)
	case listWord.MatchString(token):
		it.label = token
		if token[0] == '"' || token[0] == '\'' {
			it.label = token[1 : len(token)-1]
		}
	case token == "":
		err = s.at.errorf("a bracket is not closed, or an edge lacks an end: the file may be cut short")
	default:
		err = s.at.errorf("%.30q is out of place in a list of pairs", token)
	}
	return it, err
}

// unbracket makes the rows if the table is a printed list, or is stated to be.
func (t *table) unbracket(stated bool) error {
	lines, notes := t.lines, t.notes
	for ; len(lines) > 1 && len(notes) < maxPreamble && longWord.MatchString(lines[0].text) && !strings.ContainsAny(lines[0].text, "([{-–↔\uf3d4"); lines = lines[1:] {
		notes = append(notes, fmt.Sprintf("line %d, %.40q, was taken as a title", lines[0].number, lines[0].text))
	}
	if !stated && !strings.ContainsAny(lines[0].text, "([{-–↔\uf3d4") {
		return nil
	}
	lines = slices.Clone(lines)
	lines[0].text = listPrefix.ReplaceAllString(lines[0].text, "")
	s := listScanner{lines: lines, file: t.file}
	opens := listHead.MatchString(s.peek())
	doubled := opens && (len(s.tokens) == 1 || listHead.MatchString(s.tokens[1]))
	items, err := s.items("", 0)
	if err != nil && !stated && !doubled {
		return nil
	} else if err != nil {
		return err
	}
	enclosed := false
	for len(items) == 1 && items[0].link == "" && slices.ContainsFunc(items[0].items, func(it item) bool { return it.list }) {
		items, enclosed = items[0].items, true
	}
	// Two items on a line may as well be the labels of one edge.
	alone, dashed := true, false
	for i, it := range items {
		if !it.list && (stated || enclosed) {
			return it.errorf("%.30q is not a pair", it.label)
		} else if !it.list {
			return nil
		}
		alone, dashed = alone && (i == 0 || it.number != items[i-1].number), dashed || len(it.link) < 2
	}
	if len(items) == 0 || !stated && !enclosed && !alone && dashed && (len(lines) > 1 || len(items) == 2) {
		if stated {
			return errNotAList
		}
		return nil
	}
	for _, it := range items {
		r := row{line: line{number: it.number, text: it.String()}, twoWay: it.twoWay}
		for _, field := range it.items {
			r.fields = append(r.fields, field.String())
		}
		if len(r.fields) == 0 || slices.Contains(r.fields, "") {
			return it.errorf("a list or a label is empty")
		}
		t.rows = append(t.rows, r)
	}
	t.bracketed, t.notes = true, notes
	return nil
}
