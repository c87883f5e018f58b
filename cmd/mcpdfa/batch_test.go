package main

import (
	"fmt"
	"strings"
	"testing"

	"github.com/mcpdfa/mcpdfa"
	"github.com/mcpdfa/mcpdfa/internal/testkit/fixture"
)

// A stop that comes before the solver has any model is an error of Solve, but not of the sample.
func TestAStopWithoutAModelIsNoFailure(t *testing.T) {
	var row sizeRow
	s := fixture.Parse(t, "+ "+strings.Repeat("a b ", 500_000)+"\n- a\n")
	row.record(row.compare(t.Context(), s, mcpdfa.Options{MaxMemory: 1000}))
	if row.Status != rowStopped || row.UpperBound != 0 || row.Verified {
		t.Errorf("got %+v", row)
	}
	var late ending
	late.record(fmt.Errorf("%w before any model was small enough to keep", errTimeout))
	if err := (&command{}).batchExit([]ending{{Status: rowContradictory}, late}); err != exitStopped { //nolint:errorlint // it is not wrapped
		t.Errorf("got %v", err)
	}
}
