//go:build !unix

package sat

import "os/exec"

// isolate leaves it to exec to kill the process: there are no process groups here.
func isolate(*exec.Cmd) (killAll func()) { return func() {} }
