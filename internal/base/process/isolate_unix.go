//go:build unix

package process

import (
	"os/exec"
	"syscall"
)

// Isolate gives a command its own process group, so that stopping it also stops
// whatever a wrapper script started. It returns the function that does so.
func Isolate(cmd *exec.Cmd) (killAll func()) {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	killAll = func() { _ = syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) } // fails if they are gone already
	cmd.Cancel = func() error {
		killAll()
		return nil
	}
	return killAll
}
