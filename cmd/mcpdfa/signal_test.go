//go:build unix

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/mcpdfa/mcpdfa/internal/testkit/fixture"
	"github.com/mcpdfa/mcpdfa/pdfa"
)

// The solver sends the signal itself, so that it comes in the midst of the work.
func TestASignalLeavesTheBestModel(t *testing.T) {
	for _, signal := range []string{"INT", "TERM"} {
		path := filepath.Join(t.TempDir(), "model.json")
		solver := "sh -c 'sleep 1; kill -" + signal + " $PPID; sleep 3600'"
		output, err := exec.Command("mcpdfa", "solve", "--solver", solver, "-o", path, fixture.Path(t, "samples/sparse-1.txt")).CombinedOutput()
		if exitCode(err) != 3 || !strings.Contains(string(output), "Stopped (interrupted): lower bound") {
			t.Fatalf("%s: %v\n%s", signal, err, output)
		}
		if file, err := pdfa.ReadFile(path, nil); err != nil || file.Result.Status != pdfa.Consistent || file.Result.LowerBound > 10 {
			t.Errorf("%s: got %+v, %v", signal, file, err)
		}
	}
}

func TestAClosedPipeIsNoCrash(t *testing.T) {
	example := fixture.Path(t, "running-example.pref")
	for command, want := range map[string]int{"solve": 0, "solve -k 3": 1, "learn --trace": 0, "closure": 0, "solve --help": 0} {
		reader, writer, err := os.Pipe()
		if err != nil {
			t.Fatal(err)
		}
		reader.Close()
		var stderr strings.Builder
		cmd := exec.Command("mcpdfa", append(strings.Fields(command), example)...)
		cmd.Stdout, cmd.Stderr = writer, &stderr
		if got := exitCode(cmd.Run()); got != want || stderr.Len() > 0 {
			t.Errorf("%s: exit code %d, want %d\n%s", command, got, want, &stderr)
		}
		writer.Close()
	}
}
