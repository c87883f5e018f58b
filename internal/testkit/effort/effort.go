// Package effort is the one switch between quick and thorough tests.
//
// A plain go test tries each property on a few seeds, so that it ends soon. With
// MCPDFA_TESTS=full in the environment, as in .ci/run, it tries all of them and
// also runs the slow tests. The flag -short, which goes with the race detector,
// is always quick, and leaves out a few more tests.
package effort

import (
	"os"
	"testing"
)

// Full reports whether the thorough tests are wanted.
func Full() bool { return os.Getenv("MCPDFA_TESTS") == "full" && !testing.Short() }

// Pick returns the value for this run, such as a number of seeds or a list of sizes.
func Pick[T any](quick, full T) T {
	if Full() {
		return full
	}
	return quick
}

// Slow skips a test that cannot be made quick, unless the thorough tests are wanted.
func Slow(t testing.TB) {
	t.Helper()
	if !Full() {
		t.Skip("slow: set MCPDFA_TESTS=full to run it")
	}
}
