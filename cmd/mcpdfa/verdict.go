package main

import (
	"fmt"

	"github.com/mcpdfa/mcpdfa"
	"github.com/mcpdfa/mcpdfa/sample"
)

func (c *solveCommand) verified(r *mcpdfa.Result) string {
	if len(r.Broken) > 0 {
		return fmt.Sprintf("Verified: the model breaks %d of %s.", len(r.Broken), entries(c.sample, c.sample.Len()))
	}
	return verifiedLine(c.sample)
}

func verifiedLine(s *sample.Sample) string {
	return fmt.Sprintf("Verified: the model agrees with the sample (%s).", given(s))
}

func impossible(k int) string {
	if k == 1 {
		return "1 state is impossible"
	}
	return fmt.Sprintf("%d states are impossible", k)
}

// within qualifies a claim about sizes by the errors that were allowed.
func within(errors int) string {
	if errors == 0 {
		return ""
	}
	return " with at most " + plural(errors, "error")
}

func (c *solveCommand) refusal(r *mcpdfa.Result) string {
	if r.LowerBound == 0 {
		return fmt.Sprintf("No: the sample contradicts itself so often that no model of any size exists%s.", within(c.opts.MaxErrors))
	}
	return fmt.Sprintf("No: %s%s; at least %d are needed.", impossible(c.opts.MaxStates), within(c.opts.MaxErrors), r.LowerBound)
}

func (c *solveCommand) verdict(r *mcpdfa.Result) string {
	states, allowed := r.Model.States(), c.opts.MaxErrors
	var fewest string
	if c.opts.FewestErrors {
		allowed = r.FewestErrors
		fewest = fmt.Sprintf(" Every model of at most %s breaks at least %d.", plural(c.opts.MaxStates, "state"), r.FewestErrors)
	} else if r.FewestErrors > 0 {
		fewest = fmt.Sprintf(" Every model of that size breaks at least %d.", r.FewestErrors)
	}
	switch {
	case r.Outcome == mcpdfa.Stopped && len(r.Broken) > allowed && !c.opts.FewestErrors:
		return fmt.Sprintf("Stopped (%v): no model%s was found; one would need at least %s.", r.Cause, within(allowed), plural(r.LowerBound, "state"))
	case r.Outcome == mcpdfa.Stopped && c.opts.FewestErrors:
		return fmt.Sprintf("Stopped (%v).%s", r.Cause, fewest)
	case r.Outcome == mcpdfa.Stopped:
		return fmt.Sprintf("Stopped (%v): lower bound %d, upper bound %d%s.%s", r.Cause, r.LowerBound, states, within(allowed), fewest)
	case r.Outcome == mcpdfa.Sufficient:
		return fmt.Sprintf("Yes: %d states suffice. The lower bound is %d, so there may be a smaller model.", states, r.LowerBound)
	case states == 1:
		return "Minimal: 1 state." + fewest
	}
	return fmt.Sprintf("Minimal: %d states; %s%s.%s", states, impossible(states-1), within(allowed), fewest)
}
