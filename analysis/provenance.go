package analysis

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/hamsweep/hamsweep/result"
)

// A provenance follows where the configurations of one box come from. Their means stand for all only if they are
// independent samples of one job, or its whole list.
type provenance struct {
	read     int
	counted  string
	directed bool
	// drawn has a bit for each sample that names its seed and draw.
	drawn map[drawBlock]uint64
	// listed is set once one is known to be of a list. completes is the length of that list, once its last has come.
	listed    bool
	completes *big.Int
	// last is the number of the latest, and disordered is set once a number has not risen.
	last       *big.Int
	disordered bool
	// unmarked has the low bits of the numbers of those that do not say whether they are samples, as in format 5.
	unmarked []uint64
}

// A drawBlock stands for 64 consecutive draws of a seed.
type drawBlock struct {
	seed  uint64
	block int
}

const giveSamples = "give the output of sample, with each seed once, or one whole list"

func (p *provenance) add(c result.Configuration) error {
	if p.read > 0 && (c.Directed != p.directed || c.Counted != p.counted && c.Counted != "" && p.counted != "") {
		return fmt.Errorf("it is of another job on %s than those before it: analyze each job by itself", c.Graph)
	}
	p.read++
	p.counted, p.directed = cmp.Or(c.Counted, p.counted), c.Directed
	number := c.Number.Big()
	p.disordered = p.disordered || number == nil || c.Seed != nil || p.last != nil && number.Cmp(p.last) <= 0
	p.last, p.completes = number, c.Completes.Big()
	switch {
	case c.Seed != nil:
		if !p.markDrawn(*c.Seed, c.Draw) {
			return fmt.Errorf("sample %d of seed %d comes twice, so the samples are not independent: %s", c.Draw, *c.Seed, giveSamples)
		}
	case c.Counted != "" && number != nil || c.Completes != nil:
		p.listed = true
	case number != nil:
		p.unmarked = append(p.unmarked, new(big.Int).And(number, lowBits).Uint64())
	}
	if p.listed && p.disordered {
		return errors.New("a list is repeated, out of order or mixed with samples: " + giveSamples)
	}
	return nil
}

var lowBits = new(big.Int).SetUint64(math.MaxUint64)

// markDrawn reports whether a draw of a seed is new.
func (p *provenance) markDrawn(seed uint64, draw int) (isNew bool) {
	if p.drawn == nil {
		p.drawn = map[drawBlock]uint64{}
	}
	block, bit := drawBlock{seed, draw >> 6}, uint64(1)<<(draw&63)
	isNew = p.drawn[block]&bit == 0
	p.drawn[block] |= bit
	return isNew
}

// isWholeList is false for independent samples, and an error for anything else. The error goes on from "the configurations".
func (p *provenance) isWholeList() (bool, error) {
	const risingByChance = 9 // n samples rise with a chance of 1/n!
	switch {
	case p.listed && p.completes != nil && p.completes.Cmp(big.NewInt(int64(p.read))) == 0:
		return true, nil
	case p.listed || !p.disordered && p.read > risingByChance:
		return false, errors.New("are only a part of a list, which is no fair sample: " + giveSamples)
	case openingRecurs(p.unmarked):
		return false, errors.New("repeat themselves, so they are not independent samples: " + giveSamples)
	}
	return false, nil
}

// openingRecurs reports whether the first numbers come again, for longer than uniform ones would once in 2^30 tries.
func openingRecurs(numbers []uint64) bool {
	if len(numbers) == 0 || slices.Max(numbers) == 0 {
		return false
	}
	bitsEach := math.Log2(float64(slices.Max(numbers)) + 1)
	length := int(math.Ceil((30 + math.Log2(float64(len(numbers)))) / bitsEach))
	for at := length; at+length <= len(numbers); at++ {
		if slices.Equal(numbers[:length], numbers[at:at+length]) {
			return true
		}
	}
	return false
}
