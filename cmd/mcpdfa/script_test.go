package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/mcpdfa/mcpdfa/internal/portfolio"
	"github.com/mcpdfa/mcpdfa/internal/testkit/fixture"
)

func TestMain(m *testing.M) {
	// The race detector otherwise sleeps a second at each exit.
	os.Setenv("GORACE", "atexit_sleep_ms=0")
	portfolio.Strict = true
	testscript.Main(m, map[string]func(){"mcpdfa": main})
}

// Each file in testdata is one behaviour of the command. In it $DATA is the
// project's testdata, and "exits N PROGRAM..." is exec with that exit code.
func TestScripts(t *testing.T) {
	data := fixture.Path(t, "")
	testscript.Run(t, testscript.Params{
		Dir: "testdata",
		Setup: func(env *testscript.Env) error {
			env.Setenv("DATA", data)
			env.Setenv("SCRIPTS", filepath.Join(data, "..", "scripts"))
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": func(ts *testscript.TestScript, _ bool, args []string) {
			if got := exitCode(ts.Exec(args[1], args[2:]...)); strconv.Itoa(got) != args[0] {
				ts.Fatalf("exit code %d, want %s", got, args[0])
			}
		}},
	})
}

func exitCode(err error) int {
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		return exit.ExitCode()
	} else if err != nil {
		return -1
	}
	return 0
}

func TestFilesAsPeopleBringThem(t *testing.T) {
	table, err := os.ReadFile(fixture.Path(t, "inputs.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range strings.Split(strings.TrimSpace(string(table)), "\n")[1:] {
		cells := strings.Split(row, "\t")
		args := append([]string{"solve", fixture.Path(t, "inputs/"+cells[0])}, strings.Fields(cells[1])...)
		output, err := exec.Command("mcpdfa", args...).CombinedOutput()
		// Only a row without a label is worth a warning in these files.
		warned := strings.Count(string(output), "warning") > strings.Count(string(output), "rows has no label")
		code, want := 0, fmt.Sprintf("Minimal: %s state", cells[2])
		switch cells[2] {
		case "no":
			code, want = 1, "contradicts itself"
		case "refused":
			code, want = 2, cells[0]+": line "
		}
		if exitCode(err) != code || !strings.Contains(string(output), want) || warned {
			t.Errorf("%s: %v\n%s", row, err, output)
		}
	}
}
