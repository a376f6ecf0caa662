package graphfile

import (
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
)

var xmlMark = lazily(`(?i)^\s*<(\?xml|graphml)`)

type graphML struct {
	XMLName xml.Name     `xml:"graphml"`
	Keys    []graphMLKey `xml:"key"`
	Graphs  []struct {
		EdgeDefault string `xml:"edgedefault,attr"`
		Nodes       []struct {
			ID     string     `xml:"id,attr"`
			Graphs []struct{} `xml:"graph"`
		} `xml:"node"`
		Edges []struct {
			Source   string `xml:"source,attr"`
			Target   string `xml:"target,attr"`
			Directed string `xml:"directed,attr"`
			Data     []struct {
				Key   string `xml:"key,attr"`
				Value string `xml:",chardata"`
			} `xml:"data"`
		} `xml:"edge"`
		Hyperedges []struct{} `xml:"hyperedge"`
	} `xml:"graph"`
}

// A graphMLKey declares an attribute.
type graphMLKey struct {
	ID      string `xml:"id,attr"`
	For     string `xml:"for,attr"`
	Name    string `xml:"attr.name,attr"`
	Default string `xml:"default"`
}

// weightKeys returns the attributes that are the weight of an edge, and their default. networkx declares one for each type of number.
func (file graphML) weightKeys() (ids []string, otherwise string) {
	for _, name := range weightHeadings {
		for _, key := range file.Keys {
			if wordsOf(key.Name) == name && key.For != "node" && key.For != "graph" {
				ids, otherwise = append(ids, key.ID), cmp.Or(otherwise, key.Default)
			}
		}
		if ids != nil {
			return ids, otherwise
		}
	}
	return []string{"weight"}, ""
}

// readGraphML reads one flat graph, labelled by the ids of its nodes.
func (f *reader) readGraphML(b *builder) error {
	var file graphML
	decoder := xml.NewDecoder(strings.NewReader(textOf(f.from(xmlMark()))))
	decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil } // it is decoded already
	if err := decoder.Decode(&file); err != nil {
		return fmt.Errorf("it is not GraphML: %w", err)
	}
	if len(file.Graphs) != 1 || decoder.Decode(new(struct{})) != io.EOF {
		return errors.New("it does not hold just one graph: give each a file of its own")
	}
	g := file.Graphs[0]
	for i, node := range g.Nodes {
		if node.ID == "" || b.vertex(node.ID) != i {
			return fmt.Errorf("the id %.30q of a node is empty or repeated", node.ID)
		} else if len(node.Graphs)+len(g.Hyperedges) > 0 {
			return errors.New("it has nested graphs or hyperedges: flatten it")
		}
	}
	keys, defaultWeight := file.weightKeys()
	for _, e := range g.Edges {
		u, v := b.vertex(e.Source), b.vertex(e.Target)
		if len(b.labels) > len(g.Nodes) {
			return fmt.Errorf("an edge names %.30q, which is not a node", b.labels[len(g.Nodes)])
		}
		directed := e.Directed == "true" || e.Directed == "1" || e.Directed == "" && g.EdgeDefault == "directed"
		weight := defaultWeight
		for _, data := range e.Data {
			if slices.Contains(keys, data.Key) {
				weight = data.Value
			}
		}
		b.link(u, v, wayIf(directed), 0, weight)
	}
	return b.holdsArcs()
}
