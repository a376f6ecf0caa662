package textfile

import (
	"bytes"
	"io"
	"unicode/utf8"
)

// A Size measures some text. A word is a run of letters and digits.
type Size struct {
	Bytes, Words int64
	inWord       bool
}

// Write adds to the text that is measured.
func (s *Size) Write(data []byte) (int, error) {
	for _, b := range data {
		if b == 0 { // a half of a character of UTF-16
			continue
		}
		lower := b | 0x20
		wordly := b >= '0' && b <= '9' || lower >= 'a' && lower <= 'z' || b >= utf8.RuneSelf
		if wordly && !s.inWord {
			s.Words++
		}
		s.inWord = wordly
	}
	s.Bytes += int64(len(data))
	return len(data), nil
}

// Measure reads a stream of up to limit bytes, and returns their size. It returns them too, unless
// they come to a size that does not fit; it then holds none of them.
func Measure(r io.Reader, limit int, fits func(Size) bool) (kept []byte, size Size, err error) {
	if kept, size, err = measure(io.LimitReader(r, int64(limit)+1), fits); size.Bytes > int64(limit) {
		return nil, size, TooLong(limit)
	}
	return kept, size, err
}

func measure(r io.Reader, fits func(Size) bool) (kept []byte, size Size, _ error) {
	const piece = 64 << 10
	var data bytes.Buffer
	for fits(size) {
		if _, err := io.CopyN(io.MultiWriter(&data, &size), r, piece); err == io.EOF && fits(size) {
			return data.Bytes(), size, nil
		} else if err != nil && err != io.EOF {
			return nil, size, err
		}
	}
	_, err := io.Copy(&size, r)
	return nil, size, err
}

// Plus returns the size of two texts.
func (s Size) Plus(other Size) Size {
	return Size{Bytes: s.Bytes + other.Bytes, Words: s.Words + other.Words}
}
