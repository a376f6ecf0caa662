package draw

import (
	"context"
	"encoding/binary"
	"math/big"
	"math/rand/v2"

	"github.com/hamsweep/hamsweep/sweep/internal/trace"
)

// A sampling draws so many numbers uniformly.
type sampling struct {
	count int
	seed  uint64
}

func (s sampling) draw(ctx context.Context, d *drawing) error {
	var key [32]byte
	binary.LittleEndian.PutUint64(key[:], s.seed)
	random, total := rand.NewChaCha8(key), new(big.Int).Lsh(d.finals.Total, d.turns)
	most := int(max(1, d.room/trace.TrailBytes(len(d.order), d.finals.Total.BitLen())))
	for left := s.count; left > 0 && !d.stopped; {
		var numbers, undirected []*big.Int
		for range min(most, min(most, left)*d.symmetries) {
			number := uniform(random, total)
			numbers, undirected = append(numbers, number), append(undirected, d.undirected(number))
		}
		trails, err := d.tracer.Trace(ctx, d.steps.Kept, d.finals, undirected, d.steps.GoBack)
		if err != nil {
			return err
		}
		if err := d.steps.Aside(func() error {
			for i := 0; i < len(numbers) && left > 0 && !d.stopped && ctx.Err() == nil; i++ {
				if !d.take(trails.Edges(i)) {
					continue
				}
				c, wanted, err := d.configuration(numbers[i])
				if err != nil {
					return err
				} else if wanted {
					c.Seed, c.Draw = &s.seed, s.count-left+1
					d.give(c)
					left--
				}
			}
			return ctx.Err()
		}); err != nil {
			return err
		}
	}
	return nil
}

// uniform draws as many bits as the total has, until they are a number below it.
func uniform(random *rand.ChaCha8, total *big.Int) *big.Int {
	bytes, number := make([]byte, (total.BitLen()+7)/8), new(big.Int)
	for {
		_, _ = random.Read(bytes) // it never fails
		bytes[0] >>= 8*len(bytes) - total.BitLen()
		if number.SetBytes(bytes).Cmp(total) < 0 {
			return number
		}
	}
}
