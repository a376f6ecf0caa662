package textfile

import (
	"strings"
	"testing"
)

func TestTextIsTheSameInEveryEncoding(t *testing.T) {
	for _, saved := range []string{"Zü\n", "\ufeffZü\r\n", "Z\xfc\r", "\xff\xfeZ\x00\xfc\x00\n\x00"} {
		if got, err := Read(strings.NewReader(saved), 100); got != "Zü\n" {
			t.Errorf("%q: got %q, %v", saved, got, err)
		}
	}
	for _, saved := range []string{"a\x00b", strings.Repeat("a", 101)} {
		if _, err := Read(strings.NewReader(saved), 100); err == nil {
			t.Errorf("%q was read", saved)
		}
	}
}
