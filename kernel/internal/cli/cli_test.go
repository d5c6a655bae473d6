package cli

import (
	"strings"
	"testing"
)

// An outcome is what a command line left behind.
type outcome struct {
	status         int
	stdout, stderr string
}

// runCommand runs "pagelab ARGS..." in this process, with stdin as its input.
func runCommand(t *testing.T, stdin string, args ...string) outcome {
	t.Helper()
	var stdout, stderr strings.Builder
	env := &environment{stdin: strings.NewReader(stdin), stdout: &stdout, stderr: &stderr}
	status := run(t.Context(), env, args)
	return outcome{status, stdout.String(), stderr.String()}
}

func TestEveryCommandHasHelp(t *testing.T) {
	list := runCommand(t, "", "--help").stdout
	for name, c := range commands {
		if !strings.Contains(list, c.summary) {
			t.Errorf("the list of commands lacks %s", name)
		}
		for _, args := range [][]string{{name, "--help"}, {name, "-h"}, {"help", name}} {
			got := runCommand(t, "", args...)
			if got.status != 0 || !strings.HasPrefix(got.stdout, "Usage: pagelab "+name) {
				t.Errorf("%q: %+v", args, got)
			}
		}
	}
}

func TestMistypedCommands(t *testing.T) {
	for line, want := range map[string]string{
		"":                  "Commands:",
		"simulate":          `unknown command "simulate"`,
		"install --prefx a": "unknown flag --prefx",
		"install --prefix":  "--prefix needs a value",
		"install here":      `unexpected argument "here"`,
		"kernel":            "no connection file",
		"lab folder":        "write --dir before it",
		"sim - -k":          "-k needs a value",
		"sim - -o --json":   "needs a value, but the flag --json follows it",
		"sim a --resume=":   "name a file",
		"sim - -kfew":       `-k cannot be "few"`,
		"sim - -=":          "unknown flag -",
		"sim - -é":          "unknown flag -é",
	} {
		got := runCommand(t, "", strings.Fields(line)...)
		if got.status != 2 || got.stdout != "" || !strings.Contains(got.stderr, want) {
			t.Errorf("pagelab %s: got %+v, want status 2 and %q", line, got, want)
		}
	}
}
