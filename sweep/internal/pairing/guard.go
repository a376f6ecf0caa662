package pairing

import "math/bits"

// A Guard says that the last ends of a row are anchors, and which of them may be paired with each other.
// No anchor may be free. Its highest bit gives their number, and bit t below that is set if anchors
// t and t+1 are a couple. The zero Guard is of no anchors.
type Guard uint32

// guardShift is where a Move has its guard.
const guardShift = 32

// NewGuard takes the couple to which each anchor belongs. The two of a couple must be neighbours.
func NewGuard(couples []int) Guard {
	if len(couples) == 0 {
		return 0
	}
	g := Guard(1) << len(couples)
	for t := 1; t < len(couples); t++ {
		if couples[t-1] == couples[t] {
			g |= 1 << (t - 1)
		}
	}
	return g
}

// NewGuardedMove packs a move on ends that may cross. It does not apply where its result would offend the guard.
func NewGuardedMove(kind Kind, n, f, i, j int, g Guard) Move {
	return pack(kind, n, f, i, j) | Move(g)<<guardShift
}

func (m Move) guard() Guard { return Guard(m >> guardShift) }

// admits reports whether each anchor among n ends is paired with an end that is no anchor, or with its own partner.
func (g Guard) admits(row *mates, n int) bool {
	first := n - (bits.Len32(uint32(g)) - 1)
	for end := first; end < n; end++ {
		mate := int(row[end])
		coupled := mate == end+1 && g>>(end-first)&1 == 1
		if mate == free || mate > end && !coupled {
			return false
		}
	}
	return true
}
