// Package process helps to run other programs without a shell, and to stop them completely.
package process

import (
	"fmt"
	"os/exec"

	"github.com/mattn/go-shellwords"
)

// Split divides a command line as a shell would, and checks that its program exists.
func Split(command string) ([]string, error) {
	parser := shellwords.NewParser()
	argv, err := parser.Parse(command)
	if err != nil || len(argv) == 0 || parser.Position >= 0 {
		return nil, fmt.Errorf("%q is not a plain command: for pipes or redirection use sh -c '...'", command)
	}
	if _, err := exec.LookPath(argv[0]); err != nil {
		return nil, fmt.Errorf("%q is not installed, or not on PATH: %w", argv[0], err)
	}
	return argv, nil
}
