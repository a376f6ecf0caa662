package trace

import (
	"math"
	"math/big"
	"slices"
	"testing"
)

func TestNumbersCarryAndBorrowAcrossWords(t *testing.T) {
	x, one := make(number, 2), number{1, 0}
	x.setBig(new(big.Int).SetUint64(math.MaxUint64))
	if x.add(one); !slices.Equal(x, number{0, 1}) || !one.less(x) || x.upTo(9) != 9 {
		t.Errorf("2^64 is %v", x)
	}
	if x.subtract(one); !slices.Equal(x, number{math.MaxUint64, 0}) {
		t.Errorf("2^64-1 is %v", x)
	}
}
