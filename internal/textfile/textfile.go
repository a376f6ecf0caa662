// Package textfile is the one place where users' files become text.
package textfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/unicode/norm"
)

// Read returns at most limit bytes of input as UTF-8 with "\n" line ends and
// no byte-order marks. It reads UTF-8, UTF-16 and UTF-32. Anything else is
// taken as Windows-1252, and legacy is set: in another one-byte code page the
// letters come out wrong, but different words stay different.
func Read(r io.Reader, limit int) (text string, legacy bool, err error) {
	data, err := io.ReadAll(io.LimitReader(r, int64(limit)+1))
	if err != nil {
		return "", false, err
	}
	if len(data) > limit {
		return "", false, fmt.Errorf("it is larger than the limit of %d MiB", limit>>20)
	}
	if wide := wideEncoding(data); wide != nil {
		if data, err = wide.NewDecoder().Bytes(data); err != nil || bytes.ContainsRune(data, utf8.RuneError) {
			return "", false, errors.New("it is cut short or is not text: save it as UTF-8")
		}
	}
	if bytes.IndexByte(data, 0) >= 0 {
		return "", false, errors.New("it is not a text file: unpack it, or save it as plain text or CSV")
	}
	text = string(data)
	if legacy = !utf8.Valid(data); legacy {
		if strings.Contains(text, "\ufeff") || mixed(data) {
			return "", false, fmt.Errorf("line %d is not UTF-8 like the rest: save it in one encoding", firstInvalidLine(data))
		}
		text = fromWindows1252(data)
	}
	text = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n", "\ufeff", "").Replace(text)
	return strings.TrimRight(text, "\x1a"), legacy, nil // DOS ends a file with ^Z
}

// Compose gives a label one spelling, whether its accents are letters of their
// own or not.
func Compose(text string) string { return norm.NFC.String(text) }

// wideEncoding knows UTF-16 and UTF-32 by a mark, or by the zeros of ASCII.
func wideEncoding(data []byte) encoding.Encoding {
	var zeros [2]int
	for i, b := range data[:min(len(data), 4096)] {
		if b == 0 {
			zeros[i%2]++
		}
	}
	half := min(len(data), 4096) / 4
	switch {
	case bytes.HasPrefix(data, []byte("\xff\xfe\x00\x00")):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case bytes.HasPrefix(data, []byte("\x00\x00\xfe\xff")):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case bytes.HasPrefix(data, []byte("\xff\xfe")), zeros[1] > half && zeros[0] <= zeros[1]/8:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case bytes.HasPrefix(data, []byte("\xfe\xff")), zeros[0] > half && zeros[1] <= zeros[0]/8:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

// mixed reports whether some line is UTF-8 with accented Latin letters. Beside
// lines that are not UTF-8, one word would then have two spellings.
func mixed(data []byte) bool {
	for line := range bytes.Lines(data) {
		if utf8.Valid(line) && bytes.ContainsFunc(line, func(r rune) bool { return r >= 0xc0 && r <= 0xff }) {
			return true
		}
	}
	return false
}

func firstInvalidLine(data []byte) (number int) {
	for line := range bytes.Lines(data) {
		number++
		if !utf8.Valid(line) {
			break
		}
	}
	return number
}

// fromWindows1252 gives even the five undefined bytes letters of their own.
func fromWindows1252(data []byte) string {
	var text strings.Builder
	for _, b := range data {
		r := charmap.Windows1252.DecodeByte(b)
		if r == utf8.RuneError {
			r = 0xe000 + rune(b)
		}
		text.WriteRune(r)
	}
	return text.String()
}
