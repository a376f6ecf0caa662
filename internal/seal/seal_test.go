package seal

import (
	"bytes"
	"encoding/json"
	"strings"
	"testing"
)

func TestASealSurvivesReformattingAndNoChange(t *testing.T) {
	data, _ := Marshal(map[string]int{"a": 1})
	var indented bytes.Buffer
	_ = json.Indent(&indented, data, "", " ")
	for text, want := range map[string]error{
		indented.String(): nil, strings.Replace(string(data), `"a":1`, `"a":2`, 1): ErrBroken, `{"a":1}`: ErrUnsealed, `{"format":99}`: NewerError{99},
	} {
		if err := Unmarshal([]byte(text), new(struct{})); err != want {
			t.Errorf("%s: got %v", text, err)
		}
	}
}
