package main

import (
	"os/exec"
	"strings"
	"testing"
)

func TestTimeoutEndsReading(t *testing.T) {
	for _, command := range []string{"solve", "learn", "fit", "suggest"} {
		cmd := exec.Command("mcpdfa", command, "--timeout", "10ms", "-")
		if _, err := cmd.StdinPipe(); err != nil { // it stays open, so the sample never ends
			t.Fatal(err)
		}
		if output, err := cmd.CombinedOutput(); exitCode(err) != 3 || !strings.Contains(string(output), "time limit reached while reading") {
			t.Errorf("%s: %v\n%s", command, err, output)
		}
	}
}
