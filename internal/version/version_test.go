package version

import (
	"regexp"
	"testing"
)

func TestItBeginsWithTheRelease(t *testing.T) {
	if !regexp.MustCompile(`^\d+\.\d+\.\d+(\+\S+)?$`).MatchString(String()) {
		t.Error(String())
	}
}
