package result

import (
	"bytes"
	"encoding/json"
	"math/big"
	"reflect"
	"strings"
	"testing"

	"github.com/hamsweep/hamsweep/lattice"
)

func sample() string {
	var text strings.Builder
	_ = Write(&text, Result{
		Graph: "2x2x2", Vertices: 8, Counts: Counts{0: big.NewInt(6), 1: big.NewInt(72)}, Modulus: NewNumber(big.NewInt(101)),
		Job: Job{Graph: lattice.Spec{Shape: []int{2, 2, 2}}}, Version: "0.1.0", Cost: Cost{Seconds: 0.25},
	})
	return text.String()
}

func TestChecksumSurvivesReformattingButNoChange(t *testing.T) {
	line := sample()
	if !strings.Contains(line, `"counts":{"0":"6","1":"72"},"modulus":"101"`) {
		t.Fatalf("wrote %s", line)
	}
	var indented bytes.Buffer
	_ = json.Indent(&indented, []byte("["+line+"]"), "", "  ")
	want, _ := Read(strings.NewReader(line))
	if got, err := Read(strings.NewReader("\ufeff" + indented.String())); err != nil || got[0].Altered || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, %v", got, err)
	}
	for bit := range 8 * len(line) {
		data := []byte(line)
		data[bit/8] ^= 1 << (bit % 8)
		if got, err := Read(bytes.NewReader(data)); err == nil && !got[0].Altered && !reflect.DeepEqual(got, want) {
			t.Errorf("%s passed as sound", data)
		}
	}
}

func TestBadResultsAreRefusedWithTheCause(t *testing.T) {
	for text, want := range map[string]string{
		"":                                    "no result",
		"graph  vertices":                     "not JSON",
		`{"graph":"2x2","counts":{"0":1}}`:    "not a string of decimal digits",
		`{"graph":"2x2","counts":{"0":"-1"}}`: "not a string of decimal digits",
		`{"graph":"2x2"}`:                     "no \"counts\"",
		`{"graph":"mine","counts":{"0":"1"}}`: "not a plain shape",
		`{"graph":"2x2","counts":{"0":"1"},"modulus":"0"}`: "not a modulus",
		`{"format":99,"counts":[]}`:                        "format version 99",
	} {
		if _, err := Read(strings.NewReader(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", text, err, want)
		}
	}
}

func FuzzRead(f *testing.F) {
	for _, seed := range []string{sample(), sample() + sample(), `{"graph":"3x3","counts":{"1":"20"}}`, `[null]`, `{"moduli":[null]}`, "\xff\xfe{\x00"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		results, err := Read(strings.NewReader(text))
		if err != nil {
			return
		}
		var written bytes.Buffer
		if err := Write(&written, results...); err != nil {
			t.Fatal(err)
		}
		again, err := Read(&written)
		if err != nil || len(again) != len(results) || again[0].Altered || !reflect.DeepEqual(again[0].Counts.Orders(), results[0].Counts.Orders()) {
			t.Fatalf("%+v came back as %+v, %v", results, again, err)
		}
	})
}
