package dfs

import "math/big"

// weight returns the weight of a configuration, times the denominator of the job's counts. It leaves out the
// [walker.edgeProduct].
func (s *Search) weight(m measures) *big.Int {
	f := s.Factors
	if f == nil {
		return big.NewInt(1)
	}
	edge := f.Edge
	if f.Edges != nil {
		edge.Num = big.NewInt(1)
	}
	weight := edge.Of(int(m.length), s.Sites)
	weight.Mul(weight, f.Bend.Of(int(m.bends), s.Sites))
	return weight.Mul(weight, f.Contact.Of(int(m.contacts), s.MostContacts))
}

// edgeProduct returns the product of the numerators of the configuration's edges, or nil unless each edge has its own.
func (w *walker) edgeProduct() *big.Int {
	if w.Factors == nil || w.Factors.Edges == nil {
		return nil
	}
	product := big.NewInt(1)
	w.edges = w.appendEdges(w.edges[:0])
	for _, e := range w.edges {
		product.Mul(product, w.Factors.OfEdge(e[0], e[1]))
	}
	return product
}
