package forecast

import (
	"math"

	"github.com/hamsweep/hamsweep/internal/rule"
)

// entropy is the Bethe estimate of the logarithm of the number of ways to
// choose edges at the swept vertices, of which the given number end a chain:
// the choices at each vertex, less what the two ends of an edge must agree on.
// Where there are vacancies it takes the share of them that gives the most.
func (m *Model) entropy(s sample, ends int) (most float64) {
	if s.at == 0 {
		return 0
	}
	const tries = 8
	swept := float64(s.at)
	low, high := m.vacantShare(swept)
	for i := range tries + 1 {
		most = max(most, m.entropyWith(s, float64(ends)/swept, low+(high-low)*float64(i)/tries))
		if low == high {
			break
		}
	}
	return most + float64(s.bridges)*binaryEntropy(m.density)
}

// vacantShare returns the least and the greatest part of the given number of vertices that may be left out.
func (m *Model) vacantShare(vertices float64) (low, high float64) {
	p := m.problem
	high = min(1, float64(p.MostVacancies())/vertices)
	covered := float64(p.MostEdges()) * 2 / float64(p.Degrees.Most())
	return min(high, max(0, 1-covered/vertices)), high
}

// entropyWith takes the parts of the swept vertices that end a chain, and that are left out.
func (m *Model) entropyWith(s sample, ending, vacant float64) float64 {
	swept, covered := float64(s.at), 1-vacant
	degree, x := float64(s.sweptEdgeEnds)/swept, min(1, ending/max(covered, 1e-9))
	if m.problem.Degrees.Has(1) {
		x = 1
	}
	vertex := binaryEntropy(x) + x*math.Log(max(1, degree)) + (1-x)*math.Log(max(1, rule.Choose(degree, 2)))
	vertex = binaryEntropy(vacant) + covered*vertex
	edge := binaryEntropy(covered * (2 - x) / max(2, degree))
	return swept*vertex - float64(s.sweptEdgeEnds-s.crossed)/2*edge
}

func binaryEntropy(x float64) float64 {
	if x <= 0 || x >= 1 {
		return 0
	}
	return -x*math.Log(x) - (1-x)*math.Log(1-x)
}
