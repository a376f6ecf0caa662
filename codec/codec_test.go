package codec

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"
)

func randomWeights(rng *rand.Rand, count, words, width int) []uint64 {
	weights := make([]uint64, count*words)
	for i := range count * width {
		weights[i/width*words+i%width/8] |= rng.Uint64N(256) << (i % width % 8 * 8)
	}
	return weights
}

func TestRecordsComeBackInAnyWidthThatHoldsThem(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 3000 {
		words := 1 + rng.IntN(10)
		r := Record{Pattern: rng.Uint64(), Tag: rng.Uint32(), TagHigh: rng.Uint32() >> rng.IntN(40), Count: 2 + rng.IntN(40), Width: 1 + rng.IntN(8*words), RankWidth: rng.IntN(2) * (1 + rng.IntN(8))}
		r.Live = r.Count
		weights, ranks := randomWeights(rng, r.Count, words, r.Width), randomWeights(rng, r.Count, 1, r.RankWidth)
		data := r.Append(make([]byte, 0, MaxHeader+r.Count*(r.RankWidth+r.Width)+Slack), ranks, weights, words)

		portable, unpacked := make([]byte, r.Count*r.Width, r.Count*r.Width+Slack), slices.Repeat([]uint64{7}, len(weights))
		packGo(portable, weights, words, r.Width)
		unpackGo(unpacked, portable, words, r.Width)
		if !bytes.HasSuffix(data, portable) || !slices.Equal(unpacked, weights) {
			t.Fatalf("%+v: the portable twins differ", r)
		}

		var back Record
		if size, err := back.Parse(data); err != nil || size != len(data) || back.Pattern != r.Pattern || back.Tag != r.Tag || back.TagHigh != r.TagHigh {
			t.Fatalf("%+v came back as %+v, %v", r, back, err)
		}
		wider := words + rng.IntN(2)
		got, gotRanks := slices.Repeat([]uint64{7}, r.Count*wider+1), make([]uint64, r.Count)
		low, high := back.Split()
		high.Weights(got[low.Count*wider:], wider)
		low.Weights(got, wider)
		if r.RankWidth > 0 {
			high.Ranks(gotRanks[low.Count:])
			low.Ranks(gotRanks)
		}
		for i := range r.Count {
			if want := slices.Concat(weights[i*words:][:words], make([]uint64, wider-words)); !slices.Equal(got[i*wider:][:wider], want) || gotRanks[i] != ranks[i] {
				t.Fatalf("%+v: weight %d differs", r, i)
			}
		}
		if got[len(got)-1] != 7 {
			t.Fatalf("%+v: it wrote past the end", r)
		}
	}
}

// decode reads every record in the data, and checks that each is written back
// as one that reads the same.
func decode(t *testing.T, data []byte) {
	for data = slices.Grow(slices.Clone(data), Slack); len(data) > 0; {
		var r, again Record
		size, err := r.Parse(data)
		if err != nil {
			return
		}
		words := (r.Width + 7) / 8
		weights, ranks := make([]uint64, r.Count*words), make([]uint64, r.Count)
		r.Weights(weights, words)
		if r.RankWidth > 0 {
			r.Ranks(ranks)
		}
		written := r.Append(make([]byte, 0, MaxHeader+size+Slack), ranks, weights, words)
		body := r.Count * (r.Width + r.RankWidth)
		if _, err := again.Parse(written); err != nil || again.First != r.First || again.Live != r.Live || !bytes.HasSuffix(written, data[size-body:size]) {
			t.Fatalf("%+v came back as %+v, %v", r, again, err)
		}
		data = data[size:]
	}
}

func FuzzBlockDecoder(f *testing.F) {
	var frames Frames
	dense, sparse := Record{Pattern: 5, Count: 3, Live: 2, Width: 9, First: 300}, Record{Tag: 257, Count: 2, Live: 2, Width: 2, RankWidth: 3}
	records := sparse.Append(dense.Append(make([]byte, 0, 256), nil, []uint64{1, 2, 0, 0, 3, 4}, 2), []uint64{70000, 1}, []uint64{256, 1}, 1)
	frame, _ := frames.Compress(nil, records)
	for _, seed := range [][]byte{records, frame, frame[:len(frame)-2], records[:12], bytes.Repeat([]byte{0xff}, 40)} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		decode(t, data)
		if records, err := frames.Expand(nil, data); err == nil {
			decode(t, records)
		}
	})
}

func TestAFlippedBitInAFrameIsCaughtOrHarmless(t *testing.T) {
	var frames Frames
	records := bytes.Repeat([]byte("weights of many states "), 20)
	frame, _ := frames.Compress(nil, records)
	for bit := range 8 * len(frame) {
		damaged := slices.Clone(frame)
		damaged[bit/8] ^= 1 << (bit % 8)
		if got, err := frames.Expand(nil, damaged); err == nil && !bytes.Equal(got, records) {
			t.Fatalf("bit %d changed the records", bit)
		}
	}
}
