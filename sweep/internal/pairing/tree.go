package pairing

import (
	"math"
	"sync"

	"github.com/zeebo/xxh3"

	"github.com/hamsweep/hamsweep/sweep/internal/mem"
	"github.com/hamsweep/hamsweep/sweep/internal/planted"
)

// A Tree finds which pairings of a span meet each pairing of the other half, its
// leaves, which have no free end. The leaves that begin with the same pair are
// consecutive, and linking that pair leaves a problem of two ends fewer.
type Tree struct {
	Size, Leaves int // the pairings of the span, and of the other half
	Branches     []Branch
	// A small tree has lists instead: leaf i meets Meeting[Bounds[i]:Bounds[i+1]].
	Meeting, Bounds []uint32
	// Number is its place among all the trees that have been made.
	Number int
}

// A Branch leads to the leaves from First on.
type Branch struct {
	Op    Op
	First int
	*Tree
}

type treeKey struct {
	Span
	opening int // the number of leading ends that have their partners to the right
	loop    bool
}

var trees struct {
	sync.Mutex
	known map[treeKey]*Tree
}

// NewTree returns the tree of a span with an even number of ends; see [Row.Meets]
// for loop. The span and its leaves must have fewer than 2^31 pairings.
func NewTree(s Span, loop bool) *Tree {
	trees.Lock()
	defer trees.Unlock()
	if trees.known == nil {
		trees.known = map[treeKey]*Tree{}
	}
	return treeKey{Span: s, loop: loop}.tree()
}

// A tree is tried as lists up to mostPairs pairs of pairings, and kept so if there are at most mostEntries entries for each
// pairing.
const mostPairs, mostEntries = 1 << 15, 10

func (key treeKey) tree() *Tree {
	if t := trees.known[key]; t != nil {
		return t
	}
	n := key.Ends
	t := &Tree{Size: int(key.Size()), Leaves: int(matchings[n]), Number: len(trees.known)}
	trees.known[key] = t
	if key.Planar {
		t.Leaves = int(ballot[n-key.opening][key.opening])
	}
	if t.Size*t.Leaves <= mostPairs && key.list(t) {
		return t
	}
	first := 0
	branch := func(i, j int) {
		op := NewOp(Link, key.Span, i, j)
		below := treeKey{op.To(), i, key.loop}.tree()
		t.Branches, first = append(t.Branches, Branch{op, first, below}), first+below.Leaves
	}
	for j := 1; j < n && !key.Planar; j++ {
		branch(0, j)
	}
	for j := n / 2; j >= max(1, key.opening) && key.Planar; j-- {
		branch(j-1, j)
	}
	return t
}

// list gives a tree its lists, unless branches would cost less. The pairings that begin with key.opening opening ends are the
// first in rank.
func (key treeKey) list(t *Tree) bool {
	rows := make([]Row, t.Size)
	for i := range rows {
		rows[i] = key.Row(uint64(i))
	}
	lists := make([]uint32, t.Leaves+1)
	for leaf := range t.Leaves {
		other := Span{key.Ends, 0, key.Planar}.Row(uint64(leaf))
		for i := range rows {
			if rows[i].Meets(&other, key.loop) || key.Ends == 4 && planted.Has(planted.FalseMeeting) {
				lists = append(lists, uint32(i))
			}
		}
		entries := len(lists) - t.Leaves - 1
		lists[leaf+1] = uint32(entries)
		if entries > mostEntries*max(t.Size, t.Leaves) {
			return false
		}
	}
	t.Bounds, t.Meeting = lists[:t.Leaves+1], lists[t.Leaves+1:]
	small.mu.Lock()
	defer small.mu.Unlock()
	small.built = append(small.built, &smallTable{lists, xxh3.Hash(mem.View[byte](lists))})
	return true
}

// TreeAdditions returns about the additions for each pairing when blocks of n ends,
// of which some may be free, are glued by their tree.
func TreeAdditions(n int, planar, free bool) float64 {
	additions, eachEnd := 4+float64(n*n)/4, 1.17
	if planar {
		additions, eachEnd = 4*math.Pow(1.175, float64(n)), 1.1
	}
	if free {
		additions *= math.Pow(eachEnd, float64(n))
	}
	return additions
}

// PairNanos returns the time to test whether two pairings of n ends meet.
func PairNanos(n int) float64 { return 10 + 2*float64(n) }

// SparseRatio is the number of pairings for each state above which a block is
// kept as a list.
const SparseRatio = 24
