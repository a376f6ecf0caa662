package runs

import (
	"encoding/binary"
	"errors"
	"slices"

	"github.com/klauspost/compress/zstd"

	"github.com/hamsweep/hamsweep/codec"
	"github.com/hamsweep/hamsweep/sweep/internal/zeros"
)

// A stored frame is a label, which to zstd is a skippable frame, and then a zstd
// frame. Format 1 has no label. docs/format.md specifies the bytes.
const (
	labelMagic   = 0x184d2a50
	labelBytes   = 8 + 13
	zerosDropped = 1
	// maxRawBlock is zstd's limit.
	maxRawBlock = 128 << 10
	maxExpanded = 16 << 20
)

var errFrame = errors.New("malformed frame")

// A coder turns records into frames and back, for one goroutine.
type coder struct {
	// zstd lends the compressors, which are large.
	zstd                  chan *codec.Frames
	dropping, compressing trial
	body, packed, frame   []byte
}

// A trial keeps time from going into a coding that does not shrink the records. After a frame on which it failed, it is not
// tried on the next `skip` frames.
type trial struct{ skip int }

func (t *trial) due() bool {
	t.skip--
	return t.skip < 0
}

// passes reports whether a coding left no more than a percentage of the bytes.
func (t *trial) passes(before, after, percent, rest int) bool {
	if 100*after > percent*before {
		t.skip = rest
	}
	return t.skip < 0
}

// encode returns the frame of some records, which is valid until the next call.
// Dropping zeros is cheap, and zstd costs more than the rest of a step: it must save a third, or a twelfth if the run is frugal.
func (c *coder) encode(records []byte, digest uint64, frugal bool) (_ []byte, err error) {
	mostPercent := 66
	if frugal {
		mostPercent = 92
	}
	body, flags := records, byte(0)
	if c.dropping.due() {
		c.body = zeros.Drop(slices.Grow(c.body[:0], zeros.Room(len(records))), records)
		if c.dropping.passes(len(records), len(c.body), 98, 4) {
			body, flags = c.body, zerosDropped
		}
	}
	f := binary.LittleEndian.AppendUint32(c.frame[:0], labelMagic)
	f = binary.LittleEndian.AppendUint32(f, labelBytes-8)
	f = binary.LittleEndian.AppendUint64(f, digest)
	f = append(binary.LittleEndian.AppendUint32(f, uint32(len(records))), flags)
	if long := len(body) > maxRawBlock; c.compressing.due() || long {
		z := <-c.zstd
		c.packed, err = z.Compress(c.packed, body)
		c.zstd <- z
		if err != nil || c.compressing.passes(len(body), len(c.packed), mostPercent, 200) || long {
			c.frame = append(f, c.packed...)
			return c.frame, err
		}
	}
	if f, err = (&zstd.Header{SingleSegment: true, FrameContentSize: uint64(len(body))}).AppendTo(f); err != nil {
		return nil, err
	}
	lastRawBlock := len(body)<<3 | 1
	c.frame = append(append(f, byte(lastRawBlock), byte(lastRawBlock>>8), byte(lastRawBlock>>16)), body...)
	return c.frame, nil
}

// A label says what the digests of a frame's records add up to.
type label struct {
	present bool
	digest  uint64
}

// decode overwrites dst with the records of a frame, followed by codec.Slack
// bytes of spare capacity.
func (c *coder) decode(dst, frame []byte) (_ []byte, _ label, err error) {
	if len(frame) < labelBytes || binary.LittleEndian.Uint32(frame) != labelMagic {
		dst, err = c.expand(dst, frame)
		return dst, label{}, err
	}
	l := label{true, binary.LittleEndian.Uint64(frame[8:])}
	length, flags, body := int(binary.LittleEndian.Uint32(frame[16:])), frame[20], frame[labelBytes:]
	var h zstd.Header
	if err := h.Decode(body); err != nil || length > maxExpanded || flags > zerosDropped {
		return dst, l, errFrame
	}
	if b := h.FirstBlock; b.OK && b.Last && !b.Compressed && h.HeaderSize+3+b.DecompressedSize == len(body) {
		body = body[h.HeaderSize+3:]
	} else if c.body, err = c.expand(c.body, body); err == nil {
		body = c.body
	} else {
		return dst, l, err
	}
	dst = slices.Grow(dst[:0], length+codec.Slack)[:length]
	if flags == zerosDropped && !zeros.Restore(dst, body) || flags == 0 && (len(body) != length || copy(dst, body) != length) {
		return dst, l, errFrame
	}
	return dst, l, nil
}

func (c *coder) expand(dst, frame []byte) ([]byte, error) {
	z := <-c.zstd
	defer func() { c.zstd <- z }()
	return z.Expand(dst, frame)
}

func newCompressors(n int) chan *codec.Frames {
	all := make(chan *codec.Frames, n)
	for range n {
		all <- new(codec.Frames)
	}
	return all
}
