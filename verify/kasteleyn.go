package verify

import "math/big"

// kasteleyn returns the dimer coverings of an m by n rectangle, m <= n and mn
// even (P. W. Kasteleyn, Physica 27, 1961):
//
//	prod over j <= m/2, k <= n/2 of (a_j + b_k),
//	a_j = 4 cos^2(pi j/(m+1)),  b_k = 4 cos^2(pi k/(n+1)).
//
// The a_j are the roots of P(x) = sum (-1)^i C(m-i,i) x^(m/2-i), and the
// product of (x + b_k) is Q_n(x), where Q_n = x Q_(n-1) + Q_(n-2) for even n and
// Q_(n-1) + Q_(n-2) for odd n. So the count is the determinant of multiplying
// by Q_n modulo P, which needs only whole numbers.
func kasteleyn(m, n int) *big.Int {
	h := m / 2
	if h == 0 {
		return big.NewInt(1)
	}
	timesX := func(p []big.Int) []big.Int {
		out := make([]big.Int, h)
		for i := 1; i <= h; i++ {
			c := &out[h-i]
			c.Mul(c.Binomial(int64(m-i), int64(i)), &p[h-1])
			if i%2 == 0 {
				c.Neg(c)
			}
			if i < h {
				c.Add(c, &p[h-i-1])
			}
		}
		return out
	}
	older, q := make([]big.Int, h), make([]big.Int, h)
	older[0].SetInt64(1)
	q[0].SetInt64(1)
	for i := 2; i <= n; i++ {
		term := q
		if i%2 == 0 {
			term = timesX(q)
		}
		for j := range older {
			older[j].Add(&older[j], &term[j])
		}
		older, q = q, older
	}
	rows := [][]big.Int{q}
	for len(rows) < h {
		rows = append(rows, timesX(rows[len(rows)-1]))
	}
	return absDeterminant(rows)
}

// absDeterminant uses Bareiss's elimination, whose divisions are exact. The
// matrix must be regular.
func absDeterminant(a [][]big.Int) *big.Int {
	previous := big.NewInt(1)
	for k := range a {
		for i := k; a[k][k].Sign() == 0; i++ {
			a[k], a[i] = a[i], a[k]
		}
		for i := k + 1; i < len(a); i++ {
			for j := k + 1; j < len(a); j++ {
				x := &a[i][j]
				x.Mul(x, &a[k][k]).Sub(x, new(big.Int).Mul(&a[i][k], &a[k][j])).Quo(x, previous)
			}
		}
		previous = &a[k][k]
	}
	return previous.Abs(previous)
}
