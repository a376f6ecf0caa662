// Package plain keeps a user's text, such as the name of a file or a vertex, from being taken for
// instructions by a terminal or a shell.
package plain

import (
	"fmt"
	"path/filepath"
	"strings"
	"unicode"
	"unicode/utf8"

	"al.essio.dev/pkg/shellescape"
)

// IsControl reports whether a terminal would obey a character, or reorder the text around it, instead of showing it.
func IsControl(r rune) bool { return unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) }

// Text returns text with its control characters written as in JSON, \u001b, and bytes that are not UTF-8 as \xff.
func Text(text string) string { return escape(text, "", jsonEscape) }

// Lines is [Text] that keeps line ends.
func Lines(text string) string { return escape(text, "\n", jsonEscape) }

func jsonEscape(character string) string {
	if !utf8.ValidString(character) {
		return byteEscape(character)
	}
	return fmt.Sprintf(`\u%04x`, []rune(character)[0])
}

func byteEscape(character string) (escaped string) {
	for _, b := range []byte(character) {
		escaped += fmt.Sprintf(`\x%02x`, b)
	}
	return escaped
}

// escape respells each control character that is not in kept, and each byte that is not UTF-8.
func escape(text, kept string, respell func(character string) string) string {
	isEscaped := func(r rune) bool { return IsControl(r) && !strings.ContainsRune(kept, r) }
	if utf8.ValidString(text) && !strings.ContainsFunc(text, isEscaped) {
		return text
	}
	var escaped strings.Builder
	for text != "" {
		r, size := utf8.DecodeRuneInString(text)
		character := text[:size]
		if isEscaped(r) || !utf8.ValidString(character) {
			character = respell(character)
		}
		escaped.WriteString(character)
		text = text[size:]
	}
	return escaped.String()
}

// Command returns words as a line that a shell splits into just those words, and that has no control character.
func Command(words ...string) string {
	quoted := make([]string, len(words))
	for i, word := range words {
		quoted[i] = shellescape.Quote(word)
		if Text(word) != word {
			word = strings.NewReplacer(`\`, `\\`, `'`, `\'`).Replace(word)
			quoted[i] = "$'" + escape(word, "", byteEscape) + "'"
		}
	}
	return strings.Join(quoted, " ")
}

// Path returns a path as an argument that is not taken for a flag.
func Path(path string) string {
	if path = filepath.Clean(path); strings.HasPrefix(path, "-") {
		return "./" + path
	}
	return path
}
