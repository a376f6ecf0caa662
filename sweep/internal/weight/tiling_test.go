package weight

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
)

// randomLinks returns links that mostly keep neighbours together, as moves do. Some of them reject.
func randomLinks(rng *rand.Rand) Links {
	l := Links{Sources: 16 + rng.IntN(100), Targets: 8 + rng.IntN(100)}
	listsSources, to := rng.IntN(2) == 0, 0
	for source := range l.Sources {
		links := 1
		if listsSources {
			links = rng.IntN(3)
		}
		for range links {
			if to++; rng.IntN(6) == 0 {
				to = rng.IntN(l.Targets + 8)
			}
			l.To = append(l.To, uint32(to))
			if listsSources {
				l.From = append(l.From, uint32(source))
			}
		}
	}
	return l
}

func TestATilingAddsWhatItsLinksSay(t *testing.T) {
	rng, tiled := rand.New(rand.NewPCG(4, 4)), 0
	for range 3000 {
		r := NewRing([]*big.Int{nil, nil, big.NewInt(6), new(big.Int).SetUint64(1<<64 - 59), new(big.Int).Lsh(big.NewInt(1), 64)}[rng.IntN(5)])
		below := r.modulus
		if r.Exact() {
			r.Words, below = 1+rng.IntN(MostTiledWords), 0
		}
		l := randomLinks(rng)
		tiling := l.Tile(r.Words, make([]uint32, l.Room()))
		if tiling == nil {
			continue
		}
		tiled++
		src, want := awkward(rng, l.Sources*r.Words, below), awkward(rng, (l.Targets+9)*r.Words, below)
		for link := range uint32(len(l.To)) {
			if l.rejects(link) && r.Exact() {
				src[(l.source(link)+1)*r.Words-1] >>= 10 // so that no carry is lost in a bin
			}
		}
		got, portable, rejected := slices.Clone(want), slices.Clone(want), uint64(0)
		for link, to := range l.To {
			if x := src[l.source(uint32(link))*r.Words:][:r.Words]; l.rejects(uint32(link)) {
				rejected = r.Plus(rejected, r.Sum(x))
			} else {
				r.AddOne(want[int(to)*r.Words:], x)
			}
		}
		r.addTilesGo(portable, src, tiling.Code[:tiling.lastRecord])
		if r.AddTiled(got, src, tiling) != rejected || !slices.Equal(got, want) || !slices.Equal(portable, want) {
			t.Fatalf("%+v differs on %+v", r, l)
		}
	}
	if tiled < 1000 {
		t.Errorf("only %d tilings were made", tiled)
	}
}

func TestAFlippedOffsetWritesNothingOutsideItsVector(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 5))
	r, caught := NewRing(nil), 0
	for range 3000 {
		r.Words = 1 + rng.IntN(MostTiledWords)
		l := Links{Sources: 40, Targets: 40}
		for to := range uint32(l.Targets) {
			l.To = append(l.To, to)
		}
		tiling, length := l.Tile(r.Words, make([]uint32, l.Room())), l.Targets*r.Words
		tiling.Code[rng.IntN(len(tiling.Code))] ^= 1 << rng.IntN(32)
		l.To[rng.IntN(len(l.To))] ^= 1 << rng.IntN(32)
		room, src := make([]uint64, 1<<12), slices.Repeat([]uint64{1}, length)
		for _, add := range []func(){func() { r.AddTiled(room, src, tiling) }, func() { r.Scatter(room[:length], src, l.To) }} {
			func() {
				defer func() {
					if recover() != nil {
						caught++
					}
				}()
				add()
			}()
		}
		if !IsZero(room[length:]) {
			t.Fatalf("%x wrote past the end", tiling.Code)
		}
	}
	if caught < 3000 {
		t.Errorf("only %d flips were caught", caught)
	}
}
