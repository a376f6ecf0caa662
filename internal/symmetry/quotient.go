package symmetry

import (
	"errors"
	"maps"
	"math"
	"math/big"
	"slices"

	"github.com/hamsweep/hamsweep/lattice"
	"github.com/hamsweep/hamsweep/result"
)

// orbits are the orbits of the vertices under the powers of one map.
type orbits struct {
	graph *lattice.Graph
	// Vertex v is the first of its orbit, moved power[v] times.
	first, orbit, power []int
	// fixed lists the orbits of one vertex. order is the length of the longest, and free is set if all have it.
	fixed []int
	order int
	free  bool
}

func newOrbits(g *lattice.Graph, m Map) *orbits {
	o := &orbits{graph: g, orbit: slices.Repeat([]int{-1}, len(m)), power: make([]int, len(m))}
	for first := range m {
		length := 0
		for v := first; o.orbit[v] < 0; v = m[v] {
			o.orbit[v], o.power[v] = len(o.first), length
			length++
		}
		if length == 1 {
			o.fixed = append(o.fixed, len(o.first))
		}
		if length > 0 {
			o.first, o.order = append(o.first, first), max(o.order, length)
		}
	}
	o.free = o.order*len(o.first) == len(m)
	return o
}

// A bundle is the edges of the graph for which an arc of a quotient stands: how many have each voltage.
type bundle []int64

// A quotient has a vertex for each orbit. Voltages are taken modulo its modulus.
type quotient struct {
	modulus int
	labels  []string
	arcs    map[[2]int]bundle
}

func (o *orbits) quotient(modulus int) *quotient {
	q := &quotient{modulus: modulus, arcs: map[[2]int]bundle{}}
	for a, v := range o.first {
		q.labels = append(q.labels, o.graph.Label(v))
		if slices.Contains(o.fixed, a) { // its edges come in pairs, which the other end sees as one
			continue
		}
		for _, w := range o.graph.Neighbours(v) {
			b := o.orbit[w]
			if b != a {
				q.add(a, b, o.power[w])
			}
			if slices.Contains(o.fixed, b) {
				q.add(b, a, 0)
			}
		}
	}
	return q
}

func (q *quotient) add(from, to, voltage int) {
	arc := [2]int{from, to}
	if q.arcs[arc] == nil {
		q.arcs[arc] = make(bundle, q.modulus)
	}
	q.arcs[arc][voltage%q.modulus]++
}

// addAxis returns a new vertex, joined to each orbit that is an edge.
func (q *quotient) addAxis(o *orbits) int {
	axis := len(q.labels)
	q.labels = append(q.labels, "axis")
	for a, v := range o.first {
		if slices.ContainsFunc(o.graph.Neighbours(v), func(w int) bool { return o.orbit[w] == a }) {
			q.add(a, axis, 0)
		}
	}
	return axis
}

// job returns a job on the quotient, with no ends or order yet. Most bundles are one edge of voltage 0. The other kinds get
// weights from whose sum one can read how many of each a path has.
func (q *quotient) job(directed bool) (*result.Job, lifts) {
	job := &result.Job{Graph: lattice.Spec{Name: "a quotient by a symmetry", Labels: q.labels, Arcs: directed}, Directed: directed}
	l := lifts{modulus: q.modulus}
	var kindOf []int
	for _, arc := range slices.SortedFunc(maps.Keys(q.arcs), func(a, b [2]int) int { return slices.Compare(a[:], b[:]) }) {
		if directed || arc[0] < arc[1] {
			job.Graph.Edges = append(job.Graph.Edges, arc)
			kindOf = append(kindOf, l.note(q.arcs[arc], len(q.labels)))
		}
	}
	if l.kinds == nil {
		return job, l
	}
	job.By = result.ByWeight
	weights := l.weights()
	for _, kind := range kindOf {
		job.Graph.Weights = append(job.Graph.Weights, weights[kind])
	}
	return job, l
}

var errTooManyLifts = errors.New("a quotient by a symmetry has too many kinds of edge to be counted")

// lifts say how many fixed configurations lie over a path of a quotient.
type lifts struct {
	modulus int
	kinds   []kind
	tooMany bool // for their weights to be held
}

// A kind is a bundle, with the most of them that a path can have.
type kind struct {
	bundle
	most int
}

// note counts an edge, and returns its kind from 1, or 0 for a plain one.
func (l *lifts) note(b bundle, vertices int) int {
	if b[0] == 1 && slices.Max(append(bundle{0}, b[1:]...)) == 0 {
		return 0
	}
	i := slices.IndexFunc(l.kinds, func(k kind) bool { return slices.Equal(k.bundle, b) })
	if i < 0 {
		i, l.kinds = len(l.kinds), append(l.kinds, kind{bundle: b})
	}
	l.kinds[i].most = min(vertices, l.kinds[i].most+1)
	return i + 1
}

// weights returns the place values of a number that has a digit for each kind, after the 0 of a plain edge.
func (l *lifts) weights() []int {
	weights, next := []int{0}, int64(1)
	for _, k := range l.kinds {
		weights = append(weights, int(next))
		next = min(math.MaxInt32, next*int64(k.most+1))
	}
	l.tooMany = next == math.MaxInt32
	return weights
}

// count returns the lifts of all the paths of a result.
func (l lifts) count(r result.Result) *big.Int {
	k := r.Counts.Orders()[0]
	parts := result.Counts{0: r.Counts[k]}
	if l.kinds != nil {
		parts = r.Split[k]
	}
	sum := new(big.Int)
	for weight, paths := range parts {
		each := l.ofWeight(weight)
		sum.Add(sum, each.Mul(each, paths))
	}
	return sum
}

// ofWeight returns the ways to take one edge from each bundle of a path, so that the voltages add up to a generator.
func (l lifts) ofWeight(weight int) *big.Int {
	ways := make([]big.Int, l.modulus) // by the sum so far
	ways[0].SetInt64(1)
	for _, k := range l.kinds {
		for range weight % (k.most + 1) {
			ways = k.extend(ways)
		}
		weight /= k.most + 1
	}
	sum := new(big.Int)
	for voltage := range ways {
		if generates(voltage, l.modulus) {
			sum.Add(sum, &ways[voltage])
		}
	}
	return sum
}

func (b bundle) extend(ways []big.Int) []big.Int {
	longer := make([]big.Int, len(ways))
	for before := range ways {
		for voltage, edges := range b {
			sum := &longer[(before+voltage)%len(ways)]
			sum.Add(sum, new(big.Int).Mul(&ways[before], big.NewInt(edges)))
		}
	}
	return longer
}
