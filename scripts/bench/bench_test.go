package main

import "testing"

func TestARandomRegularGraphHasItsDegree(t *testing.T) {
	g, err := regular(3, 40).Build()
	for v := 0; err == nil && v < 40; v++ {
		if len(g.Neighbours(v)) != 3 {
			t.Errorf("vertex %d has %v", v, g.Neighbours(v))
		}
	}
	if err != nil {
		t.Error(err)
	}
}
