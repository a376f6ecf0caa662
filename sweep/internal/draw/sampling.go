package draw

import (
	"context"
	"encoding/binary"
	"math/big"
	"math/rand/v2"

	"github.com/hamsweep/hamsweep/sweep/internal/trace"
)

// A sampling draws a given count of numbers uniformly.
type sampling struct {
	count int
	seed  uint64
}

func (s sampling) draw(ctx context.Context, d *drawing) error {
	var trails *trace.Trails
	find := func(numbers []*big.Int) (err error) {
		trails, err = d.tracer.Trace(ctx, d.steps.Kept, d.finals, numbers, d.steps.GoBack)
		return err
	}
	most := int(max(1, d.room/trace.TrailBytes(len(d.order), d.finals.Total.BitLen())))
	return s.inBatches(ctx, d, d.finals.Total, most, find, func(i int) bool { return d.take(trails.Edges(i)) })
}

// inBatches draws numbers below a total, at most `most` at a time. find looks up the configurations of a batch, and take then
// has the drawing take the i-th of them and reports whether that may be wanted.
func (s sampling) inBatches(ctx context.Context, d *drawing, total *big.Int, most int, find func([]*big.Int) error, take func(i int) bool) error {
	var key [32]byte
	binary.LittleEndian.PutUint64(key[:], s.seed)
	random, directed := rand.NewChaCha8(key), new(big.Int).Lsh(total, d.turns)
	for left := s.count; left > 0 && !d.stopped; {
		var numbers, undirected []*big.Int
		for range min(most, min(most, left)*d.symmetries) {
			number := uniform(random, directed)
			numbers, undirected = append(numbers, number), append(undirected, d.undirected(number))
		}
		if err := find(undirected); err != nil {
			return err
		}
		if err := d.aside(func() error {
			for i := 0; i < len(numbers) && left > 0 && !d.stopped && ctx.Err() == nil; i++ {
				if !take(i) {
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

// aside calls a function while no progress is shown. A search shows none as it draws.
func (d *drawing) aside(do func() error) error {
	if d.steps.Aside == nil {
		return do()
	}
	return d.steps.Aside(do)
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
