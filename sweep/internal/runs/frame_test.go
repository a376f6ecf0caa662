package runs

import (
	"bytes"
	"math/rand/v2"
	"testing"

	"github.com/klauspost/compress/zstd"

	"github.com/hamsweep/hamsweep/codec"
)

func noise(n int) []byte {
	data := make([]byte, n)
	rand.NewChaCha8([32]byte{}).Read(data)
	return data
}

func TestFramesAreZstdAndShrinkOnlyByWhatPays(t *testing.T) {
	halfZeros := noise(16 << 10)
	for i := range halfZeros {
		halfZeros[i] *= halfZeros[i] & 1
	}
	standard, _ := zstd.NewReader(nil)
	defer standard.Close()
	for name, c := range map[string]struct {
		records []byte
		most    float64
		tries   int // of zstd, in 400 frames
	}{
		"noise":      {noise(16 << 10), 1.01, 2},
		"half zeros": {halfZeros, 0.66, 2},
		"repeats":    {bytes.Repeat(noise(100), 160), 0.05, 400},
		"long":       {noise(200 << 10), 1.01, 400},
		"one byte":   {[]byte{1}, 32, 2},
	} {
		coder, tries := coder{zstd: newCompressors(1)}, 0
		for range 400 {
			coder.packed = coder.packed[:0]
			frame, err := coder.encode(c.records, 77, false)
			if err != nil || float64(len(frame)) > c.most*float64(len(c.records)) {
				t.Fatalf("%s: %d bytes became %d, %v", name, len(c.records), len(frame), err)
			}
			tries += min(1, len(coder.packed))
			if _, err := standard.DecodeAll(frame, nil); err != nil {
				t.Fatalf("%s: zstd says %v", name, err)
			}
			if back, l, err := coder.decode(nil, frame); err != nil || l != (label{true, 77}) || !bytes.Equal(back, c.records) {
				t.Fatalf("%s: it came back with %+v, %v", name, l, err)
			}
		}
		if tries != c.tries {
			t.Errorf("%s: zstd was tried %d times", name, tries)
		}
	}
}

func FuzzDecode(f *testing.F) {
	c := coder{zstd: newCompressors(1)}
	old, _ := new(codec.Frames).Compress(nil, noise(50))
	f.Add(old)
	for _, records := range [][]byte{make([]byte, 500), noise(50)} {
		frame, _ := c.encode(records, 1, false)
		f.Add(bytes.Clone(frame))
	}
	f.Fuzz(func(t *testing.T, frame []byte) {
		if records, _, err := c.decode(nil, frame); err == nil && (len(records) > maxExpanded || cap(records) < len(records)+codec.Slack) {
			t.Errorf("it has %d bytes of %d", len(records), cap(records))
		}
	})
}
