package rule

import "github.com/hamsweep/hamsweep/internal/instance"

// A Scope is the numbers of chains that a sweep counts. It decides how states are stored, so a
// run keeps it and does not rely on [ScopeOf] to repeat itself.
type Scope struct {
	Lo     int  `json:"lo"`
	Hi     int  `json:"hi"`
	Dimers bool `json:"dimers,omitempty"`
}

// ScopeOf leaves out the counts of a job that are plainly zero, and says why. If none is left,
// Lo is above Hi.
func ScopeOf(in *instance.Instance) (s Scope, zeros string) {
	n := len(in.Adj)
	s = Scope{Lo: in.Lo, Hi: min(in.Hi, max(1, n/2)), Dimers: in.Job.Chains == "dimers"}
	if !in.Job.Series {
		s.Lo, zeros = fewestChains(in)
		s.Dimers = s.Dimers || len(in.Ends) == 0 && 2*s.Lo == n
	}
	return s, zeros
}

// New returns the rule of a job.
func New(in *instance.Instance, s Scope) Rule {
	r := Chains(s.Lo, s.Hi)
	if s.Dimers {
		r = Dimers()
	}
	r.Ends, r.Required = in.Ends, map[int][]int{}
	for _, e := range in.Required {
		r.Required[e[0]] = append(r.Required[e[0]], e[1])
		r.Required[e[1]] = append(r.Required[e[1]], e[0])
	}
	return r
}

// AtEveryLength returns the rule of a series, with nothing left out for its length.
func AtEveryLength(in *instance.Instance) Rule {
	return New(in, Scope{Lo: in.Lo, Hi: in.Hi, Dimers: in.Job.Chains == "dimers"})
}
