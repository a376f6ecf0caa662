package linear

import "math/big"

// A lift finds whole numbers from their residues, by the Chinese remainder theorem. Each
// value is the one nearest to 0.
type lift struct {
	values  []*big.Int
	modulus *big.Int
}

func newLift(numbers int) *lift {
	l := &lift{modulus: big.NewInt(1)}
	for range numbers {
		l.values = append(l.values, new(big.Int))
	}
	return l
}

func (l *lift) add(p field, residues []uint64) {
	scale, step := p.inverse(p.reduce(l.modulus)[0]), new(big.Int)
	for i, has := range p.reduce(l.values...) {
		times := p.multiply(p.subtract(residues[i], has), scale)
		step.SetUint64(times)
		if times > uint64(p)/2 {
			step.Sub(step, p.big())
		}
		l.values[i].Add(l.values[i], step.Mul(step, l.modulus))
	}
	l.modulus.Mul(l.modulus, p.big())
}

// spareBits is how far below the modulus a value must be. One that more primes would change is
// seldom that small, though a power of 2 can be.
const spareBits = 24

// settled returns the share of the values that seem to need no more primes.
func (l *lift) settled() float64 {
	small := 0
	for _, x := range l.values {
		if x.BitLen()+spareBits < l.modulus.BitLen() {
			small++
		}
	}
	return float64(small) / float64(len(l.values))
}
