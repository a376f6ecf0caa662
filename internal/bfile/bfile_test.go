package bfile

import (
	"fmt"
	"strings"
	"testing"
)

func TestTermsAreReadByTheirIndexes(t *testing.T) {
	file, err := Read(strings.NewReader("# A003763\r\n1 1\r\n2 6\r\n\r\n3 1072\r\n"), 1<<10)
	if got := fmt.Sprint(file.Indexes, file.Terms); err != nil || got != "[1 2 3] map[1:1 2:6 3:1072]" {
		t.Errorf("got %s, %v", got, err)
	}
	for _, text := range []string{"", "1 1\n2 six\n", "1 1\n1 2\n", "1 2 3\n"} {
		if _, err := Read(strings.NewReader(text), 1<<10); err == nil {
			t.Errorf("%q was read", text)
		}
	}
}
