package pairing

// A Kind is what a move does to the row of open ends. Positions of ends that go are counted before the move, and positions of
// ends that come, after it.
type Kind uint32

const (
	Keep   Kind = iota // nothing changes
	Shift              // end i goes, and end j takes over its path
	Insert             // ends i < j come, paired with each other
	Join               // ends i < j go and their paths become one; they are not a pair, nor both free
	Finish             // ends i < j, both free, go: a chain is complete
	Close              // ends i < j, a pair, go: a loop is complete
	Start              // end i comes, free
	Cap                // end i, paired, goes and its partner becomes free
	Drop               // end i, free, goes: a chain is complete
	Turn               // the row is turned round
)

// A Move is a partial map from the pairings of n ends, f of them free, to
// other pairings. The zero Move keeps any pairing as it is.
type Move uint64

// NewMove packs a move. A shift to the same position is the zero Move.
func NewMove(kind Kind, n, f, i, j int, planar bool) Move {
	if kind == Shift && i == j {
		return 0
	}
	m := pack(kind, n, f, i, j)
	if planar {
		m |= 1 << 28
	}
	return m
}

func pack(kind Kind, n, f, i, j int) Move { return Move(kind) | Move(n<<4|f<<10|i<<16|j<<22) }

func (m Move) kind() Kind            { return Kind(m & 15) }
func (m Move) source() (n, f int)    { return int(m >> 4 & 63), int(m >> 10 & 63) }
func (m Move) positions() (i, j int) { return int(m >> 16 & 63), int(m >> 22 & 63) }
func (m Move) planar() bool          { return m>>28&1 != 0 }

var effects = [16]struct{ n, f int }{
	Insert: {2, 0}, Join: {-2, 0}, Close: {-2, 0}, Finish: {-2, -2}, Start: {1, 1}, Cap: {-1, 1}, Drop: {-1, -1},
}

func (m Move) target() (n, f int) {
	n, f = m.source()
	return n + effects[m.kind()].n, f + effects[m.kind()].f
}

// OneToOne reports whether the move takes no two pairings to one and, unless it is labelled, applies to every one.
func (m Move) OneToOne() bool {
	kind := m.kind()
	if m.IsLabelled() { // whose lists have room for the pairings that it rejects
		return kind <= Insert || kind == Close || kind == Start && m&secondBit == 0
	}
	return m.guard() == 0 && (kind <= Insert || kind == Start)
}

// Pairings returns the number of pairings before the move.
func (m Move) Pairings() uint64 {
	before, _ := m.sizes()
	return before
}

// sizes returns the number of pairings before and after the move.
func (m Move) sizes() (before, after uint64) {
	n, f := m.source()
	n2, f2 := m.target()
	return Count(n, f, m.planar()), Count(n2, f2, m.planar())
}

// A Mapper applies one move to single ranks, for blocks that are too sparse
// or too large to deserve a table.
type Mapper struct {
	move     Move
	after    uint64
	binMask  uint64 // the bins, less 1
	position mates  // where each end that stays is after the move
	chased   bool   // whether it works on the digits of ranks
}

// Mapper prepares the move, which must not be the zero Move.
func (m Move) Mapper() Mapper {
	if m.IsLabelled() {
		return Mapper{move: m}
	}
	i, j := m.positions()
	var goes, comes uint64
	switch m.kind() {
	case Shift:
		goes, comes = 1<<i, 1<<j
	case Insert:
		comes = 1<<i | 1<<j
	case Join, Finish, Close:
		goes = 1<<i | 1<<j
	case Start:
		comes = 1 << i
	case Cap, Drop:
		goes = 1 << i
	}
	p := Mapper{move: m, binMask: uint64(m.Bins() - 1)}
	_, p.after = m.sizes()
	n, f := m.source()
	p.chased = !m.planar() && f == 0 && m.kind() <= Join && n > smallCrossing && m.guard() == 0
	to := uint8(0)
	for from := range n {
		if goes>>from&1 != 0 {
			p.position[from] = free // a slot that rank never reads
			continue
		}
		for comes>>to&1 != 0 {
			to++
		}
		p.position[from] = to
		if m.kind() == Turn {
			p.position[from] = uint8(n-1) - to
		}
		to++
	}
	if m.kind() == Shift {
		p.position[i] = uint8(j)
	}
	p.position[free] = free
	return p
}

// MaxBins is the most that Bins returns.
const MaxBins = 8

// MostBins returns the most bins of any move that leads to the given number of pairings.
func MostBins(after uint64) int {
	if after < MaxBins {
		return 1
	}
	return MaxBins
}

// Bins returns how many ranks past the last take the pairings to which the
// move does not apply. Moves that reject most pairings have several, since
// each addition to one place must wait for the one before.
func (m Move) Bins() int {
	switch kind := m.kind(); {
	case m.guard() != 0, kind == Finish, kind == Close, kind == Cap, kind == Drop:
		_, after := m.sizes()
		return MostBins(after)
	case kind == Join:
		return 1
	}
	return 0
}

// Map returns the rank of pairing r after the move, or the rank of a bin.
func (p *Mapper) Map(r uint64) uint64 {
	if !p.chased {
		return p.mapRow(r)
	}
	return min(p.MapInto(r, Window{0, p.after}), p.after) // these moves have at most one bin
}

// MapInto is Map for a caller that wants only the ranks in a window. For any other
// it returns some number that is outside.
func (p *Mapper) MapInto(r uint64, to Window) uint64 {
	if !p.chased {
		return p.mapRow(r)
	}
	n, _ := p.move.source()
	i, j := p.move.positions()
	return chase(p.move.kind(), n, i, j, r, to)
}

// mapRow is Map by the definition: it writes the pairing out, and moves its ends.
func (p *Mapper) mapRow(r uint64) uint64 {
	if p.move.IsLabelled() {
		return p.move.mapLabelled(r)
	}
	var before, after mates
	m := p.move
	n, f := m.source()
	i, j := m.positions()
	before.unrank(r, n, f, m.planar())
	a, b := before[i], before[j]
	applies := true
	switch m.kind() {
	case Join:
		applies = int(a) != j && (a != free || b != free)
		before[a], before[b] = b, a
	case Finish:
		applies = a == free && b == free
	case Close:
		applies = int(a) == j
	case Cap:
		applies = a != free
	case Drop:
		applies = a == free
	case Insert:
		after[i], after[j] = uint8(j), uint8(i)
	case Start:
		after[i] = free
	}
	if !applies {
		return p.bin(r)
	}
	for end, mate := range before[:n] {
		after[p.position[end]] = p.position[mate]
	}
	n, f = m.target()
	if m.guard() != 0 && !m.guard().admits(&after, n) {
		return p.bin(r)
	}
	return after.rank(n, f, m.planar())
}

func (p *Mapper) bin(r uint64) uint64 { return p.after + r&p.binMask }
