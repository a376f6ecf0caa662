package plain

import (
	"os/exec"
	"strings"
	"testing"
)

func TestControlCharactersAreEscapedAndLettersAreNot(t *testing.T) {
	for text, want := range map[string]string{
		"Zürich 東京": "Zürich 東京", "a\x1b[2Jb": `a\u001b[2Jb`, "\u009b\x7f": `\u009b\u007f`, "a\nb\r": `a\u000ab\u000d`, "\x9b": `\x9b`, "\u202eab": `\u202eab`,
	} {
		if got := Text(text); got != want {
			t.Errorf("%q became %s", text, got)
		}
	}
	if got := Lines("a\tb\n"); got != "a\\u0009b\n" {
		t.Errorf("lines became %q", got)
	}
}

func TestAShellReadsACommandBackAsItsWords(t *testing.T) {
	words := []string{"a b", "it's", "$(id)", "2x(L+1)", "", "a\x1b[2J'\\n", "new\nline", "\xff\u009b"}
	line := Command(words...)
	out, err := exec.Command("bash", "-c", `printf '%s\0' `+line).Output()
	if err != nil || string(out) != strings.Join(words, "\x00")+"\x00" || Text(line) != line {
		t.Errorf("%q gave %q, %v", line, out, err)
	}
}
