package problem

import "math/big"

// A Goal is what a run is to find. The zero value is the exact counts.
type Goal struct {
	Kind Kind
	// Modulus is the modulus of a Residue, and of a Recount unless it is to take random primes.
	Modulus *big.Int
	// Counted is the sweep that a Recount must not repeat.
	Counted Counted
}

// A Kind is a kind of goal.
type Kind int

const (
	// Exact is the whole counts, by any method.
	Exact Kind = iota
	// Residue is the counts modulo one number.
	Residue
	// CRT is the whole counts, from passes modulo primes of which one is spare.
	CRT
	// Recount is residues by another sweep than a result took.
	Recount
	// KeptSteps is the states of every step of a whole and exact sweep, from which configurations are drawn.
	KeptSteps
)

// Counted describes the sweep of a result. A stored run knows only its Digest.
type Counted struct {
	Order, Digest          string
	Halved, Folded, Series bool
	Moduli                 []*big.Int
}

// Residues reports whether the counts are wanted only modulo the moduli of the passes.
func (g Goal) Residues() bool { return g.Kind == Residue || g.Kind == Recount }
