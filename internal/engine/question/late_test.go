package question

import (
	"path/filepath"
	"testing"

	"github.com/mcpdfa/mcpdfa/internal/base/pace"
	"github.com/mcpdfa/mcpdfa/internal/testkit/fixture"
	"github.com/mcpdfa/mcpdfa/sample/format"
)

// These are whole interviews about errands of five steps. Only their long words rule out the last alternatives.
func TestTheLastCallOfAnInterviewTakesLittleWork(t *testing.T) {
	for _, name := range []string{"no-trap.pref", "reset.pref", "two-resets.pref"} {
		s, err := format.ReadFile(filepath.Join("testdata", name), format.Options{})
		if err != nil {
			t.Fatal(err)
		}
		tree, limits := fixture.Tree(t, s), Limits{6, ample}
		ctx := stopAfter(t, 500*pace.Millisecond)
		if q, err := Next(ctx, tree, Guess(ctx, tree, limits), limits, nil); q != nil || err != nil {
			t.Errorf("%s: got %+v, %v", name, q, err)
		}
	}
}
