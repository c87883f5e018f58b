package portfolio

import (
	"testing"

	"github.com/mcpdfa/mcpdfa/internal/testkit/fixture"
	"github.com/mcpdfa/mcpdfa/sample"
)

// An engine may come upon its model just as it is stopped.
func TestAModelOfAPartIsNeverPassedOn(t *testing.T) {
	s := fixture.Sample(t, "samples/garden-200x3.pref")
	p := &Problem{Sample: s, Tree: fixture.Tree(t, s), MaxMemory: 1 << 30}
	lastMinute := func(*sample.Tree) engine {
		return &fake{price: costing(0), report: func(goal) (finding, error) { return finding{model: oneState(s)}, errOvertaken }}
	}
	e := p.onPart(lastMinute, func(t *sample.Tree) int64 { return int64(t.Sample.Len()) })
	for range 2 {
		if f, err := e.attempt(t.Context(), goal{states: 6}); f.model != nil || err != nil {
			t.Errorf("got %+v, %v", f, err)
		}
	}
}
