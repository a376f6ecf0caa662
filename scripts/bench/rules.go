package main

import (
	"fmt"
	"log"
	"math/big"
	"path/filepath"
	"strings"

	"github.com/hamsweep/hamsweep/scripts/internal/tool"
)

// rules compares hamsweep with FastGridPathCounter, which is run once for each modulus that the count needs.
func rules() {
	header("job", "moduli", "FastGridPathCounter", "hamsweep", "times as fast")
	for _, row := range []struct{ name, peer, job string }{
		{"paths between opposite corners of 19x19", *fgpcPaths, "19x19 --from 1,1 --to 19,19 --vacancies any --memory 400MiB"},
		{"cycles on 19x19", *fgpcCycles, "19x19 --circuits --vacancies any"},
	} {
		if !wanted.MatchString(row.name) {
			continue
		} else if row.peer == "" {
			fmt.Printf("| %s | | skipped: the peer is absent | | |\n", row.name)
			continue
		}
		var ours []measurement
		for range *runs {
			ours = append(ours, count(row.job).measure())
		}
		b := median(ours)
		a, moduli := byModuli(tool.Must(filepath.Abs(row.peer)), b.count)
		fmt.Printf("| %s | %d | %s | %s | %.1f |\n", row.name, moduli, a, b, a.seconds/b.seconds)
	}
}

// byModuli runs the peer modulo the largest primes that it takes, until their product is above a count,
// with which each residue must agree.
func byModuli(peer, decimal string) (all measurement, moduli int) {
	count, _ := new(big.Int).SetString(decimal, 10)
	one := big.NewInt(1)
	product, prime := big.NewInt(1), new(big.Int).Lsh(one, 63)
	for ; product.Cmp(count) <= 0; moduli++ {
		for prime.Sub(prime, one); !prime.ProbablyPrime(0); {
			prime.Sub(prime, one)
		}
		m := program{peer, prime.String()}.measure()
		if want := fmt.Sprintf("solution = %s mod", new(big.Int).Mod(count, prime)); !strings.Contains(m.output, want) {
			log.Fatalf("%s did not print %q: was it built for this job?", peer, want)
		}
		all.seconds, all.memory = all.seconds+m.seconds, max(all.memory, m.memory)
		product.Mul(product, prime)
	}
	return all, moduli
}
