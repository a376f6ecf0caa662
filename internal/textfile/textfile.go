// Package textfile is the one place where users' files become text.
package textfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/net/html/charset"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
	"golang.org/x/text/unicode/norm"
)

// TooLong returns the error of a file that has more bytes than the limit.
func TooLong(limit int) error { return fmt.Errorf("it is larger than the limit of %d MiB", limit>>20) }

// Read returns at most limit bytes of input as UTF-8, with "\n" line ends and no byte-order marks. It reads what a
// web browser does: UTF-8, UTF-16 with its mark, and Windows-1252. In another one-byte code page the letters
// come out wrong, but different words stay different.
func Read(r io.Reader, limit int) (string, error) {
	data, err := io.ReadAll(io.LimitReader(r, int64(limit)+1))
	if err != nil {
		return "", err
	} else if len(data) > limit {
		return "", TooLong(limit)
	}
	// The library looks at 1024 bytes, and ASCII tells it nothing.
	telling := bytes.TrimLeftFunc(append(data, '\n'), func(r rune) bool { return r < utf8.RuneSelf })
	encoding, name, _ := charset.DetermineEncoding(telling, "")
	text, err := encoding.NewDecoder().String(string(data))
	switch {
	case err != nil || strings.Contains(text, "\x00"):
		return "", errors.New("it is not a text file: unpack it, or save it as plain text or CSV in UTF-8")
	case strings.ContainsRune(text, utf8.RuneError) && !utf8.Valid(data), name == "windows-1252" && bytes.ContainsFunc(data, isAccentedLatin):
		return "", errors.New("it is cut short or not all in one encoding, so a name could have two spellings: save it as UTF-8")
	}
	text = lineEnds.Replace(text)
	return strings.TrimRight(text, "\x1a"), nil // DOS ends a file with ^Z
}

func isAccentedLatin(r rune) bool { return r >= 'À' && r <= 'ÿ' }

var lineEnds = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n", "\ufeff", "")

// Decode returns a stream of UTF-8, or of UTF-16 with its mark, as UTF-8.
func Decode(r io.Reader) io.Reader { return transform.NewReader(r, unicode.BOMOverride(transform.Nop)) }

// Vet lets check read up to the first MiB of a stream, so that a wrong file is refused at once however long it is.
// It returns the whole stream again.
func Vet(r io.Reader, check func(opening io.Reader) error) (io.Reader, error) {
	var seen bytes.Buffer
	once := UntilEnd(r)
	if err := check(Decode(io.TeeReader(io.LimitReader(once, 1<<20), &seen))); err != nil {
		return nil, err
	}
	return io.MultiReader(&seen, once), nil
}

// UntilEnd returns a stream that does not read r again once it has ended. A terminal would wait for more.
func UntilEnd(r io.Reader) io.Reader { return &untilEnd{Reader: r} }

type untilEnd struct {
	io.Reader
	end error
}

func (u *untilEnd) Read(p []byte) (n int, _ error) {
	if u.end == nil {
		n, u.end = u.Reader.Read(p)
	}
	return n, u.end
}

// Compose gives a label one spelling, whether its accents are letters of their
// own or not.
func Compose(text string) string { return norm.NFC.String(text) }
