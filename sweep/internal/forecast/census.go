package forecast

import (
	"math"
	"slices"
	"sync"

	"github.com/hamsweep/hamsweep/internal/rule"
	"github.com/hamsweep/hamsweep/sweep/internal/cuts"
)

// A kind is all that the model needs to know of a frontier vertex.
type kind uint32

func kindsAt(c *cuts.Cut) []kind {
	into := make([]kind, 0, len(c.Frontier))
	for _, w := range c.Frontier {
		f := c.Fates(w)
		k := kind(f[0]) | kind(f[1])<<2 | kind(f[2])<<4 | kind(min(c.Edges(w).Behind, 63))<<8 | kind(min(c.HeadingsSoFar(w)*c.SensesSoFar(w)-1, 255))<<16
		if c.Problem.Colour != nil {
			k |= kind(c.Problem.Colour[w]&3) << 6
		}
		into = append(into, k)
	}
	slices.Sort(into)
	return into
}

func (k kind) fate(degree int) rule.Fate { return rule.Fate(k >> (2 * degree) & 3) }
func (k kind) colour() int               { return int(int8(k) >> 6) }
func (k kind) behind() int               { return int(k >> 8 & 0xff) }
func (k kind) headings() int             { return int(k>>16) + 1 }

// A class is a set of patterns that the model does not tell apart.
type class struct {
	open         int8 // open ends
	balance      int8 // degrees on black vertices less those on white
	black, white int8 // vertices of each colour that need a chain end
}

type classSize struct {
	class
	patterns float64
	// chance is the probability of the class if each edge behind the frontier
	// were used independently.
	chance float64
}

// censuses keeps the censuses that have been taken, by the kinds of their frontiers. It is safe for concurrent use.
type censuses struct {
	mu      sync.RWMutex
	known   map[string][]classSize
	classes int
}

func (c *censuses) find(key []byte) (sizes []classSize, found bool) {
	c.mu.RLock()
	defer c.mu.RUnlock()
	sizes, found = c.known[string(key)]
	return sizes, found
}

func (c *censuses) add(key []byte, sizes []classSize) {
	const mostClasses = 1 << 18 // about 6 MB
	c.mu.Lock()
	defer c.mu.Unlock()
	c.classes += len(sizes)
	if c.known == nil || c.classes > mostClasses {
		c.known, c.classes = map[string][]classSize{}, 0
	}
	c.known[string(key)] = sizes
}

// A classIndex says where a census has put each class.
type classIndex [3][3][cuts.MaxFrontier + 1][4*cuts.MaxFrontier + 1]int32

var classIndexes = sync.Pool{New: func() any { return new(classIndex) }}

// census counts the patterns of a frontier by class: it multiplies the
// polynomials of its vertices.
func (m *Model) census(kinds []kind) []classSize {
	key := make([]byte, 0, 3*cuts.MaxFrontier)
	for _, k := range kinds {
		key = append(key, byte(k), byte(k>>8), byte(k>>16))
	}
	if known, found := m.censuses.find(key); found {
		return known
	}
	if len(kinds) == 0 {
		return []classSize{{patterns: 1, chance: 1}}
	}
	k := kinds[len(kinds)-1]
	chainEnds := m.problem.LooseEnds()
	shorter := m.census(kinds[:len(kinds)-1])
	sizes := make([]classSize, 0, len(shorter)*5/4+3)
	index := classIndexes.Get().(*classIndex)
	defer classIndexes.Put(index)
	for d := range 3 {
		if k.fate(d) == rule.Dead {
			continue
		}
		chance := rule.Choose(float64(k.behind()), d) * math.Pow(m.density, float64(d)) * math.Pow(1-m.density, float64(k.behind()-d))
		for _, s := range shorter {
			s.balance += int8(d * k.colour())
			if d == 1 {
				s.patterns *= float64(k.headings())
			}
			if d == 1 && m.problem.Paired() {
				s.open++
			}
			if k.fate(d) == rule.EndsChain && chainEnds <= 2 { // with more ends than that, few patterns run out
				if k.colour() < 0 {
					s.white++
				} else {
					s.black++
				}
			}
			if int(s.black+s.white) > chainEnds {
				continue
			}
			at := &index[s.black][s.white][s.open][int(s.balance)+2*cuts.MaxFrontier]
			if int(*at) >= len(sizes) || sizes[*at].class != s.class { // left from another census
				*at, sizes = int32(len(sizes)), append(sizes, classSize{class: s.class})
			}
			sizes[*at].patterns += s.patterns
			sizes[*at].chance += s.chance * chance
		}
	}
	m.censuses.add(key, sizes)
	return sizes
}
