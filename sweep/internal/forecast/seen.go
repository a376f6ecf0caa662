package forecast

import (
	"cmp"
	"math"
	"slices"
)

// An Observation is what a run has found at one cut, over what was forecast before it began.
type Observation struct {
	Cut int `json:"cut"`
	// Room is the ratio for the records in memory. Disk is the ratio for their runs, or 0 if they were not stored.
	Room float64 `json:"room"`
	Disk float64 `json:"disk,omitempty"`
}

func (s Sweep) unseen() Sweep {
	s.Forecast = cmp.Or(s.prior, s.Forecast)
	return s
}

// Observe returns a list in order of cut, with what the states at one more cut take in memory and on the disk.
// They are the given share of that cut's. Of a long list it drops the smallest cut.
func (s Sweep) Observe(seen []Observation, cut, wordBits int, share, room, disk float64) []Observation {
	const most = 128
	s = s.unseen()
	size := s.At(cut)
	seen = slices.DeleteFunc(slices.Clone(seen), func(o Observation) bool { return o.Cut == cut })
	if len(seen) >= most {
		smallest := slices.MinFunc(seen, func(a, b Observation) int {
			return cmp.Compare(a.Room*s.At(a.Cut).States, b.Room*s.At(b.Cut).States)
		})
		seen = slices.DeleteFunc(seen, func(o Observation) bool { return o == smallest })
	}
	seen = append(seen, Observation{cut, max(1, room) / share / size.Room(wordBits), disk / share / size.DiskBytes(wordBits)})
	slices.SortFunc(seen, func(a, b Observation) int { return a.Cut - b.Cut })
	return seen
}

// Informed returns the sweep with a forecast that agrees with some observations.
func (s Sweep) Informed(seen []Observation) Sweep {
	prior := s.unseen()
	if len(seen) == 0 {
		return prior
	}
	s.Forecast = prior.resized(func(cut int, size Size) Size {
		room, packing := prior.ratiosAt(seen, cut)
		size.packing = packing
		return size.scaled(room)
	})
	s.prior = prior.Forecast
	for _, o := range seen {
		s.largestSeen = max(s.largestSeen, s.At(o.Cut).States)
	}
	return s
}

// ratiosAt returns the ratios of real to forecast size at a cut that was seen. For any other it takes a geometric mean, in which
// the nearer and the larger cuts count more.
func (s Sweep) ratiosAt(seen []Observation, cut int) (room, packing float64) {
	var rooms, packings mean
	for _, o := range seen {
		distance := float64(o.Cut - cut)
		weight := math.Sqrt(s.At(o.Cut).States) / (1e-6 + distance*distance)
		rooms.add(o.Room, weight)
		if o.Disk > 0 {
			packings.add(o.Disk/o.Room, weight)
		}
	}
	return rooms.value(), packings.value()
}

// A mean is a weighted geometric one, which is 1 until something is added.
type mean struct{ logarithms, weights float64 }

func (m *mean) add(x, weight float64) {
	m.logarithms += weight * math.Log(x)
	m.weights += weight
}

func (m *mean) value() float64 { return math.Exp(m.logarithms / cmp.Or(m.weights, 1)) }

// Like returns the sweep with its sizes scaled as another sweep's peak has been by observations.
func (s Sweep) Like(other Sweep) Sweep {
	return s.Informed([]Observation{{Room: other.Peak / other.unseen().Peak}})
}

func (s Sweep) isWellSeen() bool { return s.largestSeen >= nearPeak*s.Peak }

// margin is the factor on its forecasts of the disk.
func (s Sweep) margin() float64 {
	if s.isWellSeen() {
		return 1
	}
	return diskMargin
}

// Hope returns the least part of its forecasts of the disk that a run may turn out to need.
func (s Sweep) Hope() float64 {
	p := s.Problem
	manyUnreached := p.Anchors != nil || p.Directed || p.MostEdges() < p.Vertices() || len(p.Counters) > 0
	switch {
	case manyUnreached && s.isWellSeen():
		return hopeWithCrossings
	case manyUnreached:
		return hopeWithManyUnreached
	case s.isWellSeen():
		return hopeOnceSeen
	case s.Planar || !p.Paired():
		return hopeInThePlane
	}
	return hopeWithCrossings
}
