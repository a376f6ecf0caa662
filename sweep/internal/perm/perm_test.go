package perm

import (
	"fmt"
	"testing"
)

func TestSortingIsStableAndHasAnInverse(t *testing.T) {
	evenFirst := SortedBy(5, func(v int) (int, int) { return v % 2, 0 })
	if got := fmt.Sprint(evenFirst, Inverse(evenFirst)); got != "[0 2 4 1 3] [0 3 1 4 2]" {
		t.Errorf("got %s", got)
	}
	if path := [][]int{{1}, {0, 2}, {1}}; !IsInvolution(path, []int{2, 1, 0}) || IsInvolution(path, []int{1, 0, 2}) {
		t.Error("a path has just one involution that moves a vertex")
	}
}
