package runs

import "sync/atomic"

// A Folder is where runs are written.
type Folder struct {
	// Place returns the path of a new run of about the given bytes. Goroutines call it at once.
	Place func(id uint64, bytes float64) (string, error)
	// Taken lists the IDs of other runs, and Writer is the number of this sorter
	// among Writers that make the same states.
	Taken           []uint64
	Writer, Writers int
}

// An Output says how states are written, if they have to be.
type Output struct {
	Folder
	// Cut is the number of vertices swept, and KeyBits the length of the patterns.
	Cut, KeyBits int
	// Linger is the part of the states' size that may stay on the disk after it has
	// been read. The less it is, the more runs a spill is cut into.
	Linger float64
	// Room, unless it is 0, is about the memory that the states would take.
	Room float64
	// Scratch is set if the states are used up within a step.
	Scratch bool
	// Frugal has nothing written while a commit is under way, since that gives back room, and compresses more.
	Frugal bool
	// Only, if set, says which patterns are wanted. Others are dropped.
	Only func(pattern uint64) bool
}

// The fields of a run's ID, from the top: one for its cut, the leading bits of
// its last pattern, and a serial number. In order of ID, the runs that a step is
// done with then come first, and one edit of the store drops them all.
const (
	eras       = 254
	leadBits   = 20
	serialBits = 36
)

type namer struct {
	era, first, stride uint64
	keyBits            int
	count              *atomic.Uint64
}

func newNamer(out Output, count *atomic.Uint64) namer {
	n := namer{era: uint64(1 + out.Cut%eras), stride: uint64(max(1, out.Writers)), keyBits: max(out.KeyBits, leadBits), count: count}
	for _, id := range out.Taken {
		if id>>(leadBits+serialBits) == n.era {
			n.first = max(n.first, id%(1<<serialBits))
		}
	}
	n.first += uint64(out.Writer)
	return n
}

func (n namer) next(last uint64) uint64 {
	lead := min(last>>(n.keyBits-leadBits), 1<<leadBits-1)
	return (n.era<<leadBits|lead)<<serialBits | (n.first+n.count.Add(1)*n.stride)%(1<<serialBits)
}
