package mem

import (
	"slices"
	"testing"
)

// A page that has been given back reads as zeros.
func TestEmptyGivesBackEveryPage(t *testing.T) {
	var s Space
	buffers := [][]byte{Make[byte](&s, 1), Make[byte](&s, 70<<20+1)}
	for _, b := range buffers {
		for i := 0; i < len(b); i += 1 << 20 {
			b[i] = 1
		}
	}
	s.Empty(3)
	for _, b := range buffers {
		if i := slices.Index(b, 1); i >= 0 {
			t.Errorf("byte %d of %d is still held", i, len(b))
		}
	}
	if err := s.Close(); err != nil {
		t.Error(err)
	}
}
