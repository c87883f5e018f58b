// Package process helps to run other programs without a shell, and to stop them completely.
package process

import (
	"fmt"
	"os/exec"
	"runtime"
	"strings"
)

// Split divides a command line into a program that exists and its arguments.
//
// A command that is the path of a program stays whole. Any other is divided at
// spaces outside quotes. A backslash escapes as in a POSIX shell, except on
// Windows, and except where the program is only found if it does not.
func Split(command string) ([]string, error) {
	if exists(command) {
		return []string{command}, nil
	}
	if argv := words(command, false); len(argv) > 0 && strings.Contains(argv[0], `\`) && exists(argv[0]) {
		return argv, nil
	}
	argv := words(command, runtime.GOOS != "windows")
	if len(argv) == 0 {
		return nil, fmt.Errorf("%q is not a plain command: for pipes or redirection use sh -c '...'", command)
	}
	if _, err := exec.LookPath(argv[0]); err != nil {
		return nil, fmt.Errorf("%q is not installed, or not on PATH: %w", argv[0], err)
	}
	return argv, nil
}

func exists(program string) bool {
	_, err := exec.LookPath(program)
	return err == nil
}

// words divides a command. It returns nil if a quote or an escape is
// left open, or if the command has a sign that only a shell could obey.
func words(command string, escapes bool) (argv []string) {
	var word []byte // nil between words
	var quote byte
	for i := 0; i < len(command); i++ {
		switch c := command[i]; {
		case c == '\\' && escapes && isEscape(quote, command[i+1:]):
			i++
			if i == len(command) {
				return nil
			}
			word = append(word, command[i])
		case quote != 0 && c == quote:
			quote = 0
		case quote != 0:
			word = append(word, c)
		case c == '"' || c == '\'':
			quote, word = c, append([]byte{}, word...)
		case strings.IndexByte("|&;<>", c) >= 0:
			return nil
		case strings.IndexByte(" \t\r\n", c) < 0:
			word = append(word, c)
		case word != nil:
			argv, word = append(argv, string(word)), nil
		}
	}
	if quote != 0 {
		return nil
	}
	if word != nil {
		argv = append(argv, string(word))
	}
	return argv
}

// isEscape reports whether a POSIX shell takes a backslash for an escape, given the open quote and what follows.
func isEscape(quote byte, rest string) bool {
	return quote == 0 || quote == '"' && strings.IndexAny(rest, "\"\\$`") == 0
}
