//go:build !unix

package process

import "os/exec"

// Isolate leaves it to exec to kill the process: there are no process groups here.
func Isolate(*exec.Cmd) (killAll func()) { return func() {} }
