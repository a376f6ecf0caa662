package spool

import (
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"
)

func TestAListGivesBackItsValuesEachTimeAndLeavesNoFile(t *testing.T) {
	folder := t.TempDir()
	t.Setenv("TMPDIR", folder)
	for _, length := range []int{0, 1, 3000} {
		var l List[[]string]
		var want [][]string
		for i := range length {
			want = append(want, []string{strconv.Itoa(i), strings.Repeat("x", i)})
			if err := l.Add(want[i]); err != nil {
				t.Fatal(err)
			}
		}
		for range 2 {
			if got := slices.Collect(l.All()); !reflect.DeepEqual(got, want) || l.Len() != length {
				t.Errorf("%d of %d came back, or others", len(got), length)
			}
		}
		left, _ := os.ReadDir(folder)
		if filed := l.filed > 0; l.Close() != nil || len(left) > 0 || filed != (length > 1) {
			t.Errorf("%d values: %d bytes were filed, and %v is left", length, l.filed, left)
		}
	}
}

func TestALongListSaysWhereItHasNoRoom(t *testing.T) {
	t.Setenv("TMPDIR", filepath.Join(t.TempDir(), "missing"))
	var l List[[]byte]
	if err := l.Add(make([]byte, 2*inMemory)); err != nil {
		t.Error("a lone value needs no file:", err)
	}
	if err := l.Add(nil); err == nil || !strings.Contains(err.Error(), "TMPDIR") {
		t.Error(err)
	}
}
