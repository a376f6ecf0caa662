package sweep

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"iter"
	"math"
	"math/big"
	"math/rand/v2"

	"github.com/hamsweep/hamsweep/internal/instance"
	"github.com/hamsweep/hamsweep/result"
	"github.com/hamsweep/hamsweep/sweep/internal/refusal"
)

// ErrNone is in the chain of the error that says why there is no configuration to give.
var ErrNone = errors.New("there is nothing to draw")

// Sample yields n configurations of a job, each drawn uniformly from all. They depend on the seed
// and on Options.Order, but on no other option, and a larger n only adds to them.
//
// The job is of one number of chains, by default walks. Its steps are kept in Options.Dir, if that is
// set, so that a later call needs no sweep. An error is the last thing yielded.
func Sample(ctx context.Context, job result.Job, n int, seed uint64, o Options) iter.Seq2[result.Configuration, error] {
	o.trails = max(1, n)
	o.drawn = fmt.Sprintf("%d by seed %d", n, seed)
	return draw(ctx, job, o, func(total *big.Int) (func() *big.Int, error) {
		var key [32]byte
		binary.LittleEndian.PutUint64(key[:], seed)
		random, left := rand.NewChaCha8(key), n
		return func() *big.Int {
			left--
			if left < 0 {
				return nil
			}
			return uniform(random, total)
		}, nil
	})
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

// listBatch bounds the memory of a list, and the wait for its first configuration.
const listBatch = 1 << 15

// List yields the configurations of a job in order of number, from the first, which may be nil for 0.
// It yields at most limit, unless that is negative. Otherwise it is as [Sample].
func List(ctx context.Context, job result.Job, first *big.Int, limit int, o Options) iter.Seq2[result.Configuration, error] {
	if limit < 0 {
		limit = math.MaxInt
	}
	o.trails = min(max(1, limit), listBatch)
	o.drawn = fmt.Sprintf("%d from %v", limit, first)
	return draw(ctx, job, o, func(total *big.Int) (func() *big.Int, error) {
		next, left, one := new(big.Int), limit, big.NewInt(1)
		if first != nil {
			next.Set(first)
		}
		if next.Sign() < 0 || next.Cmp(total) >= 0 {
			return nil, fmt.Errorf("%w from number %s: those of %s are 0 to %s", ErrNone, next, job.Graph, new(big.Int).Sub(total, one))
		}
		return func() (number *big.Int) {
			left--
			if left >= 0 && next.Cmp(total) < 0 {
				number, next = next, new(big.Int).Add(next, one)
			}
			return number
		}, nil
	})
}

// A selection is given the count, and returns a function that gives each number in turn and then nil.
type selection func(total *big.Int) (next func() *big.Int, _ error)

// toDraw checks that a job has one number of chains, and fills in the default.
func toDraw(job result.Job) (result.Job, error) {
	job, one, err := instance.ForOneOrder(job)
	switch {
	case err != nil:
		return job, refusal.Of(err)
	case !one:
		return job, refusal.New("configurations are drawn for one k: give --circuits, --walks, --dimers or --chains K")
	case job.Series:
		return job, refusal.New("configurations are drawn on one graph at a time, and not on a series")
	}
	return job, nil
}

func draw(ctx context.Context, job result.Job, o Options, numbers selection) iter.Seq2[result.Configuration, error] {
	o.KeepSteps, o.Deliver, o.Each = true, nil, nil
	return func(yield func(result.Configuration, error) bool) {
		d := &drawing{numbers: numbers, yield: func(c result.Configuration) bool { return yield(c, nil) }}
		if err := d.run(ctx, job, o); err != nil && !d.stopped {
			yield(result.Configuration{}, err)
		}
	}
}
