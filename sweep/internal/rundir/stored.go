package rundir

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math/big"
	"strings"

	"github.com/hamsweep/hamsweep/internal/preset"
	"github.com/hamsweep/hamsweep/internal/seal"
	"github.com/hamsweep/hamsweep/result"
	"github.com/hamsweep/hamsweep/sweep/internal/cuts"
	"github.com/hamsweep/hamsweep/sweep/internal/dfs"
	"github.com/hamsweep/hamsweep/sweep/internal/forecast"
	"github.com/hamsweep/hamsweep/sweep/internal/problem"
)

// This file has the form in which a manifest is stored and hashed. Nothing in it may be renamed, reordered or reworded.

type storedManifest struct {
	Job       result.Job       `json:"job"`
	Scope     storedScope      `json:"scope"`
	Order     *storedOrder     `json:"order,omitempty"`
	Turn      *storedTurn      `json:"turn,omitempty"`
	Half      string           `json:"half,omitempty"`
	Readings  []storedReading  `json:"readings,omitempty"`
	Method    string           `json:"method"`
	Spread    bool             `json:"spread,omitempty"`
	Moduli    []*result.Number `json:"moduli,omitempty"`
	BoundBits int              `json:"bound_bits"`
	// WrapsShort is set if the graph has edges round an axis of length 1 or 2.
	WrapsShort bool   `json:"wraps_short,omitempty"`
	StoredAs   string `json:"stored_as,omitempty"`
	// Asked is the goal in format 5, if the disk had room only for Method.
	Asked     string          `json:"asked,omitempty"`
	Revision  int             `json:"revision,omitempty"`
	Pinned    bool            `json:"pinned,omitempty"`
	Disk      int64           `json:"disk,omitempty"`
	Reduction storedReduction `json:"reduction,omitzero"`
	Search    *storedSearch   `json:"search,omitempty"`
	Boxes     bool            `json:"boxes,omitempty"`
}

// Go converts between each of these and the type that the engine uses, so that a change to that type cannot pass unseen.
type (
	storedScope struct {
		Lo       int  `json:"lo"`
		Hi       int  `json:"hi"`
		Dimers   bool `json:"dimers,omitempty"`
		Oriented bool `json:"oriented,omitempty"`
	}
	storedOrder struct {
		Name     string `json:"name"`
		Vertices []int  `json:"vertices"`
		Place    []int  `json:"place"`
		Planar   bool   `json:"planar"`
		Rim      bool   `json:"rim,omitempty"`
		Mirror   []int  `json:"mirror,omitempty"`
		Labelled bool   `json:"labelled,omitempty"`
	}
	storedTurn struct {
		Image   []int `json:"image"`
		AtEdges bool  `json:"at_edges,omitempty"`
	}
	storedReduction struct {
		Edges   []byte `json:"edges"`
		Dropped int    `json:"dropped"`
	}
	storedSearch struct {
		Back       bool    `json:"back,omitempty"`
		LookAhead  bool    `json:"look_ahead,omitempty"`
		Split      int     `json:"split"`
		Work       float64 `json:"work"`
		Nanos      float64 `json:"nanos"`
		Symmetries int     `json:"symmetries"`
	}
	storedReading struct {
		Cut    int     `json:"cut"`
		States float64 `json:"states"`
		Blocks float64 `json:"blocks"`
	}
)

func digestOf(o *cuts.Order) string { return seal.Digest((*storedOrder)(o)) }

func (m *Manifest) stored() storedManifest {
	s := storedManifest{
		Job: m.Job, Scope: storedScope(m.Scope), Order: (*storedOrder)(m.Order), Turn: (*storedTurn)(m.Turn), Half: m.half,
		Method: GoalName(m.Goal), Spread: m.Spread, Moduli: result.NewNumbers(m.Moduli), BoundBits: m.BoundBits, StoredAs: m.StoredAs,
		Revision: m.Revision, Pinned: m.Pinned, Disk: m.Disk, Reduction: storedReduction(m.Reduction), Search: (*storedSearch)(m.Search), Boxes: m.Boxes,
	}
	_, s.WrapsShort = m.Job.Graph.WithoutShortWraps()
	for _, r := range m.Readings {
		s.Readings = append(s.Readings, storedReading(r))
	}
	return s
}

// MarshalJSON implements [json.Marshaler].
func (m *Manifest) MarshalJSON() ([]byte, error) { return json.Marshal(m.stored()) }

// UnmarshalJSON implements [json.Unmarshaler]. It upgrades earlier formats: in format 1 no axis of length 1 or 2 wrapped, so
// such a job is read as a job on the graph without those edges.
func (m *Manifest) UnmarshalJSON(data []byte) error {
	var s storedManifest
	if err := json.Unmarshal(data, &s); err != nil {
		return err
	}
	if counted, differs := s.Job.Graph.WithoutShortWraps(); differs && !s.WrapsShort {
		s.StoredAs, s.Job.Graph = s.Job.Graph.String(), counted
	}
	*m = Manifest{
		Job: s.Job, Scope: preset.Scope(s.Scope), Order: (*cuts.Order)(s.Order), Turn: (*cuts.Turn)(s.Turn), half: s.Half,
		Goal: goalNamed(cmp.Or(s.Asked, s.Method)), Spread: s.Spread, Moduli: result.Bigs(s.Moduli), BoundBits: s.BoundBits, StoredAs: s.StoredAs,
		Revision: s.Revision, Pinned: s.Pinned, Disk: s.Disk, Reduction: problem.Reduction(s.Reduction), Search: (*dfs.Plan)(s.Search), Boxes: s.Boxes,
	}
	for _, r := range s.Readings {
		m.Readings = append(m.Readings, forecast.Reading(r))
	}
	return nil
}

var goalNames = map[problem.Kind]string{problem.Exact: "exact", problem.CRT: "crt", problem.KeptSteps: "steps kept", problem.Recount: "modulo a random prime"}

// GoalName returns the stored name of a goal. A directory belongs to one job and one such name.
func GoalName(g problem.Goal) string {
	name := goalNames[g.Kind]
	if g.Modulus != nil {
		name = "modulo " + g.Modulus.String()
	}
	if g.Kind == problem.Recount {
		return fmt.Sprintf("recheck of sweep %s, %s", g.Counted.Digest, name)
	}
	return name
}

func goalNamed(name string) (g problem.Goal) {
	g.Kind = problem.Residue
	if rest, isRecount := strings.CutPrefix(name, "recheck of sweep "); isRecount {
		g.Kind = problem.Recount
		g.Counted.Digest, name, _ = strings.Cut(rest, ", ")
	}
	g.Modulus, _ = new(big.Int).SetString(strings.TrimPrefix(name, "modulo "), 10)
	for kind, known := range goalNames {
		if name == known {
			g.Kind = kind
		}
	}
	return g
}
