package refusal

import (
	"errors"
	"io"
	"testing"
)

func TestARefusalKeepsItsTextAndItsCause(t *testing.T) {
	if err := New("no: %w", io.EOF); !errors.Is(err, Err) || !errors.Is(err, io.EOF) || err.Error() != "no: EOF" {
		t.Errorf("got %v", err)
	}
}
