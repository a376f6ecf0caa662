package main

import (
	"os/exec"
	"slices"
	"strings"
	"testing"
)

// askShell has, for each shell, the arguments that make it read the script from stdin and
// print its completions of a line. zsh completes only at a terminal, so it is given one.
var askShell = map[string][]string{
	"bash": {"-c", `eval "$(cat)"; read -ra COMP_WORDS <<<"$0"; COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _hamsweep; echo "${COMPREPLY[@]}"`},
	"fish": {"-c", `source; complete -C $argv[1]`},
	"zsh": {"-fc", `cat >script; zmodload zsh/zpty; zpty z zsh -fi
		zpty -w z 'autoload compinit; compinit -D -u; source ./script; hamsweep() { print "words: $* :end" }'
		zpty -w z "$0"$'\t'; zpty -r z seen '*words: [a-z]*:end*'; print -r -- ${seen##*words:}`},
}

func TestShellsCompleteSubcommandsFlagsAndValues(t *testing.T) {
	for shell, args := range askShell {
		t.Run(shell, func(t *testing.T) {
			t.Chdir(t.TempDir())
			script := succeed(t, "", "completion "+shell)
			if _, err := exec.LookPath(shell); err != nil {
				t.Skip(err)
			}
			for line, want := range map[string]string{
				"res": "resume", "count 4x4 --circ": "--circuits", "resume run --bf": "--bfile", "plan 4x4 --lattice kn": "knight", "analyze exp": "exponents",
				"plan recu": "recurrence", "plan recurrence 4xN --prov": "--prove", "plan verify run --memo": "--memory", "plan verify 4x4 --lattice kn": "knight",
			} {
				command := exec.CommandContext(t.Context(), shell, append(args, "hamsweep "+line)...)
				command.Stdin = strings.NewReader(script)
				if out, err := command.CombinedOutput(); err != nil || !slices.Contains(strings.Fields(string(out)), want) {
					t.Errorf("%q gives %q, %v", line, out, err)
				}
			}
		})
	}
}
