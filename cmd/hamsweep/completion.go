package main

import (
	"context"
	"fmt"
	"io"
	"strings"

	"al.essio.dev/pkg/shellescape"
	"github.com/spf13/pflag"
)

func completionCommand() command {
	return command{
		name: "completion", arguments: "bash|zsh|fish", summary: "write the script by which a shell completes these commands",
		choices: []string{"bash", "zsh", "fish"},
		help: `Write a script that completes subcommands, flags and their values.

Examples, each for the shell's own start-up file:
  source <(hamsweep completion bash)
  source <(hamsweep completion zsh)      (after compinit)
  hamsweep completion fish | source`,
		define: func(*pflag.FlagSet) action {
			return func(_ context.Context, c *console, args []string) error {
				write := map[string]func(*strings.Builder){"bash": completeBash, "zsh": completeZsh, "fish": completeFish}[strings.Join(args, " ")]
				if write == nil {
					return usage("completion takes the name of a shell: bash, zsh or fish")
				}
				var script strings.Builder
				write(&script)
				_, err := io.WriteString(c.out, script.String())
				return err
			}
		},
	}
}

// An option is a flag as a shell needs it.
type option struct {
	name, help string
	// value is empty for a switch. FILE and DIR are completed as paths.
	value, choices string
}

func (cmd command) options() (options []option) {
	set, _ := cmd.flags()
	set.VisitAll(func(flag *pflag.Flag) {
		o := option{name: flag.Name, choices: strings.Join(flag.Annotations[choicesKey], " ")}
		o.value, o.help = pflag.UnquoteUsage(flag)
		if isSwitch(flag) {
			o.value = ""
		}
		o.help, _, _ = strings.Cut(o.help, " (")
		o.help, _, _ = strings.Cut(o.help, ":")
		if !flag.Hidden {
			options = append(options, o)
		}
	})
	return append(options, option{name: "help", help: "show the help"})
}

// completed returns the commands that a shell completes. The forms of a command come before it, named as in "plan verify".
func completed() (all []command) {
	for _, cmd := range listed() {
		for _, form := range cmd.forms {
			cmd.choices = append(cmd.choices, form.name)
			form.name = cmd.name + " " + form.name
			all = append(all, form)
		}
		all = append(all, cmd)
	}
	return all
}

func completeBash(w *strings.Builder) {
	fmt.Fprintf(w, `_hamsweep() {
  local cur=${COMP_WORDS[COMP_CWORD]} prev=${COMP_WORDS[COMP_CWORD-1]} words= flags=
  if [[ $cur == = ]]; then cur=; elif [[ $prev == = ]]; then prev=${COMP_WORDS[COMP_CWORD-2]}; fi
  ((COMP_CWORD == 1)) && words=%q
  local IFS=$' \t\n'
  case "${COMP_WORDS[*]:1:COMP_CWORD-1} " in
`, strings.Join(listedNames(), " "))
	for _, cmd := range completed() {
		fmt.Fprintf(w, "  '%s '*)\n    case $prev in\n", cmd.name)
		var flags []string
		for _, o := range cmd.options() {
			flags = append(flags, "--"+o.name)
			if o.choices != "" {
				fmt.Fprintf(w, "    --%s) words=%q ;;\n", o.name, o.choices)
			}
		}
		if cmd.choices != nil {
			fmt.Fprintf(w, "    %s) words=%q ;;\n", cmd.name, strings.Join(cmd.choices, " "))
		}
		fmt.Fprintf(w, "    esac\n    flags=%q ;;\n", strings.Join(flags, " "))
	}
	w.WriteString(`  esac
  [[ $cur == -* ]] && words=$flags
  COMPREPLY=($(compgen -W "$words" -- "$cur"))
}
complete -o default -F _hamsweep hamsweep
`)
}

func completeZsh(w *strings.Builder) {
	w.WriteString("#compdef hamsweep\n_hamsweep() {\n  local -a subcommands=(\n")
	for _, cmd := range listed() {
		fmt.Fprintf(w, "    %s\n", shellescape.Quote(cmd.name+":"+cmd.summary))
	}
	w.WriteString("  )\n  if ((CURRENT == 2)); then _describe subcommand subcommands; return; fi\n  shift words; ((CURRENT--))\n  case \"$words[1,CURRENT-1] \" in\n")
	for _, cmd := range completed() {
		fmt.Fprintf(w, "  '%s '*) _arguments", cmd.name)
		for _, o := range cmd.options() {
			spec := fmt.Sprintf("*--%s[%s]", o.name, o.help)
			if o.value != "" {
				action := map[string]string{"FILE": "_files", "DIR": "_files -/"}[o.value]
				if o.choices != "" {
					action = "(" + o.choices + ")"
				}
				spec = fmt.Sprintf("*--%s=[%s]:%s:%s", o.name, o.help, strings.ReplaceAll(o.value, ":", `\:`), action)
			}
			fmt.Fprintf(w, " \\\n    %s", shellescape.Quote(spec))
		}
		if cmd.choices != nil {
			fmt.Fprintf(w, " \\\n    '1:what:(%s)'", strings.Join(cmd.choices, " "))
		}
		w.WriteString(" \\\n    '*:argument:_files' ;;\n")
	}
	w.WriteString("  esac\n}\nif [[ $funcstack[1] == _hamsweep ]]; then _hamsweep \"$@\"; else compdef _hamsweep hamsweep; fi\n")
}

func completeFish(w *strings.Builder) {
	for _, cmd := range listed() {
		fmt.Fprintf(w, "complete -c hamsweep -n __fish_use_subcommand -f -a %s -d %s\n", cmd.name, shellescape.Quote(cmd.summary))
	}
	for _, cmd := range completed() {
		within := "complete -c hamsweep"
		for word := range strings.FieldsSeq(cmd.name) {
			within += fmt.Sprintf(" -n '__fish_seen_subcommand_from %s'", word)
		}
		if cmd.choices != nil {
			fmt.Fprintf(w, "%s -a '%s'\n", within, strings.Join(cmd.choices, " "))
		}
		for _, o := range cmd.options() {
			fmt.Fprintf(w, "%s -l %s -d %s", within, o.name, shellescape.Quote(o.help))
			if o.value == "FILE" || o.value == "DIR" {
				w.WriteString(" -r -F")
			} else if o.value != "" {
				fmt.Fprintf(w, " -x -a '%s'", o.choices)
			}
			w.WriteString("\n")
		}
	}
}
