package rundir

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"math"
	"math/big"

	"github.com/zeebo/xxh3"

	"github.com/hamsweep/hamsweep/sweep/internal/kernel"
)

// batchHeader has the length of the counts that follow, and their hash.
const batchHeader = 16

var errBatch = errors.New("its counts are cut short, or do not match their checksum")

func encodeBatch(counts []kernel.Count) []byte {
	batch := make([]byte, batchHeader)
	for _, c := range counts {
		value := c.Value.Bytes()
		for _, field := range []int{c.Vertices, c.Chains, c.Grade, len(value)} {
			batch = binary.AppendUvarint(batch, uint64(field))
		}
		batch = append(batch, value...)
	}
	body := batch[batchHeader:]
	binary.LittleEndian.PutUint64(batch, uint64(len(body)))
	binary.LittleEndian.PutUint64(batch[8:], xxh3.Hash(body))
	return batch
}

// decodeBatch also returns how many bytes it has read.
func decodeBatch(r *io.SectionReader) (counts []kernel.Count, length int64, _ error) {
	header, err := readExactly(r, batchHeader)
	if err != nil {
		return nil, 0, err
	}
	body, err := readExactly(r, binary.LittleEndian.Uint64(header))
	if err != nil {
		return nil, 0, err
	} else if xxh3.Hash(body) != binary.LittleEndian.Uint64(header[8:]) {
		return nil, 0, errBatch
	}
	for rest := bytes.NewBuffer(body); rest.Len() > 0; {
		var c kernel.Count
		var valueBytes int
		for _, field := range []*int{&c.Vertices, &c.Chains, &c.Grade, &valueBytes} {
			x, err := binary.ReadUvarint(rest)
			if err != nil || x > math.MaxInt {
				return nil, 0, errBatch
			}
			*field = int(x)
		}
		c.Value = new(big.Int).SetBytes(rest.Next(valueBytes))
		counts = append(counts, c)
	}
	return counts, int64(batchHeader + len(body)), nil
}

func readExactly(r *io.SectionReader, length uint64) ([]byte, error) {
	if length > uint64(r.Size()) {
		return nil, errBatch
	}
	data := make([]byte, length)
	_, err := io.ReadFull(r, data)
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return nil, errBatch
	}
	return data, err
}
